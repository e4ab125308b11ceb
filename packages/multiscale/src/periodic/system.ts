import { cg } from "@farfield/linalg";
import { multiplyBy } from "@farfield/linalg/internal";
import { constantOperator } from "./operators/constant-operator.js";
import { addExpansion, expansionOn, type Expansion, type Mask } from "./storage/mask.js";
import { preconditionerOn, type Medium } from "./medium.js";
import type { Problem } from "./problem.js";
import { variableOperator } from "./operators/variable-operator.js";

/** The preconditioned operator PAP, confined to a mask. Each product overwrites the last. */
export interface System {
  readonly mask: Mask;
  readonly weights: Float64Array;
  /** For a vector on any mask within this one. */
  readonly imageOf: (v: Expansion) => Expansion;
  readonly apply: (v: Float64Array) => Float64Array;
}

/** The iterations of conjugate gradients so far, and the most that are allowed. */
export interface Effort {
  iterations: number;
  readonly limit: number;
}

/** Solves PAP v = r to a relative tolerance, or as far as the effort allows. */
export type MaskedSolver = (system: System, r: Float64Array, tolerance: number) => Float64Array;

export function systemOn(problem: Problem, medium: Medium, mask: Mask): System {
  const { diffusion, potential } = problem;
  const addImage =
    typeof diffusion === "number" && typeof potential === "number"
      ? constantOperator(problem, mask, diffusion, potential)
      : variableOperator(problem, mask);
  const weights = preconditionerOn(problem, medium, mask);
  const [u, image] = [expansionOn(mask), expansionOn(mask)];

  function imageOf(v: Expansion): Expansion {
    u.values.fill(0);
    multiplyBy(addExpansion(u, v).values, weights);
    image.values.fill(0);
    addImage(u, image);
    multiplyBy(image.values, weights);
    return image;
  }
  return { mask, weights, imageOf, apply: (v) => imageOf(expansionOn(mask, v)).values };
}

export function conjugateGradients(
  apply: System["apply"],
  r: Float64Array,
  tolerance: number,
  effort: Effort,
): Float64Array {
  const maxIterations = effort.limit - effort.iterations;
  const { x, iterations } = cg(apply, r, { tolerance, maxIterations, partial: true });
  effort.iterations += iterations;
  return x;
}
