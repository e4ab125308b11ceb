/** The options that operators on a uniform grid share. */
import { checkChoice, checkEps, checkOptions, checkPositive } from "@farfield/core/internal";
import { BASIS_OPTIONS, basisOf, type PeriodicBasis, type PeriodicBasisOptions } from "./periodic-basis.js";

export interface GridOptions extends PeriodicBasisOptions {
  /** The distance h between samples. The default is 1. */
  readonly spacing?: number;
}

export interface CompressionOptions extends GridOptions {
  /** The error that compression may add, relative to the operator's 2-norm: 1e-14 to 0.1. The default is 1e-10. */
  readonly eps?: number;
}

export interface KernelOptions extends CompressionOptions {
  /** Beyond the samples, the function repeats (the default) or is zero. */
  readonly boundary?: "periodic" | "zero";
}

export interface Grid {
  readonly basis: PeriodicBasis;
  readonly spacing: number;
  readonly eps: number;
  readonly isPeriodic: boolean;
}

export const KERNEL_OPTIONS = ["spacing", "eps", "boundary"];

/** Checks the options of the basis, and those among `known` that are listed here. */
export function gridOf(options: KernelOptions, known: readonly string[]): Grid {
  checkOptions("options", options, [...BASIS_OPTIONS, ...known]);
  const { spacing = 1, eps = 1e-10, boundary = "periodic" } = options;
  checkPositive("spacing", spacing);
  checkEps(eps, 1e-14, 0.1);
  const isPeriodic = checkChoice("boundary", boundary, ["periodic", "zero"]) === "periodic";
  return { basis: basisOf(options), spacing, eps, isPeriodic };
}
