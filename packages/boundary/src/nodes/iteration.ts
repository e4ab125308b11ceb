import { FarfieldError } from "@farfield/core";
import type { Steps } from "@farfield/core/internal";
import type { IterativeSolution } from "@farfield/linalg";
import { gmresInJob, type JobOperator } from "../iterate.js";
import type { ScatterOptions } from "../scattering/scattering.js";

export interface IterationSettings extends Pick<ScatterOptions, "onIteration"> {
  readonly eps: number;
  readonly maxIterations: number;
  readonly complex: boolean;
}

/** What is left of a residual gathers at a few nodes near corners, so its norm must be well under `eps`. */
const RESIDUAL_SHARE = 0.01;
const LEAST_RESIDUAL = 4e-15;
/** Thin bodies and short waves take many iterations, and a restart would forget them. So memory sets the limit. */
const BASIS_BYTES = 2 ** 30;

/** GMRES for an equation on curves, to the accuracy `eps` at every node. */
export function* solveOnCurves(
  b: Float64Array,
  operator: JobOperator,
  { eps, maxIterations, complex, onIteration }: IterationSettings,
): Steps<IterativeSolution> {
  const tolerance = Math.max(RESIDUAL_SHARE * eps, LEAST_RESIDUAL);
  const solution = yield* gmresInJob(b, operator, {
    tolerance,
    maxIterations,
    complex,
    partial: true,
    restart: Math.max(30, Math.min(500, Math.floor(BASIS_BYTES / b.byteLength))),
    onIteration: (report) => onIteration?.({ ...report, tolerance }),
  });
  const { converged, residual, iterations } = solution;
  if (converged) return solution;
  const found = `the residual is ${residual.toExponential(1)} after ${iterations} iterations`;
  const message = `${found}; expected ${tolerance.toExponential(0)}. Allow more iterations, or a larger eps`;
  throw new FarfieldError("NOT_CONVERGED", message);
}
