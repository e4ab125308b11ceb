// Vectors in space. Tuples serve geometry that is done a few times for each triangle, and arrays the inner loops.

export type Vector = readonly [number, number, number];

/** Row `i` of an array of points. */
export function pointAt(points: Float64Array, i: number): Vector {
  return [points[3 * i], points[3 * i + 1], points[3 * i + 2]];
}

export function minus(a: Vector, b: Vector): Vector {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

/** a + factor·b. */
export function plusScaled(a: Vector, factor: number, b: Vector): Vector {
  return [a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]];
}

export function scaled(a: Vector, factor: number): Vector {
  return [factor * a[0], factor * a[1], factor * a[2]];
}

export function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function norm(a: Vector): number {
  return Math.sqrt(dot(a, a));
}

export function distance(a: Vector, b: Vector): number {
  return norm(minus(a, b));
}

export function midpoint(a: Vector, b: Vector): Vector {
  return [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2, (a[2] + b[2]) / 2];
}

/** `dot` for inner loops: of the vectors that begin at a[i] and b[j]. */
export function dotAt(a: Float64Array, i: number, b: Float64Array, j: number): number {
  return a[i] * b[j] + a[i + 1] * b[j + 1] + a[i + 2] * b[j + 2];
}

/** The axes, or the corners of a triangle, that follow each one in cyclic order. */
export const NEXT: readonly number[] = [1, 2, 0];
export const LAST: readonly number[] = [2, 0, 1];
