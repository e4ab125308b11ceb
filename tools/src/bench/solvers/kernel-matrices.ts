/** Recursive skeletonization of covariance matrices. */
import { seededRandom } from "@farfield/core/internal";
import { factorizeKernel } from "@farfield/factorization";
import { chosenCases, type Benchmark } from "../harness/benchmark.js";
import { alternate, timed } from "../harness/statistics.js";

const cases = {
  line: { dim: 1, sizes: [20_000, 200_000], eps: 1e-9 },
  plane: { dim: 2, sizes: [10_000, 40_000], eps: 1e-9 },
  space: { dim: 3, sizes: [8000], eps: 1e-6 },
};

/** Matérn's kernel of order 3/2, with a length of 0.1. */
function matern(x: Float64Array, y: Float64Array): number {
  let squares = 0;
  for (let axis = 0; axis < x.length; axis++) squares += (x[axis] - y[axis]) * (x[axis] - y[axis]);
  const r = 10 * Math.sqrt(squares);
  return (1 + r) * Math.exp(-r);
}

function measure(dim: number, size: number, eps: number): Record<string, number> & { seconds: number } {
  const points = Float64Array.from({ length: dim * size }, seededRandom(1));
  const { seconds, result: factor } = timed(() =>
    factorizeKernel({ points, dim, kernel: matern, nugget: 0.01 }, { eps }),
  );
  const b = new Float64Array(size).fill(1);
  factor.solve(b);
  const errors = factor.estimateErrors();
  return {
    dim,
    points: size,
    eps,
    seconds,
    "solve, s": timed(() => factor.solve(b)).seconds,
    "factor MB": factor.factorBytes / 1e6,
    "error of apply": errors.apply,
    "residual of solve": errors.solve,
  };
}

export const kernelMatrices: Benchmark = {
  name: "kernel-matrices",
  summary: "time, memory and error of the direct solver for covariance matrices in 1 to 3 dimensions",
  async run(options) {
    const runs = chosenCases(cases, options).flatMap(({ dim, sizes, eps }) =>
      sizes.map((size) => () => measure(dim, Math.ceil((size * options.count) / 1e6), eps)),
    );
    const title = "A Matérn covariance with a nugget of 0.01, on random points of the unit cube";
    return { tables: [{ title, rows: await alternate(runs, options.repeats) }], figures: [] };
  },
};
