import type { Steps } from "@farfield/core/internal";
import type { IterativeSolution } from "@farfield/linalg";
import { gmresInJob, type CheckedLimits, type JobOperator } from "../iterate.js";

/** What is left of a residual gathers at a few nodes near corners, so its norm must be well under `eps`. */
const RESIDUAL_SHARE = 0.01;
const LEAST_RESIDUAL = 4e-15;

/** GMRES for an equation on curves, to the accuracy `eps` at every node. */
export function solveOnCurves(
  b: Float64Array,
  operator: JobOperator,
  settings: CheckedLimits & { readonly eps: number; readonly complex: boolean },
): Steps<IterativeSolution> {
  const tolerance = Math.max(RESIDUAL_SHARE * settings.eps, LEAST_RESIDUAL);
  return gmresInJob(b, operator, { ...settings, tolerance, longestCycle: 500 });
}
