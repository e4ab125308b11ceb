/** The wavelet solvers of elliptic equations: their iterations, their memory, and the solvers that rival them. */
import { seededRandom } from "@farfield/core/internal";
import { factorize } from "@farfield/factorization";
import { relativeError } from "@farfield/fmm/internal";
import { sparseFromTriplets } from "@farfield/linalg";
import { solvePeriodic, twoPointProblem } from "@farfield/multiscale";
import type { Benchmark } from "../harness/benchmark.js";
import { probe } from "../harness/process.js";
import { timed } from "../harness/statistics.js";

const diffusion = (x: number): number => 1 + x;

/** The matrix of `twoPointProblem`, assembled, factored and solved. */
function solveDirectly(f: Float64Array): Float64Array {
  const size = f.length;
  const link = (i: number): number => diffusion((i + 0.5) / (size + 1)) * (size + 1) ** 2;
  const rowIndices = new Int32Array(3 * size - 2).map((_, p) => Math.floor((p + 1) / 3));
  const columnIndices = rowIndices.map((i, p) => i + ((p + 1) % 3) - 1);
  const values = new Float64Array(rowIndices.length).map((_, p) => {
    const [i, j] = [rowIndices[p], columnIndices[p]];
    return i === j ? link(i) + link(i + 1) : -link(Math.max(i, j));
  });
  return factorize(
    sparseFromTriplets({ rows: size, columns: size, rowIndices, columnIndices, values }),
  ).solve(f);
}

const iterations: Benchmark = {
  name: "elliptic-iterations",
  summary: "iterations of the wavelet solvers to a preconditioned residual of 1e-8, from 2¹⁰ to 2²⁰ points",
  run({ count }) {
    const eps = 1e-8;
    const largest = Math.max(1024, 2 ** Math.round(Math.log2(count)));
    const rows = [1024, largest].map((size) => {
      // Its preconditioned norm is spread over all levels, so that every level has to converge.
      const random = seededRandom(1);
      const noise = new Float64Array(size).map(() => random() - 0.5);
      const rough = noise.map((value, i) => value - noise[(i + 1) % size]);
      const twoPoint = timed(() => twoPointProblem({ size, diffusion, eps }).solve(rough));
      const periodic = timed(() => solvePeriodic({ dim: 1, size, source: rough, eps }));
      return {
        points: size,
        "two-point iterations": twoPoint.result.iterations,
        "two-point, s": twoPoint.seconds,
        "factorize, s": timed(() => solveDirectly(rough)).seconds,
        "periodic iterations": periodic.result.iterations,
        "periodic, s": periodic.seconds,
      };
    });
    const figures = (["two-point iterations", "periodic iterations"] as const).map((column) => ({
      name: `growth of ${column}`,
      value: rows[1][column] / rows[0][column],
      atMost: 1.5,
    }));
    return {
      tables: [{ title: "A random source, in which every coefficient counts", rows }],
      figures,
    };
  },
};

const green: Benchmark = {
  name: "green",
  summary: "set-up and entries of the sparse Green's operator of a two-point problem",
  run({ count }) {
    const rows = (count < 1e6 ? [32, 64] : [128, 256, 512]).map((size) => {
      const { seconds, result } = timed(() => twoPointProblem({ size, diffusion }).greensOperator());
      return { points: size, "set-up, s": seconds, "entries a row": result.entryCount / size };
    });
    return { tables: [{ title: "a = 1 + x, at 1e-6", rows }], figures: [] };
  },
};

const localized: Benchmark = {
  name: "localized-source",
  summary: "an adaptive Poisson solve on a 256³ grid at 1e-6, beside the FFT on the whole grid",
  async run({ count }) {
    const size = count < 1e6 ? 64 : 256;
    const mask = await probe("localizedSource", { method: "mask", size });
    const fft = await probe("localizedSource", { method: "fft", size });
    const rows = Object.entries({ solvePeriodic: mask, FFT: fft }).map(([method, run]) => ({
      method,
      coefficients: run.coefficients,
      seconds: run.seconds,
      "peak MB": run.peakBytes / 1e6,
    }));
    const half = mask.sample.length / 2;
    const errorFrom = (start: number): number =>
      relativeError(mask.sample.slice(start, start + half), fft.sample.slice(start, start + half), 1, 0);
    return {
      tables: [{ title: `Two opposite Gaussian charges on ${size}³ points`, rows }],
      figures: [
        { name: "error against the FFT, near the charges", value: errorFrom(0), atMost: 1e-6 },
        { name: "error against the FFT, over the cube", value: errorFrom(half), atMost: 1e-6 },
        { name: "share of the grid's coefficients", value: mask.coefficients / size ** 3, atMost: 0.1 },
        { name: "peak memory over the FFT's", value: mask.peakBytes / fft.peakBytes, atMost: 1 },
      ],
    };
  },
};

export const ellipticBenchmarks = [iterations, green, localized];
