// The images of a periodic cell, and the part of their field that is the same for every set of charges.

export type Vector = readonly number[];

/** The lattice of all whole combinations of 1, 2 or 3 vectors of like length, in sides of the box that it surrounds. */
export interface Lattice {
  readonly vectors: readonly Vector[];
  /** Images nearer than this are summed as ordinary sources. The others are the far lattice. */
  readonly nearRadius: number;
  /** No source is farther than this from a target, before it is moved to an image. */
  readonly reach: number;
  readonly tolerance: number;
}

/**
 * The far lattice as one translation. Its field is harmonic, but for the term `curvature` |x − y|² / volume in a fully
 * periodic cell, which is the field of the neutralising background, and is left to the caller.
 */
export interface LatticeMathematics {
  readonly curvature: number;
  /** What `translate` needs at this order, to give Ewald's potential. It depends on no charges. */
  readonly sums: (lattice: Lattice, order: number) => Float64Array;
  /** Adds to a box's local expansion the field of the far images of its own multipole, for one vector. */
  readonly translate: (
    sums: Float64Array,
    side: number,
    multipole: Float64Array,
    local: Float64Array,
  ) => void;
}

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

/** Calls `visit` with each point of the lattice that is nearer than `radius` to the origin, and its coordinates. */
export function forEachImage(
  vectors: readonly Vector[],
  radius: number,
  visit: (image: Vector, steps: readonly number[]) => void,
): void {
  const limits = dualBasis(vectors).map((dual) => Math.floor(radius * norm(dual)));
  function walk(image: Vector, steps: readonly number[]): void {
    const axis = steps.length;
    if (axis === vectors.length) return dot(image, image) < radius * radius ? visit(image, steps) : undefined;
    for (let step = -limits[axis]; step <= limits[axis]; step++)
      walk(plusTimes(image, step, vectors[axis]), [...steps, step]);
  }
  walk(scaled(vectors[0], 0), []);
}

/**
 * Ewald's (1921) splitting parameter α, so small that no wave but k = 0 is left of his reciprocal sum, and the radius
 * at which his real one then ends. That gives one formula for lines, planes and volumes.
 */
export function gentleSplitting({ vectors, reach, tolerance }: Lattice): { alpha: number; radius: number } {
  // The harmonic part of a wave grows to about e^5 across the cell.
  const exponent = 5 - Math.log(tolerance);
  const alpha = Math.PI / (Math.max(...vectors.map(norm)) * Math.sqrt(exponent));
  return { alpha, radius: reach + Math.sqrt(-Math.log(tolerance)) / alpha };
}

/**
 * Writes, for a = first + n, Γ(a, x)/Γ(a): the part of an image's term of degree n that Ewald's real sum keeps. For a
 * near image, which is also summed whole, it writes that less 1. `start` is Γ(first, x)/Γ(first), and `step` is
 * x^first exp(−x)/Γ(first + 1). Either way only terms of one sign are added.
 */
export function screening(
  x: number,
  { first, start, step }: { first: number; start: number; step: number },
  isNear: boolean,
  weights: Float64Array,
): void {
  const steps = [step];
  while (
    steps.length < weights.length ||
    (isNear && steps[steps.length - 1] > 1e-17 * steps[weights.length - 1])
  )
    steps.push((steps[steps.length - 1] * x) / (first + steps.length));
  if (!isNear) {
    for (let n = 0; n < weights.length; n++) weights[n] = n === 0 ? start : weights[n - 1] + steps[n - 1];
    return;
  }
  for (let n = steps.length - 1, tail = 0; n >= 0; n--) {
    tail -= steps[n];
    if (n < weights.length) weights[n] = tail;
  }
}
