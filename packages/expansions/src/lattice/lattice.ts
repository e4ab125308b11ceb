// The images of a periodic cell, and the part of their field that is the same for every set of charges.
import { dot, dualBasis, norm, plusTimes, scaled, type Vector } from "./vectors.js";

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
