/**
 * The lowest eigenpair of T. Beylkin (1994, section 6) renormalizes Crank-Nicolson steps from a constant. Those must be
 * shorter than h/π, or the highest mode wins, so their number grows with N. Here the step is the implicit one of infinite
 * length, T⁻¹, and Lanczos' method takes the best combination of all steps, which also separates close eigenvalues.
 */
import { FarfieldError } from "@farfield/core";
import { svd } from "@farfield/linalg";
import { addScaled, divideInto, dot, norm2, scaleBy, sumOf } from "@farfield/linalg/internal";
import { iterativeSolver } from "./iterative.js";
import type { Method } from "./preconditioning.js";
import { applyScheme, shifted, type Scheme } from "./scheme.js";

export interface Eigenpair {
  readonly value: number;
  /** At the points. It is positive, and h Σ u² = 1. */
  readonly vector: Float64Array;
}

const MOST_STEPS = 100;
/** The share of eps for each solve. */
const SOLVE_SHARE = 0.25;

/** The largest eigenvalue of a positive definite tridiagonal matrix, and its vector. */
function leadingPair(diagonal: readonly number[], beside: readonly number[]): [number, number[]] {
  const entry = (i: number, j: number): number =>
    i === j ? diagonal[i] : Math.abs(i - j) === 1 ? beside[Math.min(i, j)] : 0;
  const { values, u } = svd(diagonal.map((_, i) => diagonal.map((_, j) => entry(i, j))));
  return [values[0], diagonal.map((_, i) => u.values[i * u.columns])];
}

/** The leading eigenvector of a positive definite operator, from a constant, to a relative residual of eps. */
function lanczos(apply: (x: Float64Array) => Float64Array, size: number, eps: number): Float64Array {
  const vectors: Float64Array[] = [new Float64Array(size).fill(1 / Math.sqrt(size))];
  const diagonal: number[] = [];
  const beside: number[] = [];
  for (let k = 0; k < MOST_STEPS; k++) {
    const next = apply(vectors[k]);
    diagonal.push(dot(next, vectors[k]));
    // One pass of Gram and Schmidt loses orthogonality as the iteration converges.
    for (const vector of [...vectors, ...vectors]) addScaled(next, -dot(next, vector), vector);
    beside.push(norm2(next));
    const [value, weights] = leadingPair(diagonal, beside);
    if (beside[k] * Math.abs(weights[k]) <= eps * value) {
      const found = new Float64Array(size);
      weights.forEach((weight, i) => addScaled(found, weight, vectors[i]));
      return found;
    }
    vectors.push(divideInto(next, next, beside[k]));
  }
  const message = `the lowest eigenpair has not reached eps = ${eps} after ${MOST_STEPS} steps`;
  throw new FarfieldError(
    "NOT_CONVERGED",
    `${message}; expected it to stand further from the next eigenvalues`,
  );
}

export function lowestEigenpair(scheme: Scheme, method: Method, eps: number): Eigenpair {
  const { points, potential } = scheme;
  // Lowering the spectrum as far as is safe widens the relative gap above its first eigenvalue.
  const solve = iterativeSolver(shifted(scheme, -potential.reduce((a, b) => Math.min(a, b))), method);
  const step = (f: Float64Array): Float64Array => solve({ f }, SOLVE_SHARE * eps).values;
  // One more step damps what is left of the high modes, which the Rayleigh quotient would magnify.
  const vector = step(lanczos(step, points.length, eps));
  divideInto(vector, vector, Math.sign(sumOf(vector)) * norm2(vector));
  const value = dot(vector, applyScheme(scheme, vector));
  return { value, vector: scaleBy(vector, 1 / Math.sqrt(points[1] - points[0])) };
}
