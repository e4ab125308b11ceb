import { divideEntry, imaginaryAt, realAt, widthOf, type Dense } from "./matrix.js";
import { copy } from "./moves.js";

/** to = from / (re + i im). The two may be the same. */
export function divide(to: Dense, from: Dense, re: number, im: number): void {
  copy(to, from, "plain");
  for (let j = 0; j < to.columns; j++) {
    for (let i = 0; i < to.rows; i++) divideEntry(to, i, j, re, to.complex ? im : 0);
  }
}

/** The first row of the first column that has the largest real or imaginary part, NaN apart. */
export function largest(a: Dense): number {
  let best = 0;
  let size = 0;
  for (let k = 0; k < widthOf(a) * a.rows; k++) {
    if (!(Math.abs(a.data[a.offset + k]) > size)) continue;
    best = k;
    size = Math.abs(a.data[a.offset + k]);
  }
  return Math.floor(best / widthOf(a));
}

/** `squares[start + j]` = the squared norm of column j. */
export function columnSquares(a: Dense, squares: Float64Array, start: number): void {
  for (let j = 0; j < a.columns; j++) {
    let sum = 0;
    for (let i = 0; i < a.rows; i++) sum += realAt(a, i, j) ** 2 + imaginaryAt(a, i, j) ** 2;
    squares[start + j] = sum;
  }
}
