import {
  conjugates,
  imaginaryAt,
  realAt,
  setEntry,
  transposes,
  widthOf,
  type Dense,
  type Form,
} from "./matrix.js";

export interface ProductOptions {
  /** 1 by default. */
  readonly alpha?: number;
  /** 0 by default, and then C is never read. */
  readonly beta?: number;
  readonly left?: Form;
  readonly right?: Form;
  /** Only the entries of C with i ≥ j are computed, read or written. */
  readonly lower?: boolean;
}

/** The distances in `a.data` from an entry of form(A) to the one below it, and to the one on its right. */
function stepsOf(a: Dense, form: Form): [number, number] {
  const w = widthOf(a);
  return transposes(form) ? [w * a.stride, w] : [w, w * a.stride];
}

/** C = beta C + alpha left(A) right(B). C must not overlap A or B. */
export function product(c: Dense, a: Dense, b: Dense, options: ProductOptions): void {
  const { alpha = 1, beta = 0, left = "plain", right = "plain", lower = false } = options;
  const depth = transposes(left) ? a.rows : a.columns;
  const [aDown, aAcross] = stepsOf(a, left);
  const [bDown, bAcross] = stepsOf(b, right);
  const aSign = conjugates(left) ? -1 : 1;
  const bSign = conjugates(right) ? -1 : 1;
  for (let j = 0; j < c.columns; j++) {
    for (let i = lower ? j : 0; i < c.rows; i++) {
      let re = 0;
      let im = 0;
      let x = a.offset + i * aDown;
      let y = b.offset + j * bAcross;
      for (let p = 0; p < depth; p++, x += aAcross, y += bDown) {
        re += a.data[x] * b.data[y];
        if (!c.complex) continue;
        re -= aSign * bSign * a.data[x + 1] * b.data[y + 1];
        im += bSign * a.data[x] * b.data[y + 1] + aSign * a.data[x + 1] * b.data[y];
      }
      if (beta === 0) setEntry(c, i, j, alpha * re, alpha * im);
      else setEntry(c, i, j, alpha * re + beta * realAt(c, i, j), alpha * im + beta * imaginaryAt(c, i, j));
    }
  }
}
