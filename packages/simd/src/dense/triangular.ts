import {
  addToEntry,
  divideEntry,
  imaginaryAt,
  realAt,
  setEntry,
  transposes,
  type Dense,
  type Form,
} from "./matrix.js";

/** The most columns that `substitute` and `choleskyPanel` take. It is a multiple of every register tile. */
export const BASE_ORDER = 24;

export interface TriangleOptions {
  /** The part of T that is read, before `form` applies. */
  readonly triangle: "lower" | "upper";
  /** The side of B on which T stands: "left" by default. */
  readonly side?: "left" | "right";
  readonly form?: Form;
  /** The diagonal is all ones, and is not read. */
  readonly unit?: boolean;
}

/** B[i, j] -= (re + i im) B[p, q]. */
function subtractMultiple(
  b: Dense,
  i: number,
  j: number,
  re: number,
  im: number,
  p: number,
  q: number,
): void {
  const x = realAt(b, p, q);
  const y = imaginaryAt(b, p, q);
  addToEntry(b, i, j, im * y - re * x, -re * y - im * x);
}

/** B = form(T)⁻¹ B or B form(T)⁻¹. */
export function substitute(
  t: Dense,
  b: Dense,
  { triangle, side, form = "plain", unit }: TriangleOptions,
): void {
  const n = t.rows;
  const isLeft = side !== "right";
  const isForward = ((triangle === "lower") !== transposes(form)) === isLeft;
  for (let step = 0; step < n; step++) {
    const j = isForward ? step : n - 1 - step;
    for (let r = 0; r < (isLeft ? b.columns : b.rows); r++) {
      for (let known = 0; known < step; known++) {
        const p = isForward ? known : n - 1 - known;
        if (isLeft) subtractMultiple(b, j, r, realAt(t, j, p, form), imaginaryAt(t, j, p, form), p, r);
        else subtractMultiple(b, r, j, realAt(t, p, j, form), imaginaryAt(t, p, j, form), r, p);
      }
      if (!unit) divideEntry(b, isLeft ? j : r, isLeft ? r : j, realAt(t, j, j), imaginaryAt(t, j, j, form));
    }
  }
}

/**
 * Turns the first columns of a Hermitian matrix's lower triangle into those of its Cholesky factor. Returns their
 * number, or the index of the first pivot that is not positive and finite.
 */
export function choleskyPanel(a: Dense): number {
  for (let j = 0; j < a.columns; j++) {
    for (let p = 0; p < j; p++) {
      for (let i = j; i < a.rows; i++)
        subtractMultiple(a, i, j, realAt(a, j, p), -imaginaryAt(a, j, p), i, p);
    }
    const root = Math.sqrt(realAt(a, j, j));
    if (!(root > 0 && root < Infinity)) return j;
    setEntry(a, j, j, root, 0);
    for (let i = j + 1; i < a.rows; i++) divideEntry(a, i, j, root, 0);
  }
  return a.columns;
}
