import { invalidArgument } from "@farfield/core/internal";
import { laplaceOperators, laplacePairs } from "./laplace-operators.js";
import { costs, LARGEST_ORDER, orderFor, translationError } from "./laplace-tuning.js";
import type { KernelMathematics } from "./operators.js";

/** A Green's function. It is a plain record, so that it can travel to workers. */
export interface Kernel {
  readonly name: string;
}

/** A kernel that brings its own mathematics. Code does not travel, so it runs only inline. */
export interface InlineKernel extends Kernel {
  readonly mathematics: KernelMathematics;
}

/** 1/r: electrostatics in Gaussian units, and gravity. */
export function coulomb(): Kernel {
  return { name: "coulomb" };
}

/** 1/(4πr), the Green's function of −Δ. */
export function laplace(): Kernel {
  return { name: "laplace" };
}

function inverseDistance(factor: number): KernelMathematics {
  return {
    factor,
    isSingular: true,
    largestOrder: LARGEST_ORDER,
    orderFor,
    translationError,
    costs,
    operators: laplaceOperators,
    directSum: (shape, pairs, sources, targets) => laplacePairs(0, shape, pairs, sources, targets),
  };
}

const builtIn = new Map([
  ["coulomb", inverseDistance(1)],
  ["laplace", inverseDistance(1 / (4 * Math.PI))],
]);

export function mathematicsOf(kernel: Kernel): KernelMathematics {
  const isRecord = typeof kernel === "object" && kernel !== null;
  const mathematics = isRecord
    ? ((kernel as InlineKernel).mathematics ?? builtIn.get(kernel.name))
    : undefined;
  if (mathematics) return mathematics;
  throw invalidArgument("kernel", kernel, "the result of coulomb() or laplace()");
}
