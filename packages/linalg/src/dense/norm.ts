import { denseLoops } from "@farfield/simd";
import { modulus } from "../vectors.js";
import { scratch } from "./scratch.js";
import { block, imaginaryAt, realAt, type Dense } from "./view.js";

const squaresRoom = scratch();
const columnRoom = scratch();

/** |A[i, j]|. */
export function magnitude(a: Dense, i: number, j: number): number {
  return a.complex ? modulus(realAt(a, i, j), imaginaryAt(a, i, j)) : Math.abs(realAt(a, i, j));
}

/** The largest magnitude among some rows of column j, or for complex entries at least 1/√2 of it. */
export function peak(a: Dense, j: number, begin = 0, end = a.rows): number {
  return begin < end ? magnitude(a, peakRow(a, j, begin, end), j) : 0;
}

/** The row of that entry, for `begin < end`. */
export function peakRow(a: Dense, j: number, begin: number, end: number): number {
  return begin + denseLoops().largest(block(a, begin, j, end - begin, 1));
}

function sumOfSquares(a: Dense): number {
  const squares = squaresRoom(a.columns, 1, false).data;
  denseLoops().columnSquares(a, squares, 0);
  let sum = 0;
  for (let j = 0; j < a.columns; j++) sum += squares[j];
  return sum;
}

/** The Frobenius norm, safe from overflow and underflow. */
export function norm(a: Dense): number {
  const sum = sumOfSquares(a);
  if (!(sum < 1e-280 || sum > 1e280)) return Math.sqrt(sum);
  const scaled = columnRoom(a.rows, 1, a.complex);
  let result = 0;
  for (let j = 0; j < a.columns; j++) {
    const size = peak(a, j);
    if (size === Infinity) return size;
    if (size === 0) continue;
    denseLoops().divide(scaled, block(a, 0, j, a.rows, 1), size, 0);
    result = Math.hypot(result, size * Math.sqrt(sumOfSquares(scaled)));
  }
  return result;
}

/** Divides A by a power of two if the squares of its entries are near the ends of the range. Returns the divisor. */
export function bringIntoRange(a: Dense): number {
  const size = norm(a);
  if (!(size > 1e50 || (size < 1e-50 && size > 0))) return 1;
  const scale = 2 ** Math.max(-1022, Math.min(1022, Math.round(Math.log2(size))));
  denseLoops().divide(a, a, scale, 0);
  return scale;
}
