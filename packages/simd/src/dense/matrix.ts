/**
 * A view of a matrix stored by columns. Entry (i, j) is `data[offset + w (i + j stride)]`, where w is 1 for a
 * real matrix, and 2 for a complex one, whose imaginary part follows. The matrices of one call are all real or
 * all complex.
 */
export interface Dense {
  readonly data: Float64Array;
  /** Counts doubles. */
  readonly offset: number;
  readonly rows: number;
  readonly columns: number;
  /** Counts entries, and is at least `rows`. */
  readonly stride: number;
  readonly complex: boolean;
}

/** How a matrix is read: as A, Aᵀ, Ā or Aᴴ. */
export type Form = "plain" | "transpose" | "conjugate" | "adjoint";

export function transposes(form: Form): boolean {
  return form === "transpose" || form === "adjoint";
}

export function conjugates(form: Form): boolean {
  return form === "conjugate" || form === "adjoint";
}

/** Doubles in an entry. */
export function widthOf(a: Dense): number {
  return a.complex ? 2 : 1;
}

/** Where entry (i, j) is in `a.data`. */
export function placeOf(a: Dense, i: number, j: number): number {
  return a.offset + widthOf(a) * (i + j * a.stride);
}

/** The real part of entry (i, j) of form(A). */
export function realAt(a: Dense, i: number, j: number, form: Form = "plain"): number {
  return a.data[transposes(form) ? placeOf(a, j, i) : placeOf(a, i, j)];
}

/** The imaginary part of entry (i, j) of form(A). */
export function imaginaryAt(a: Dense, i: number, j: number, form: Form = "plain"): number {
  if (!a.complex) return 0;
  const part = a.data[(transposes(form) ? placeOf(a, j, i) : placeOf(a, i, j)) + 1];
  return conjugates(form) ? -part : part;
}

/** Sets entry (i, j). A real matrix ignores `im`. */
export function setEntry(a: Dense, i: number, j: number, re: number, im: number): void {
  const place = placeOf(a, i, j);
  a.data[place] = re;
  if (a.complex) a.data[place + 1] = im;
}

export function addToEntry(a: Dense, i: number, j: number, re: number, im: number): void {
  setEntry(a, i, j, realAt(a, i, j) + re, imaginaryAt(a, i, j) + im);
}

/** Divides entry (i, j) by re + i im, which is scaled so that its square stays in range. */
export function divideEntry(a: Dense, i: number, j: number, re: number, im: number): void {
  const x = realAt(a, i, j);
  const y = imaginaryAt(a, i, j);
  if (im === 0) return setEntry(a, i, j, x / re, y / re);
  const size = Math.max(Math.abs(re), Math.abs(im));
  const square = (re / size) ** 2 + (im / size) ** 2;
  const c = re / size / square;
  const s = im / size / square;
  setEntry(a, i, j, (x * c + y * s) / size, (y * c - x * s) / size);
}
