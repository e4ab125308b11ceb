// The public orthogonal decompositions. They check their arguments, and never modify them.
import {
  checkFlag,
  checkInteger,
  checkOptions,
  fillWithIndices,
  invalidArgument,
} from "@farfield/core/internal";
import { formQ, householderQr } from "./householder.js";
import { fromDense, toDense, type DenseMatrix, type DenseMatrixInput } from "./matrix.js";
import { pivotedQr } from "./pivoted-qr.js";
import { singularDecomposition } from "./svd.js";
import { keepTriangle } from "./triangular.js";
import { block, type Dense } from "./view.js";

export interface QrOptions {
  /** Take the longest remaining column at each step. `eps` and `rank` imply it. */
  readonly pivoting?: boolean;
  /** Stop when no column that is left is longer than this times the longest at the start. The default is 0. */
  readonly eps?: number;
  /** Stop at this rank at the latest. */
  readonly rank?: number;
}

export interface DenseQr {
  /** m × rank, with orthonormal columns. */
  readonly q: DenseMatrix;
  /** rank × n, upper triangular. */
  readonly r: DenseMatrix;
  /** Column j of the product is column `permutation[j]` of A. */
  readonly permutation: Int32Array;
  /** The steps taken. Without pivoting that is min(m, n). */
  readonly rank: number;
}

export interface DenseSvd {
  readonly u: DenseMatrix;
  /** min(m, n) of them, descending. */
  readonly values: Float64Array;
  /** Its columns are the right singular vectors. */
  readonly v: DenseMatrix;
}

function checkPivoting(options: QrOptions): boolean {
  checkOptions("options", options, ["pivoting", "eps", "rank"]);
  const { eps, rank } = options;
  if (eps !== undefined && !(typeof eps === "number" && eps >= 0 && eps < 1)) {
    throw invalidArgument("eps", eps, "a number from 0 to under 1");
  }
  if (rank !== undefined) checkInteger("rank", rank, 0);
  const hasLimit = eps !== undefined || rank !== undefined;
  if (hasLimit && options.pivoting === false)
    throw invalidArgument("pivoting", false, "true, with eps or rank");
  return checkFlag("pivoting", options.pivoting, hasLimit);
}

function unpivotedQr(a: Dense): { rank: number; order: Int32Array } {
  householderQr(a);
  return { rank: Math.min(a.rows, a.columns), order: fillWithIndices(new Int32Array(a.columns)) };
}

/** The thin A[:, permutation] = Q R, by Householder reflections. With pivoting, |R[j, j]| falls as j grows. */
export function qr(a: DenseMatrixInput, options: QrOptions = {}): DenseQr {
  const pivoting = checkPivoting(options);
  const work = toDense("a", a);
  const { rank, order } = pivoting ? pivotedQr(work, options) : unpivotedQr(work);
  const q = fromDense(formQ(block(work, 0, 0, work.rows, rank)));
  const r = fromDense(keepTriangle(block(work, 0, 0, rank, work.columns), { triangle: "upper" }));
  return { q, r, permutation: order, rank };
}

/** The thin A = U diag(values) Vᴴ. With `vectors: false` it is several times quicker, and U and V have no columns. */
export function svd(a: DenseMatrixInput, options: { readonly vectors?: boolean } = {}): DenseSvd {
  checkOptions("options", options, ["vectors"]);
  const vectors = checkFlag("vectors", options.vectors, true);
  const { u, values, v } = singularDecomposition(toDense("a", a), { left: vectors, right: vectors });
  return { u: fromDense(u), values, v: fromDense(v) };
}
