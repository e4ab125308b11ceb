import { addToEntry, imaginaryAt, placeOf, realAt, widthOf, type Dense } from "./matrix.js";

/**
 * Applies I - tau v vᴴ to the columns after the first, which holds v but for its leading 1. For each of them,
 * `squares[start + j]` becomes the squared norm of what is below its first row.
 */
export function reflect(a: Dense, tau: number, squares: Float64Array, start: number): void {
  for (let j = 1; j < a.columns && a.rows > 0; j++) {
    let re = realAt(a, 0, j);
    let im = imaginaryAt(a, 0, j);
    for (let i = 1; i < a.rows; i++) {
      re += realAt(a, i, 0) * realAt(a, i, j) + imaginaryAt(a, i, 0) * imaginaryAt(a, i, j);
      im += realAt(a, i, 0) * imaginaryAt(a, i, j) - imaginaryAt(a, i, 0) * realAt(a, i, j);
    }
    addToEntry(a, 0, j, -tau * re, -tau * im);
    squares[start + j] = 0;
    for (let i = 1; i < a.rows; i++) {
      const x = tau * realAt(a, i, 0);
      const y = tau * imaginaryAt(a, i, 0);
      addToEntry(a, i, j, y * im - x * re, -x * im - y * re);
      squares[start + j] += realAt(a, i, j) ** 2 + imaginaryAt(a, i, j) ** 2;
    }
  }
}

/** For each j in turn, columns j and j + 1 go from (x, y) to (c x + s y, c y - s x). `rotations` holds the pairs c, s. */
export function rotate(a: Dense, rotations: Float64Array): void {
  const { data } = a;
  const step = widthOf(a) * a.stride;
  for (let j = 0; j < a.columns - 1; j++) {
    const c = rotations[2 * j];
    const s = rotations[2 * j + 1];
    for (let k = placeOf(a, 0, j); k < placeOf(a, a.rows, j); k++) {
      const x = data[k];
      data[k] = c * x + s * data[k + step];
      data[k + step] = c * data[k + step] - s * x;
    }
  }
}
