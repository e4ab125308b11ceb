// The interpolative decomposition, with nearly all of its work in matrix products.
//
// The Cholesky factor of AᴴA with diagonal pivoting is the Rᴴ of A's pivoted QR, but rounding hides whatever lies
// seven digits below the first pivot. So we go in stages: take five digits' worth of pivots, subtract those columns
// from the others, and start again on what is left.
import { fillWithIndices } from "@farfield/core/internal";
import { product } from "../dense/loops.js";
import { magnitude } from "../dense/norm.js";
import { diagonalOf, pivotedCholesky } from "../dense/pivoted-cholesky.js";
import { swapColumns, swapIndices, swapRowStarts } from "../dense/pivoting.js";
import { createWorkspace, type Workspace } from "../dense/scratch.js";
import { divideTriangular } from "../dense/triangular.js";
import { block, copyOf, placeOf, widthOf, type Dense } from "../dense/view.js";

/** A[:, order[k:]] ≈ A[:, order[:k]] T, where T has k rows. */
export interface Interpolation {
  /** The skeleton columns, then the redundant ones. */
  readonly order: Int32Array;
  readonly coefficients: Dense;
}

export interface InterpolationLimits {
  /** No column is missed by more than this, times the norm of the largest column. */
  readonly eps?: number;
  /** The most columns to take. */
  readonly rank?: number;
}

/** How far below its first pivot a Gram matrix can be trusted, and how far a stage goes that is not the last. */
const LAST_STAGE_RANGE = 1e-13;
const STAGE_RANGE = 1e-10;
/** Cheng, Gimbutas, Martinsson and Rokhlin (2005) keep the coefficients within 2. */
const LARGEST_COEFFICIENT = 2;

function scaleEntries(a: Dense, factor: number): void {
  for (let j = 0; j < a.columns; j++) {
    for (let place = placeOf(a, 0, j); place < placeOf(a, a.rows, j); place++) a.data[place] *= factor;
  }
}

/** Fills the lower triangle of AᴴA, and returns its largest entry. */
function formGram(gram: Dense, a: Dense): number {
  product(gram, a, a, { left: "adjoint", lower: true });
  return diagonalOf(gram).reduce((largest, entry) => (entry <= largest ? largest : entry), 0);
}

/** As `formGram`, after scaling A by a power of two if its squares come near overflow or underflow. */
function formSafeGram(gram: Dense, a: Dense): number {
  let largest = formGram(gram, a);
  for (let attempt = 0; attempt < 3 && !(largest > 1e-150 && largest < 1e150); attempt++) {
    scaleEntries(a, largest < 1 ? 2 ** 400 : 2 ** -400);
    largest = formGram(gram, a);
  }
  return largest;
}

/** With A = [A₁ A₂] and L = [L₁; L₂]: turns A₁ into Q = A₁L₁⁻ᴴ and A₂ into A₂ - QL₂ᴴ, and corrects L₂ once. */
function subtractPivots(a: Dense, lower: Dense, workspace: Workspace): void {
  const [count, others] = [lower.columns, a.columns - lower.columns];
  const q = block(a, 0, 0, a.rows, count);
  const rest = block(a, 0, count, a.rows, others);
  const weights = block(lower, count, 0, others, count);
  divideTriangular(block(lower, 0, 0, count, count), q, {
    triangle: "lower",
    side: "right",
    form: "adjoint",
  });
  product(rest, q, weights, { alpha: -1, beta: 1, right: "adjoint" });
  const correction = workspace("interpolate.correction", others, count);
  product(correction, rest, q, { left: "adjoint" });
  product(rest, q, correction, { alpha: -1, beta: 1, right: "adjoint" });
  for (let j = 0; j < count; j++) {
    const [to, from] = [placeOf(weights, 0, j), placeOf(correction, 0, j)];
    for (let i = 0; i < widthOf(a) * others; i++) weights.data[to + i] += correction.data[from + i];
  }
}

/** Rᴴ of A's pivoted QR, cut off at the limits. Permutes `order` as the columns are. */
function pivotInStages(
  a: Dense,
  order: Int32Array,
  limits: InterpolationLimits,
  workspace: Workspace,
): Dense {
  const n = a.columns;
  const most = Math.min(limits.rank ?? n, a.rows, n);
  const lower = workspace("interpolate.lower", n, most);
  let floor = 0;
  let rank = 0;
  while (rank < most) {
    const rest = block(a, 0, rank, a.rows, n - rank);
    const gram = workspace("interpolate.gram", n - rank, n - rank);
    const largest = rank === 0 ? formSafeGram(gram, rest) : formGram(gram, rest);
    if (rank === 0) floor = largest * Math.max(limits.eps ?? 0, Number.EPSILON) ** 2;
    const isLast = !(floor < LAST_STAGE_RANGE * largest);
    const stage = block(lower, rank, rank, n - rank, most - rank);
    const pivots = pivotedCholesky(gram, stage, isLast ? floor : STAGE_RANGE * largest);
    const first = rank;
    for (const column of pivots.map((pivot) => order[first + pivot])) {
      const place = order.indexOf(column, rank);
      if (place !== rank) swapRowStarts(lower, rank, place, first + pivots.length);
      // Only a later stage reads A again.
      if (isLast) swapIndices(order, rank, place);
      else swapColumns(a, rank, place, order);
      rank++;
    }
    if (isLast || rank === n) break;
    subtractPivots(rest, block(stage, 0, 0, stage.rows, pivots.length), workspace);
  }
  return block(lower, 0, 0, n, rank);
}

/** The row and column of the largest entry above `bound`, if there is one. */
function findLargest(a: Dense, bound: number): [number, number] | undefined {
  let found: [number, number] | undefined;
  for (let j = 0, largest = bound; j < a.columns; j++) {
    for (let i = 0; i < a.rows; i++) {
      const size = magnitude(a, i, j);
      if (size > largest) [largest, found] = [size, [i, j]];
    }
  }
  return found;
}

/**
 * Pivoting alone does not bound T. Exchanging a skeleton column for a redundant one multiplies the skeleton's
 * volume by their coefficient, so exchanges at large coefficients soon end (Gu and Eisenstat 1996).
 */
function boundCoefficients({ order, coefficients: t }: Interpolation): void {
  for (let found; (found = findLargest(t, LARGEST_COEFFICIENT));) {
    const [i, j] = found;
    // T ← T - (t_j - e_i)(tⁱ + e_jᵀ)/t_ij, for column t_j and row tⁱ.
    const [column, row] = [copyOf(block(t, 0, j, t.rows, 1)), copyOf(block(t, i, 0, 1, t.columns))];
    column.data[placeOf(column, i, 0)] -= 1;
    row.data[placeOf(row, 0, j)] += 1;
    divideTriangular(block(t, i, j, 1, 1), row, { triangle: "lower" });
    product(t, column, row, { alpha: -1, beta: 1 });
    swapIndices(order, i, t.rows + j);
  }
}

/**
 * Chooses skeleton columns of A, and the coefficients that give the others. Destroys A. For an m × n matrix it
 * takes about mn² flops down to a tolerance of 4e-7, and up to three times that for each further five digits.
 */
export function interpolateColumns(
  a: Dense,
  limits: InterpolationLimits,
  workspace = createWorkspace(a.complex),
): Interpolation {
  const order = fillWithIndices(new Int32Array(a.columns));
  const lower = pivotInStages(a, order, limits, workspace);
  const rank = lower.columns;
  const adjoint = block(lower, rank, 0, a.columns - rank, rank);
  divideTriangular(block(lower, 0, 0, rank, rank), adjoint, { triangle: "lower", side: "right" });
  const interpolation = { order, coefficients: copyOf(adjoint, "adjoint") };
  boundCoefficients(interpolation);
  return interpolation;
}
