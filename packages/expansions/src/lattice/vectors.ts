// The geometry of a cell, whose edges are vectors of two or three coordinates.

export type Vector = readonly number[];

export const dot = (a: Vector, b: Vector): number => a.reduce((sum, x, axis) => sum + x * b[axis], 0);
export const norm = (a: Vector): number => Math.hypot(...a);
export const scaled = (a: Vector, factor: number): number[] => a.map((x) => x * factor);
export const plusTimes = (a: Vector, factor: number, b: Vector): number[] =>
  a.map((x, axis) => x + factor * b[axis]);

export const unitVectors = (dim: number): number[][] =>
  Array.from({ length: dim }, (_, axis) => Array.from({ length: dim }, (_, k) => Number(k === axis)));

/** The part of a vector that is orthogonal to the others, which are independent. */
export function orthogonalPart(vector: Vector, others: readonly Vector[]): Vector {
  return others.reduce((part, other, k) => {
    const direction = orthogonalPart(other, others.slice(0, k));
    const unit = scaled(direction, 1 / norm(direction));
    return plusTimes(part, -dot(part, unit), unit);
  }, vector);
}

/** The length, area or volume that the vectors span. */
export function volumeOf(vectors: readonly Vector[]): number {
  return vectors.reduce((volume, vector, k) => volume * norm(orthogonalPart(vector, vectors.slice(0, k))), 1);
}

/** The vectors whose products with a point give its coordinates in these. */
export function dualBasis(vectors: readonly Vector[]): Vector[] {
  return vectors.map((vector, k) => {
    const height = orthogonalPart(vector, vectors.toSpliced(k, 1));
    return height.map((x) => x / norm(height) / norm(height));
  });
}
