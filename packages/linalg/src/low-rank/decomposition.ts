import {
  checkInteger,
  checkOptions,
  invalidArgument,
  seededRandom,
  type Random,
} from "@farfield/core/internal";
import { product } from "../dense/loops.js";
import { fromDense, toDense, type DenseMatrix, type DenseMatrixInput } from "../dense/matrix.js";
import { block, copyInto, copyOf, placeOf, zeros, type Dense } from "../dense/view.js";
import { fillGaussian } from "./gaussian.js";
import { interpolateColumns, type Interpolation, type InterpolationLimits } from "./interpolate.js";

/** Give one of the two. With both, the rank is a limit. */
export interface InterpolativeOptions {
  /** Every column is matched to about `eps` times the norm of the largest column. From 1e-15 to 1. */
  readonly eps?: number;
  /** How many columns to keep. */
  readonly rank?: number;
}

/** A ≈ A[:, skeleton] · interpolation. */
export interface InterpolativeDecomposition {
  readonly rank: number;
  /** The columns that are kept. */
  readonly skeleton: Int32Array;
  /** rank × columns. It is the identity at the skeleton, and no entry exceeds 2 in modulus. */
  readonly interpolation: DenseMatrix;
}

function checkLimits({ eps, rank }: InterpolativeOptions, a: Dense): InterpolationLimits {
  if (rank !== undefined) checkInteger("rank", rank, 0, Math.min(a.rows, a.columns));
  const isValid =
    eps === undefined ? rank !== undefined : typeof eps === "number" && eps >= 1e-15 && eps <= 1;
  if (!isValid) throw invalidArgument("eps", eps, "a number from 1e-15 to 1, or a rank in its place");
  return { eps, rank };
}

/** A rank asked for beyond the numerical one is made up with columns that stand only for themselves. */
function toResult(
  { order, coefficients }: Interpolation,
  limits: InterpolationLimits,
): InterpolativeDecomposition {
  const found = coefficients.rows;
  const rank = limits.eps === undefined ? (limits.rank ?? found) : found;
  const p = zeros(rank, order.length, coefficients.complex);
  order.forEach((column, k) => {
    if (k < rank) p.data[placeOf(p, k, column)] = 1;
    else copyInto(block(p, 0, column, found, 1), block(coefficients, 0, k - found, found, 1));
  });
  return { rank, skeleton: order.slice(0, rank), interpolation: fromDense(p) };
}

/**
 * Writes a matrix's columns in terms of a few of them (Cheng, Gimbutas, Martinsson and Rokhlin 2005). The error is
 * within a small factor of the first singular value left out. Costs O(mn min(m, n)), in matrix products.
 */
export function interpolativeDecomposition(
  matrix: DenseMatrixInput,
  options: InterpolativeOptions,
): InterpolativeDecomposition {
  checkOptions("options", options, ["eps", "rank"]);
  const a = toDense("matrix", matrix);
  const limits = checkLimits(options, a);
  return toResult(interpolateColumns(a, limits), limits);
}

/** A sketch of l rows at rank k understates the error about l/(l - k) times, which this keeps below 3. */
function sketchRows(rank: number): number {
  return Math.ceil(1.5 * rank) + 12;
}
const SKETCH_MARGIN = 4;

/** The sketch ΩA, lengthened to `rows` rows by new Gaussian rows of Ω. */
function extendSketch(sketch: Dense, a: Dense, rows: number, random: Random): Dense {
  const longer = zeros(rows, a.columns, a.complex);
  copyInto(block(longer, 0, 0, sketch.rows, a.columns), sketch);
  const omega = zeros(rows - sketch.rows, a.rows, a.complex);
  fillGaussian(omega.data, random);
  product(block(longer, sketch.rows, 0, omega.rows, a.columns), omega, a);
  return longer;
}

function interpolateSketch(a: Dense, limits: InterpolationLimits, random: Random): Interpolation {
  const eps = (limits.eps ?? 0) / SKETCH_MARGIN;
  let sketch = zeros(0, a.columns, a.complex);
  let rows = sketchRows(limits.eps === undefined ? (limits.rank ?? 0) : 24);
  for (; rows < a.rows; rows *= 2) {
    sketch = extendSketch(sketch, a, rows, random);
    const interpolation = interpolateColumns(copyOf(sketch), { ...limits, eps });
    if (sketchRows(interpolation.coefficients.rows) <= rows) return interpolation;
  }
  return interpolateColumns(a, limits);
}

/**
 * The same, from a few Gaussian combinations of the rows (Liberty, Woolfe, Martinsson, Rokhlin and Tygert 2007), in
 * O(mnk) at rank k. By `eps`, the sketch doubles until it is well longer than its rank. The rank or the error is a
 * little larger than `interpolativeDecomposition`'s. One `seed` (default 1) always gives the same result.
 */
export function randomizedInterpolativeDecomposition(
  matrix: DenseMatrixInput,
  options: InterpolativeOptions & { readonly seed?: number },
): InterpolativeDecomposition {
  checkOptions("options", options, ["eps", "rank", "seed"]);
  const a = toDense("matrix", matrix);
  const limits = checkLimits(options, a);
  const random = seededRandom(checkInteger("seed", options.seed ?? 1, 0, Number.MAX_SAFE_INTEGER));
  return toResult(interpolateSketch(a, limits, random), limits);
}
