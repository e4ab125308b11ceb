import { FarfieldError } from "@farfield/core";
import { denseLoops } from "@farfield/simd";
import { modulus } from "../vectors.js";
import { block, type Dense } from "./view.js";

/** An unreduced part of the bidiagonal matrix, and room for the cosines and sines of a sweep down it. */
interface Sweep {
  readonly d: Float64Array;
  readonly e: Float64Array;
  readonly left: Float64Array;
  readonly right: Float64Array;
}

/** Records as rotation j the one that takes (x, y) to (r, 0), and returns r. */
function rotation(rotations: Float64Array, j: number, x: number, y: number): number {
  const r = modulus(x, y);
  const isZero = r < 1e-290;
  rotations[2 * j] = isZero ? 1 : x / r;
  rotations[2 * j + 1] = isZero ? 0 : y / r;
  return r;
}

/** The eigenvalue of the last 2 × 2 block of BᵀB that is nearer its last entry. */
function wilkinsonShift({ d, e }: Sweep): number {
  const j = d.length - 2;
  const last = d[j + 1] ** 2 + e[j] ** 2;
  const gap = (d[j] ** 2 + (j > 0 ? e[j - 1] ** 2 : 0) - last) / 2;
  const coupling = d[j] * e[j];
  return last - coupling ** 2 / (gap + (gap < 0 ? -1 : 1) * modulus(gap, coupling));
}

/** A QR step on BᵀB, done on B by chasing a bulge (Golub and Reinsch, 1970). */
function shiftedSweep(sweep: Sweep): void {
  const { d, e, left, right } = sweep;
  let x = d[0] ** 2 - wilkinsonShift(sweep);
  let bulge = d[0] * e[0];
  for (let j = 0; j < e.length; j++) {
    const r = rotation(right, j, x, bulge);
    if (j > 0) e[j - 1] = r;
    const above = right[2 * j] * e[j] - right[2 * j + 1] * d[j];
    const next = right[2 * j] * d[j + 1];
    d[j] = rotation(left, j, right[2 * j] * d[j] + right[2 * j + 1] * e[j], right[2 * j + 1] * d[j + 1]);
    x = left[2 * j] * above + left[2 * j + 1] * next;
    d[j + 1] = left[2 * j] * next - left[2 * j + 1] * above;
    if (j + 1 === e.length) break;
    bulge = left[2 * j + 1] * e[j + 1];
    e[j + 1] *= left[2 * j];
  }
  e[e.length - 1] = x;
}

/** The step with no shift (Demmel and Kahan, 1990). It carries a zero on the diagonal to the end, and splits it off. */
function unshiftedSweep({ d, e, left, right }: Sweep): void {
  let [rightCosine, leftCosine, leftSine] = [1, 1, 0];
  for (let j = 0; j < e.length; j++) {
    const r = rotation(right, j, rightCosine * d[j], e[j]);
    if (j > 0) e[j - 1] = leftSine * r;
    d[j] = rotation(left, j, leftCosine * r, right[2 * j + 1] * d[j + 1]);
    [rightCosine, leftCosine, leftSine] = [right[2 * j], left[2 * j], left[2 * j + 1]];
  }
  const last = rightCosine * d[e.length];
  e[e.length - 1] = leftSine * last;
  d[e.length] = leftCosine * last;
}

/**
 * Diagonalizes the real upper bidiagonal B with diagonal `d` and superdiagonal `e`, keeping U B Vᵀ the same. It leaves
 * the singular values in `d`, in any order and of any sign, each right to a rounding error in the largest.
 */
export function diagonalize(d: Float64Array, e: Float64Array, u: Dense, v: Dense): void {
  const n = d.length;
  const negligible =
    (Number.EPSILON / 2) * d.reduce((most, x, j) => Math.max(most, Math.abs(x), Math.abs(e[j] ?? 0)), 0);
  const [left, right] = [new Float64Array(2 * n), new Float64Array(2 * n)];
  // Two sweeps for each value are usual.
  for (let end = n, sweeps = 0; end > 1;) {
    let begin = end - 1;
    while (begin > 0 && Math.abs(e[begin - 1]) > negligible) begin--;
    if (begin === end - 1) {
      end--;
      continue;
    }
    if (sweeps++ > 40 * n) throw new FarfieldError("NOT_CONVERGED", "the singular values did not converge");
    if (begin > 0) e[begin - 1] = 0;
    const sweep = { d: d.subarray(begin, end), e: e.subarray(begin, end - 1), left, right };
    const zero = sweep.d.findIndex((x) => Math.abs(x) <= negligible);
    if (zero < 0) {
      shiftedSweep(sweep);
    } else {
      sweep.d[zero] = 0;
      unshiftedSweep(sweep);
    }
    denseLoops().rotate(block(u, 0, begin, u.rows, end - begin), left);
    denseLoops().rotate(block(v, 0, begin, v.rows, end - begin), right);
  }
}
