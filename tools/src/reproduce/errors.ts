import { norm2 } from "@farfield/linalg/internal";

/** The relative l2 error. */
export function errorInNorm(found: Float64Array, exact: Float64Array): number {
  return norm2(found.map((value, i) => value - exact[i])) / norm2(exact);
}

export function largestError(found: Float64Array, exact: (i: number) => number): number {
  return found.reduce((most, value, i) => Math.max(most, Math.abs(value - exact(i))), 0);
}
