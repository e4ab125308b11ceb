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
