// What Ewald's sums over the far lattice share, in the plane and in space.
import type { Lattice } from "./lattice.js";
import { norm } from "./vectors.js";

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
