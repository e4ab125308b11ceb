/**
 * Where V < 0 the operator may be indefinite, but only on coarse scales (Averbuch, Beylkin, Coifman, Fischer and Israeli
 * 2008, proposition 2.3). Conjugate gradients invert the fine block A₁₁, and GMRES the coarse Schur complement
 * S = A₀₀ - A₀₁ A₁₁⁻¹ A₁₀. S is never formed: it is so near A₀₀ that the factors of that leave a few iterations.
 */
import { FarfieldError } from "@farfield/core";
import { gmres, lu, type DenseLu } from "@farfield/linalg";
import { addScaled, combine } from "@farfield/linalg/internal";
import { coarseMask, lengthOf, type Mask } from "./storage/mask.js";
import type { Medium } from "./medium.js";
import { spacingOf, type Problem } from "./problem.js";
import { conjugateGradients, systemOn, type Effort, type MaskedSolver, type System } from "./system.js";
import { axesOf } from "./storage/tiles.js";

/** The dense block of this order takes 130 MB. */
const MOST_COARSE_UNKNOWNS = 4096;
/** Details finer than a spacing h have an energy of nearly a (π/h)² at least. This share of it may be lost to V. */
const MARGIN = 0.5;
/** The fine solves must be tighter than the iteration that calls them. */
const INNER_SHARE = 0.03;
const MOST_OUTER_ITERATIONS = 40;

export function resonance({ eps }: Problem, options?: ErrorOptions): FarfieldError {
  const found = `the operator has an eigenvalue that is 0 to within eps = ${eps}`;
  return new FarfieldError("SINGULAR_MATRIX", `${found}; expected a potential away from resonance`, options);
}

/** The side of the coarsest grid beyond which the operator is safely positive. */
function coarseSide(problem: Problem, { leastDiffusion, leastPotential }: Medium): number {
  const { dim } = problem;
  const widest = Math.max(...axesOf(problem).map((axis) => spacingOf(problem, { dim, side: 1 }, axis)));
  const needed = (widest / Math.PI) * Math.sqrt(-leastPotential / (MARGIN * leastDiffusion));
  const side = Math.min(2 ** Math.ceil(Math.log2(Math.max(needed, 2))), problem.side);
  if (side ** dim <= MOST_COARSE_UNKNOWNS) return side;
  const found = `the potential falls to ${leastPotential}, which needs ${side ** dim} coarse unknowns`;
  const advice = "For so many wavelengths, factorize a difference matrix";
  throw new FarfieldError("TOO_LARGE", `${found}; expected at most ${MOST_COARSE_UNKNOWNS}. ${advice}`);
}

function factorCoarseBlock({ weights, apply }: System, unknowns: readonly number[]): DenseLu {
  const order = unknowns.length;
  const values = new Float64Array(order * order);
  const unit = new Float64Array(weights.length);
  unknowns.forEach((place, column) => {
    unit.fill(0)[place] = 1;
    const image = apply(unit);
    unknowns.forEach((other, row) => (values[row * order + column] = image[other]));
  });
  return lu({ rows: order, columns: order, values });
}

/** The solver, and the coarse coefficients that every mask must hold for it. They come first in its vectors. */
export function schurSolver(problem: Problem, medium: Medium, effort: Effort): [MaskedSolver, Mask] {
  const coarse = coarseMask(problem, coarseSide(problem, medium));
  const coarseLength = lengthOf(coarse);
  const coarseSystem = systemOn(problem, medium, coarse);
  const unknowns = [...coarseSystem.weights.keys()].filter((place) => coarseSystem.weights[place] > 0);
  const preconditioner = factorCoarseBlock(coarseSystem, unknowns).solve;
  const coarsePart = (v: Float64Array): Float64Array => Float64Array.from(unknowns, (place) => v[place]);
  const finePart = (v: Float64Array): Float64Array => v.fill(0, 0, coarseLength);

  const solve: MaskedSolver = ({ apply }, r, tolerance) => {
    /** The vector with this coarse part that meets the fine equations for `weight` · r. */
    function completed(y: Float64Array, weight: number): Float64Array {
      const v = new Float64Array(r.length);
      unknowns.forEach((place, k) => (v[place] = y[k]));
      const rest = apply(v).slice();
      combine(rest, weight, r, -1);
      const fine = conjugateGradients(
        (x) => finePart(apply(x)),
        finePart(rest),
        INNER_SHARE * tolerance,
        effort,
      );
      addScaled(v, 1, fine);
      return v;
    }
    const reduced = coarsePart(apply(completed(new Float64Array(unknowns.length), 1)));
    combine(reduced, 1, coarsePart(r), -1);
    const options = { tolerance, preconditioner, maxIterations: MOST_OUTER_ITERATIONS, partial: true };
    try {
      return completed(gmres((y) => coarsePart(apply(completed(y, 0))), reduced, options).x, 1);
    } catch (error) {
      const isSingular = error instanceof FarfieldError && error.code === "BREAKDOWN";
      throw isSingular ? resonance(problem, { cause: error }) : error;
    }
  };
  return [solve, coarse];
}
