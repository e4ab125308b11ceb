// The basis of every expansion of 1/r: the real solid harmonics in Schmidt's normalisation,
//
//   R_n^m = √((2 − δ_m0) (n − m)!/(n + m)!) r^n P_n^m(cos θ) cos mφ,   and R_n^−m with sin mφ,
//
// with no Condon-Shortley phase, and I_n^m = R_n^m / r^(2n+1). In this basis 1/|x − y| = Σ R_k(y) I_k(x) for
// |y| < |x|, rotations are orthogonal, and each operator on local expansions is the transpose of one on
// multipoles. A box with centre c and side h stands for the potential
//
//   Σ M_k I_k((x − c)/h) / h   (multipole)   or   Σ L_k R_k((x − c)/h) / h   (local),
//
// so the operators are the same on every level.
import { memoize } from "@farfield/core/internal";
import { loops } from "@farfield/simd";
import type { Complex } from "@farfield/special";
import { SparseMatrix } from "../chains/sparse-matrix.js";

/** The number of harmonics of degree up to `order`. */
export const termCount = (order: number): number => (order + 1) ** 2;

export const termIndex = (n: number, m: number): number => n * n + n + m;

/** Calls `visit` for each degree n up to `order` and each m from −n to n, in the order of their indices. */
export function forEachTerm(order: number, visit: (n: number, m: number, index: number) => void): void {
  for (let n = 0; n <= order; n++) for (let m = -n; m <= n; m++) visit(n, m, termIndex(n, m));
}

/** Coefficient (n, m) in the complex basis of the papers: (cosine part − i sign(m) sine part)/√2. */
export function complexTerm(real: Float64Array, n: number, m: number): Complex {
  if (m === 0) return { re: real[termIndex(n, 0)], im: 0 };
  const [cosine, sine] = [real[termIndex(n, Math.abs(m))], real[termIndex(n, -Math.abs(m))]];
  return { re: cosine * Math.SQRT1_2, im: -Math.sign(m) * sine * Math.SQRT1_2 };
}

/** The inverse, for m ≥ 0. It sets both the cosine and the sine part. */
export function setComplexTerm(real: Float64Array, n: number, m: number, { re, im }: Complex): void {
  real[termIndex(n, -m)] = -Math.SQRT2 * im;
  real[termIndex(n, m)] = m === 0 ? re : Math.SQRT2 * re;
}

/** The coefficients of the three-term recurrence, as the loops of `simd` take them. */
function recurrenceTable(order: number): Float64Array {
  const table: number[] = [];
  for (let m = 0; m <= order; m++) {
    for (let n = m; n < order; n++) {
      const norm = Math.sqrt((n + 1 + m) * (n + 1 - m));
      table.push((2 * n + 1) / norm, Math.sqrt((n + m) * (n - m)) / norm);
    }
    table.push(m === 0 ? 1 : Math.sqrt((2 * m + 1) / (2 * m + 2)), 0);
  }
  return new Float64Array(table);
}

export const recurrenceOf = memoize(8, recurrenceTable);

/** R_k, or I_k, at one point. */
export function harmonicsAt(order: number, point: readonly number[], irregular: boolean): Float64Array {
  const coefficients = new Float64Array(termCount(order));
  loops().harmonicMoments({
    order,
    recurrence: recurrenceOf(order),
    irregular,
    points: Float64Array.from(point),
    groups: Int32Array.of(0, 1, 0),
    frames: Float64Array.of(0, 0, 0, 1),
    powers: Int32Array.of(0),
    coefficients,
    values: Float64Array.of(1),
  });
  return coefficients;
}

/** The matrix D with ∂R_k = Σ D_kj R_j along this axis. For the irregular harmonics it is −Dᵀ. */
export function derivative(order: number, axis: number): SparseMatrix {
  const matrix = new SparseMatrix(termCount(order));
  forEachTerm(order, (n, signed, row) => {
    const m = Math.abs(signed);
    const isSine = signed < 0;
    const add = (otherM: number, otherIsSine: boolean, value: number): void => {
      if (otherM < (otherIsSine ? 1 : 0) || otherM >= n) return;
      matrix.add(row, termIndex(n - 1, otherIsSine ? -otherM : otherM), value);
    };
    const down = Math.sqrt(((n + m) * (n + m - 1)) / (m === 1 ? 2 : 4));
    const up = Math.sqrt(((n - m) * (n - m - 1)) / (m === 0 ? 2 : 4));
    if (axis === 0) {
      add(m - 1, isSine, down);
      add(m + 1, isSine, -up);
    } else if (axis === 1) {
      add(m - 1, !isSine, isSine ? down : -down);
      add(m + 1, !isSine, isSine ? up : -up);
    } else {
      add(m, isSine, Math.sqrt((n + m) * (n - m)));
    }
  });
  return matrix;
}
