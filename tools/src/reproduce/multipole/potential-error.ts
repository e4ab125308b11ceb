import { coulomb, directSum, sum } from "@farfield/fmm";
import { relativeError } from "@farfield/fmm/internal";

export interface Sources {
  readonly sources: Float64Array;
  readonly charges: Float64Array;
  readonly dipoles?: Float64Array;
}

/**
 * The relative l2 error of the FMM's potential at the first 100 particles, none left out: E of Cheng,
 * Greengard and Rokhlin (1999), eq. 57. Also the order that the FMM chose.
 */
export function potentialError(particles: Sources, eps: number): { error: number; order: number } {
  const problem = { kernel: coulomb(), ...particles, derivatives: 0 } as const;
  const { potential, settings } = sum({ ...problem, eps, method: "fmm" });
  const exact = directSum({ ...problem, targets: particles.sources.subarray(0, 300) }).potential;
  return { error: relativeError(potential.subarray(0, 100), exact, 1, 0), order: settings.order };
}
