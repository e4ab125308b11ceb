/** A periodic Poisson problem in the unit cube, whose source is two narrow Gaussian charges of opposite sign. */
import { seededRandom } from "@farfield/core/internal";
import { transformInPlace } from "@farfield/linalg/internal";
import { solvePeriodic } from "@farfield/multiscale";
import { peakBytes } from "../harness/peak-memory.js";
import { timed } from "../harness/statistics.js";

export interface LocalizedRequest {
  readonly method: "mask" | "fft";
  readonly size: number;
}

export interface LocalizedRun {
  readonly seconds: number;
  readonly peakBytes: number;
  readonly coefficients: number;
  /** u at the same seeded grid points for either method: the first half near the charges, and the rest anywhere. */
  readonly sample: number[];
}

const SAMPLES = 400;
/** The Gaussians' standard deviation, and half the distance between them, in grid steps. */
const [WIDTH, OFFSET] = [3, 4];

function sourceFor(size: number): (x: number, y: number, z: number) => number {
  const charge = (i: number, j: number, k: number): number =>
    Math.exp(-(i * i + j * j + k * k) / (2 * WIDTH ** 2));
  return (x, y, z) => {
    const [i, j, k] = [size * (x - 0.5), size * (y - 0.5), size * (z - 0.5)];
    return charge(i - OFFSET, j, k) - charge(i + OFFSET, j, k);
  };
}

/** The leanest solve on the whole grid that the library has: one complex array, transformed in place. */
function solveByFft(size: number): Float64Array {
  const source = sourceFor(size);
  const grid = new Float64Array(2 * size ** 3);
  const visit = (act: (at: number, i: number, j: number, k: number) => void): void => {
    for (let i = 0, at = 0; i < size; i++) {
      for (let j = 0; j < size; j++) for (let k = 0; k < size; k++, at += 2) act(at, i, j, k);
    }
  };
  const shape = [size, size, size];
  const squares = new Float64Array(size).map((_, k) => (2 * Math.PI * Math.min(k, size - k)) ** 2);
  visit((at, i, j, k) => (grid[at] = source(i / size, j / size, k / size)));
  transformInPlace(grid, shape, false);
  visit((at, i, j, k) => {
    const inverse = at === 0 ? 0 : 1 / (squares[i] + squares[j] + squares[k]);
    grid[at] *= inverse;
    grid[at + 1] *= inverse;
  });
  transformInPlace(grid, shape, true);
  return grid;
}

/** The peak memory is read before the sample is taken. */
export function runLocalized({ method, size }: LocalizedRequest): LocalizedRun {
  const random = seededRandom(1);
  const indices = Array.from({ length: SAMPLES }, (_, p) => {
    const spread = 2 * p < SAMPLES ? Math.min(8 * WIDTH, size) : size;
    return [0, 1, 2].map(() => Math.floor(size / 2 + spread * (random() - 0.5)));
  });
  if (method === "fft") {
    const { seconds, result: grid } = timed(() => solveByFft(size));
    const sample = indices.map(([i, j, k]) => grid[2 * ((i * size + j) * size + k)]);
    return { seconds, peakBytes: peakBytes(), coefficients: size ** 3, sample };
  }
  const { seconds, result } = timed(() =>
    solvePeriodic({ dim: 3, size, source: sourceFor(size), eps: 1e-6 }),
  );
  const measured = { seconds, peakBytes: peakBytes(), coefficients: result.coefficientCount };
  return { ...measured, sample: [...result.evaluate(indices.flat().map((index) => index / size))] };
}
