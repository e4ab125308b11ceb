// The public eliminations of dense matrices. They check their arguments, and never modify them.
import { FarfieldError } from "@farfield/core";
import { fillWithIndices } from "@farfield/core/internal";
import { modulus } from "../krylov/vectors.js";
import { partialCholesky } from "./cholesky.js";
import { gather, scatterAdd } from "./indexed.js";
import { partialLdl } from "./ldl.js";
import { partialLu } from "./lu.js";
import { fromDense, type DenseMatrix, type DenseMatrixInput } from "./matrix.js";
import { magnitude } from "./norm.js";
import { actOn, toComplex, toSquare, type DenseOperand, type DenseResult } from "./operations.js";
import { phaseTimes, type Phase } from "./phase.js";
import { swapIndices } from "./pivoting.js";
import { dividePivots, pivotSummary } from "./pivots.js";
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

/** Mirror entries may differ by this much of the largest entry, as they do in a computed B C Bᴴ. */
const SYMMETRY_TOLERANCE = 1e-12;

/** The first entry that differs from its mirror image, in words. */
function findAsymmetry(a: Dense, form: "transpose" | "adjoint"): string | undefined {
  const mirror = copyOf(a, form);
  const limit = SYMMETRY_TOLERANCE * a.data.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
  for (let j = 0; j < a.columns; j++) {
    for (let i = j; i < a.rows; i++) {
      const gap = modulus(
        realAt(a, i, j) - realAt(mirror, i, j),
        imaginaryAt(a, i, j) - imaginaryAt(mirror, i, j),
      );
      if (gap > limit) return `entry (${i}, ${j}) of a does not mirror entry (${j}, ${i})`;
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

function signOf(permutation: Int32Array): number {
  const order = permutation.slice();
  let sign = 1;
  for (let i = 0; i < order.length; i++) {
    for (; order[i] !== i; sign = -sign) swapIndices(order, i, order[i]);
  }
  return sign;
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
  return {
    lower: fromDense(keepTriangle(lower, { triangle: "lower" })),
    logDet: 2 * logOfDiagonal(lower),
    detPhase: [1, 0],
    solve: (b) =>
      actOn(lower, b, (l, x) => {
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
  const { logAbsDet, phase, positive, negative } = pivotSummary(pivots, hermitian);
  return {
    lower: fromDense(keepTriangle(lower, { triangle: "lower" })),
    blockDiagonal: fromDense(expandPivots(pivots, hermitian)),
    permutation: order.slice(),
    symmetry: hermitian ? "hermitian" : "symmetric",
    inertia: hermitian || !complex ? { positive, negative, zero: 0 } : undefined,
    logDet: logAbsDet,
    detPhase: phase,
    solve: (b) =>
      actOn(lower, b, (l, given) => {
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
  let detPhase: Phase = [signOf(rowOrder), 0];
  for (let j = 0; j < n; j++) detPhase = phaseTimes(detPhase, realAt(both, j, j), imaginaryAt(both, j, j));
  return {
    lower: fromDense(keepTriangle(copyOf(both), { triangle: "lower", unit: true })),
    upper: fromDense(keepTriangle(copyOf(both), { triangle: "upper" })),
    permutation: rowOrder.slice(),
    logDet: logOfDiagonal(both),
    detPhase,
    solve: (b) =>
      actOn(both, b, (factors, given) => {
        const x = reorder(given, rowOrder);
        divideTriangular(factors, x, { triangle: "lower", unit: true });
        divideTriangular(factors, x, { triangle: "upper" });
        return x;
      }),
  };
}
