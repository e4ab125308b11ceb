/** Averbuch, Beylkin, Coifman, Fischer and Israeli, "Adaptive solution of multidimensional PDEs" (2008). */
import { errorInNorm } from "../errors.js";
import { svd } from "@farfield/linalg";
import { solvePeriodic } from "@farfield/multiscale";
import { derivative, derivativeStencil } from "@farfield/wavelets";
import { errorFigure, exactFigure, lastDigitFigure, type Comparison, type Paper } from "../figure.js";

/** Table 1: κ_p for C = 7.1, 0.71, and so on. */
const CONDITION_NUMBERS = ["2.1", "6.3", "9.4", "9.5", "7.5", "5.0"];
const OFF_BY_A_DIGIT = ["9.5", "5.0"];

interface Example {
  readonly name: string;
  readonly dim: number;
  readonly size: number;
  /** The box is from minus this to this. */
  readonly half: number;
  /** From x, and the square of the distance to the origin. */
  readonly u: (x: number, r2: number) => number;
  /** By the number of iterations, for D16 with the masks at 1e-14. */
  readonly errors: Readonly<Record<number, number>>;
}

const dipole =
  (A: number): Example["u"] =>
  (x, r2) =>
    10 * x * Math.exp(-A * r2);
const ring =
  (A: number, K: number): Example["u"] =>
  (x, r2) =>
    x * Math.exp(-A * (Math.sqrt(r2) - K) ** 2);
const twoScales: Example["u"] = (x, r2) =>
  x * Math.exp(-256 * r2) + 20 * (x + 0.2) * Math.exp(-32_000 * (x + 0.2) ** 2);
const twoDipoles: Example["u"] = (x, r2) => dipole(250)(x, r2) + 0.7 * dipole(50)(x, r2);

const EXAMPLES: readonly Example[] = [
  { name: "Table 3", dim: 1, size: 1024, half: 0.5, u: twoScales, errors: { 20: 5.0e-10, 25: 1.79e-12 } },
  {
    name: "Table 4",
    dim: 1,
    size: 512,
    half: 8,
    u: dipole(1),
    errors: { 10: 1.32e-6, 15: 3.58e-9, 20: 1.89e-11 },
  },
  { name: "Table 5", dim: 2, size: 128, half: 1, u: dipole(50), errors: { 20: 6.52e-8, 50: 2.15e-9 } },
  { name: "Table 5, no masks", dim: 2, size: 128, half: 1, u: dipole(50), errors: { 50: 1.05e-11 } },
  { name: "Table 6", dim: 2, size: 128, half: 1, u: dipole(250), errors: { 50: 1.52e-9 } },
  { name: "Table 7", dim: 2, size: 128, half: 1, u: twoDipoles, errors: { 50: 1.82e-9 } },
  { name: "Table 8", dim: 3, size: 64, half: 0.5, u: dipole(250), errors: { 60: 1.4e-12 } },
  { name: "Table 9, K = 0.3", dim: 2, size: 64, half: 1, u: ring(50, 0.3), errors: { 30: 6.51e-13 } },
  { name: "Table 10, K = 0.5", dim: 2, size: 64, half: 1, u: ring(250, 0.5), errors: { 30: 3.62e-13 } },
];

function* conditionNumbers(): Generator<Comparison> {
  const size = 256;
  const { rowIndices, columnStarts, values } = derivative({ wavelet: "db6", size, order: 2 }).toStandardForm()
    .matrix;
  const levelOf = (i: number): number => Math.log2(size) - Math.floor(Math.log2(size - 1 - i));
  for (const [k, printed] of CONDITION_NUMBERS.entries()) {
    const C = 7.1 * 10 ** -k;
    const weight = (i: number): number => (4 * 4 ** -levelOf(i) + C) ** -0.5;
    // The mean, which is the last coefficient, is left out.
    const rows = Array.from({ length: size - 1 }, (_, j) => {
      const row = new Float64Array(size).fill(C, j, j + 1);
      for (let p = columnStarts[j]; p < columnStarts[j + 1]; p++) row[rowIndices[p]] -= values[p];
      return row.subarray(0, -1).map((entry, i) => entry * weight(i) * weight(j));
    });
    const singular = svd(rows, { vectors: false }).values;
    const kappa = singular[0] / singular[size - 2];
    const figure = `Table 1, C = ${C.toExponential(1)}, κ_p`;
    yield (OFF_BY_A_DIGIT.includes(printed) ? lastDigitFigure : exactFigure)(figure, printed, kappa);
  }
}

/** The samples of u less their mean, and their image under the grid's own -Δ. */
function sampled({ dim, size, half, u }: Example): { exact: Float64Array; source: Float64Array } {
  const h = (2 * half) / size;
  const strides = [size ** 2, size, 1].slice(-dim);
  const indexAlong = (p: number, stride: number): number => Math.floor(p / stride) % size;
  const samples = new Float64Array(size ** dim).map((_, p) => {
    const position = strides.map((stride) => indexAlong(p, stride) * h - half);
    return u(position[0], Math.hypot(...position) ** 2);
  });
  const mean = samples.reduce((sum, value) => sum + value) / samples.length;
  const { first, values } = derivativeStencil("db8", 2);
  const source = samples.map((centre, p) => {
    let sum = 0;
    for (const stride of strides) {
      const i = indexAlong(p, stride);
      for (let k = 0; k < values.length; k++) {
        sum -= values[k] * (samples[p + (((i + first + k + size) % size) - i) * stride] - centre);
      }
    }
    return sum / h ** 2;
  });
  return { exact: samples.map((value) => value - mean), source };
}

function* compare(): Generator<Comparison> {
  yield* conditionNumbers();
  for (const example of EXAMPLES) {
    const { name, dim, size, half, errors } = example;
    const { exact, source } = sampled(example);
    const options = {
      dim,
      size,
      source,
      box: [-half, half] as const,
      wavelet: "db8",
      eps: 1e-14,
      partial: true,
    };
    for (const [iterations, printed] of Object.entries(errors)) {
      const found = solvePeriodic({ ...options, maxIterations: Number(iterations) }).toGrid();
      const error = errorInNorm(found, exact);
      yield errorFigure(`${name}, ${dim}D, ${size} a side, ${iterations} iterations`, printed, error);
    }
  }
}

export const averbuch2008: Paper = {
  name: "Averbuch, Beylkin, Coifman, Fischer and Israeli 2008",
  notes: [
    "Table 1 needs the weights (4 · 2^(-2j) + C)^(-1/2), and not (3.2) as it is printed.",
    "Two of its entries come out as 9.5649 and 4.9499, for 9.5 and 5.0, and a separate dense computation gives the same. The second turns on the third digit of C, which is not printed. The first seems cut off, not rounded.",
    "The paper states neither its boxes nor how it normalizes errors. Ours are relative, without the mean.",
    "The solver stops at a residual of 1e-14, which may come before the iterations named. Table 2 does not fit (6.3).",
  ],
  compare,
};
