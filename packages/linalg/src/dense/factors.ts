// The public eliminations of dense matrices. They check their arguments, and never modify them.
import { FarfieldError } from "@farfield/core";
import { fillWithIndices, invalidArgument } from "@farfield/core/internal";
import { modulus } from "../vectors.js";
import { dividePivots, pivotSummary, startsPair } from "./block-diagonal.js";
import { partialCholesky } from "./cholesky.js";
import { partialLdl } from "./ldl.js";
import { gather, scatterAdd } from "./loops.js";
import { partialLu } from "./lu.js";
import { fromDense, type DenseMatrix, type DenseMatrixInput } from "./matrix.js";
import { magnitude, peak } from "./norm.js";
import { actOn, toComplex, toSquare, type DenseOperand, type DenseResult } from "./operations.js";
import { phaseTimes, type Phase } from "./phase.js";
import { permutationSign } from "./pivoting.js";
import { divideTriangular, keepTriangle } from "./triangular.js";
import { copyOf, imaginaryAt, realAt, setEntry, zeros, type Dense } from "./view.js";

export interface DenseFactor {
  readonly lower: DenseMatrix;
  /** log |det A|. */
  readonly logDet: number;
  /** det A / |det A|, as its real and imaginary parts. */
  readonly detPhase: readonly [number, number];
  /** Solves A x = b, for a vector or a matrix b. */
  readonly solve: <Operand extends DenseOperand>(b: Operand) => DenseResult<Operand>;
}

export interface DenseLdl extends DenseFactor {
  /** D, whose blocks are of order one or two. */
  readonly blockDiagonal: DenseMatrix;
  /** Row and column i of the product are row and column `permutation[i]` of A. */
  readonly permutation: Int32Array;
  readonly symmetry: "symmetric" | "hermitian";
  /** The eigenvalues by sign. A complex symmetric matrix has no inertia. */
  readonly inertia?: { readonly positive: number; readonly negative: number; readonly zero: number };
}

export interface DenseLu extends DenseFactor {
  readonly upper: DenseMatrix;
  /** Row i of the product is row `permutation[i]` of A. */
  readonly permutation: Int32Array;
}

/**
 * Mirror entries may differ by this much of the geometric mean of their columns' largest entries, as they do in a
 * computed B C Bᴴ. Beside the largest entry of all, one huge penalty would hide every asymmetry.
 */
const SYMMETRY_TOLERANCE = 1e-12;
/** A pivot this small beside the terms that were subtracted to make it is their rounding error. */
const CANCELLED = 2 * Number.EPSILON;

/** The first entry that differs from its mirror image, in words. */
function findAsymmetry(a: Dense, form: "transpose" | "adjoint"): string | undefined {
  const mirror = copyOf(a, form);
  const roots = Array.from({ length: a.columns }, (_, j) => Math.sqrt(peak(a, j)));
  for (let j = 0; j < a.columns; j++) {
    for (let i = j; i < a.rows; i++) {
      const gap = modulus(
        realAt(a, i, j) - realAt(mirror, i, j),
        imaginaryAt(a, i, j) - imaginaryAt(mirror, i, j),
      );
      if (gap > SYMMETRY_TOLERANCE * roots[i] * roots[j])
        return `entry (${i}, ${j}) of a does not mirror entry (${j}, ${i})`;
    }
  }
  return undefined;
}

function checkSymmetry(a: Dense, form: "transpose" | "adjoint", expected: string): void {
  const fault = findAsymmetry(a, form);
  if (fault !== undefined)
    throw new FarfieldError("INVALID_ARGUMENT", `${fault}; expected a ${expected} matrix`);
}

function checkRank(rank: number, size: number): void {
  if (rank < size)
    throw new FarfieldError("SINGULAR_MATRIX", `a is singular: it has ${rank} pivots; expected ${size}`);
}

/** Rounding seldom leaves a singular matrix's pivot at 0. `term(k)` is the size of what step k took from pivot j. */
function checkPivot(j: number, pivot: number, term: (k: number) => number): void {
  let noise = 0;
  for (let k = 0; k < j; k++) noise += CANCELLED * term(k);
  if (pivot >= noise) return;
  const cause = `pivot ${j} is no larger than its rounding error`;
  throw new FarfieldError("SINGULAR_MATRIX", `a is singular to working precision: ${cause}`);
}

function logOfDiagonal(a: Dense): number {
  let sum = 0;
  for (let j = 0; j < a.rows; j++) sum += Math.log(magnitude(a, j, j));
  return sum;
}

/** B[order, :], or with `inverse` the matrix of which B is that. */
function reorder(b: Dense, order: Int32Array, inverse = false): Dense {
  const result = zeros(b.rows, b.columns, b.complex);
  (inverse ? scatterAdd : gather)(result, b, order, fillWithIndices(new Int32Array(b.columns)));
  return result;
}

function solverOf(factors: Dense, divide: (factors: Dense, x: Dense) => Dense): DenseFactor["solve"] {
  return (b, options?: unknown) => {
    // A number may be the index that `map` passes.
    if (typeof options === "object") throw invalidArgument("the second argument of solve", options, "none");
    return actOn(factors, b, divide);
  };
}

/** A = L Lᴴ for a symmetric or Hermitian A, in n³/3 flops. Throws `NOT_POSITIVE_DEFINITE` if it is not. */
export function cholesky(a: DenseMatrixInput): DenseFactor {
  const lower = toSquare("a", a);
  checkSymmetry(lower, "adjoint", lower.complex ? "Hermitian" : "symmetric");
  const done = partialCholesky(lower);
  if (done < lower.rows) {
    const message = `a is not positive definite: pivot ${done} is not positive; ldl takes indefinite matrices`;
    throw new FarfieldError("NOT_POSITIVE_DEFINITE", message);
  }
  for (let j = 0; j < lower.rows; j++) {
    checkPivot(j, magnitude(lower, j, j) ** 2, (k) => magnitude(lower, j, k) ** 2);
  }
  return {
    lower: fromDense(keepTriangle(lower, { triangle: "lower" })),
    logDet: 2 * logOfDiagonal(lower),
    detPhase: [1, 0],
    solve: solverOf(lower, (l, x) => {
      divideTriangular(l, x, { triangle: "lower" });
      divideTriangular(l, x, { triangle: "lower", form: "adjoint" });
      return x;
    }),
  };
}

function expandPivots(pivots: Dense, hermitian: boolean): Dense {
  const d = zeros(pivots.rows, pivots.rows, pivots.complex);
  for (let j = 0; j < d.rows; j++) {
    setEntry(d, j, j, realAt(pivots, j, 0), imaginaryAt(pivots, j, 0));
    if (j + 1 === d.rows || magnitude(pivots, j, 1) === 0) continue;
    setEntry(d, j + 1, j, realAt(pivots, j, 1), imaginaryAt(pivots, j, 1));
    setEntry(d, j, j + 1, realAt(pivots, j, 1), (hermitian ? -1 : 1) * imaginaryAt(pivots, j, 1));
  }
  return d;
}

/**
 * P A Pᵀ = L D Lᴴ for a Hermitian A, or L D Lᵀ for a real or complex symmetric one, in n³/3 flops. L is unit lower
 * triangular, with no entry above 2.5, or 3.6 if complex. Throws `SINGULAR_MATRIX` if the pivots run out.
 */
export function ldl(a: DenseMatrixInput): DenseLdl {
  const lower = toSquare("a", a);
  const { rows: n, complex } = lower;
  const hermitian = complex && findAsymmetry(lower, "adjoint") === undefined;
  if (!hermitian) checkSymmetry(lower, "transpose", complex ? "symmetric or Hermitian" : "symmetric");
  const order = new Int32Array(n);
  const pivots = zeros(n, 2, complex);
  checkRank(partialLdl(lower, n, { order, pivots, hermitian, threshold: 0.4 }), n);
  for (let j = 0; j < n; j++) {
    if (startsPair(pivots, j)) j++;
    else checkPivot(j, magnitude(pivots, j, 0), (k) => magnitude(lower, j, k) ** 2 * magnitude(pivots, k, 0));
  }
  const { logAbsDet, phase, positive, negative } = pivotSummary(pivots, hermitian);
  return {
    lower: fromDense(keepTriangle(lower, { triangle: "lower" })),
    blockDiagonal: fromDense(expandPivots(pivots, hermitian)),
    permutation: order.slice(),
    symmetry: hermitian ? "hermitian" : "symmetric",
    inertia: hermitian || !complex ? { positive, negative, zero: 0 } : undefined,
    logDet: logAbsDet,
    detPhase: phase,
    solve: solverOf(lower, (l, given) => {
      const x = reorder(given, order);
      divideTriangular(l, x, { triangle: "lower", unit: true });
      dividePivots(x.complex ? toComplex(pivots) : pivots, x, { hermitian });
      divideTriangular(l, x, { triangle: "lower", unit: true, form: hermitian ? "adjoint" : "transpose" });
      return reorder(x, order, true);
    }),
  };
}

/** P A = L U with partial pivoting, in 2n³/3 flops. Throws `SINGULAR_MATRIX` if the pivots run out. */
export function lu(a: DenseMatrixInput): DenseLu {
  const both = toSquare("a", a);
  const n = both.rows;
  const rowOrder = new Int32Array(n);
  // Only a zero column is put off, and it stays zero, so the columns of a nonsingular matrix keep their order.
  checkRank(partialLu(both, n, { rowOrder, columnOrder: new Int32Array(n) }), n);
  let detPhase: Phase = [permutationSign(rowOrder), 0];
  for (let j = 0; j < n; j++) {
    checkPivot(j, magnitude(both, j, j), (k) => magnitude(both, j, k) * magnitude(both, k, j));
    detPhase = phaseTimes(detPhase, realAt(both, j, j), imaginaryAt(both, j, j));
  }
  return {
    lower: fromDense(keepTriangle(copyOf(both), { triangle: "lower", unit: true })),
    upper: fromDense(keepTriangle(copyOf(both), { triangle: "upper" })),
    permutation: rowOrder.slice(),
    logDet: logOfDiagonal(both),
    detPhase,
    solve: solverOf(both, (factors, given) => {
      const x = reorder(given, rowOrder);
      divideTriangular(factors, x, { triangle: "lower", unit: true });
      divideTriangular(factors, x, { triangle: "upper" });
      return x;
    }),
  };
}
