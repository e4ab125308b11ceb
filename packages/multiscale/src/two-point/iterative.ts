import { FarfieldError } from "@farfield/core";
import { cg } from "@farfield/linalg";
import { addScaled, dot, multiplyBy, sumOf } from "@farfield/linalg/internal";
import { precondition, type Method } from "./preconditioning.js";
import { applyScheme, type Lifted, type Scheme } from "./scheme.js";

export interface TwoPointSolution {
  /** u at the points. */
  readonly values: Float64Array;
  readonly iterations: number;
  /** The relative preconditioned residual. */
  readonly residual: number;
}

export type IterativeSolver = (problem: Lifted, eps: number) => TwoPointSolution;

/** The recurrence's residual may be a little under the true one. */
const TARGET_SHARE = 0.8;
const MOST_ITERATIONS = 5000;

/** Solves Tu = f by conjugate gradients on the details, in O(N) for each iteration. */
export function iterativeSolver(scheme: Scheme, method: Method): IterativeSolver {
  const { basis } = method;
  const { scaling, weights, ofOnes } = precondition(scheme, method);
  const energyOfOnes = sumOf(ofOnes);
  const scaledImage = (u: Float64Array): Float64Array =>
    multiplyBy(applyScheme(scheme, multiplyBy(u, scaling)), scaling);

  /** The samples with the details Pv, and the mean that meets the sum of all equations, whose right side is `total`. */
  function expand(v: Float64Array, total: number): Float64Array {
    const u = basis.inverse(multiplyBy(v.slice(), weights));
    const mean = (total - dot(ofOnes, u)) / energyOfOnes;
    for (let i = 0; i < u.length; i++) u[i] += mean;
    return u;
  }
  /** The adjoint, which overwrites its argument. */
  function reduce(f: Float64Array): Float64Array {
    addScaled(f, -sumOf(f) / energyOfOnes, ofOnes);
    return multiplyBy(basis.forward(f), weights);
  }

  return ({ f, lift }, eps) => {
    const scaled = multiplyBy(f.slice(), scaling);
    const total = sumOf(scaled);
    const options = { tolerance: TARGET_SHARE * eps, maxIterations: MOST_ITERATIONS, partial: true };
    const found = cg((v) => reduce(scaledImage(expand(v, 0))), reduce(scaled), options);
    const { x, iterations, trueResidual: residual } = found;
    if (residual <= eps) {
      const values = multiplyBy(expand(x, total), scaling);
      if (lift) addScaled(values, 1, lift);
      return { values, iterations, residual };
    }
    const reached = `the residual is ${residual.toExponential(1)} after ${iterations} iterations; expected ${eps}`;
    throw found.converged
      ? new FarfieldError("UNREACHABLE_TOLERANCE", `${reached}. Rounding grows with the size, so raise eps`)
      : new FarfieldError("NOT_CONVERGED", `${reached}. Try rescaled: ${!method.isRescaled}`);
  };
}
