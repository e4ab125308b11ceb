import type { Steps } from "@farfield/core/internal";
import type { IterativeSolution } from "@farfield/linalg";
import { driveInJob, GMRES, solveBy, type SolverSettings } from "@farfield/linalg/internal";

/** An operator whose products are stages of a job, such as the sums of a plan with a near correction. */
export interface JobOperator {
  multiply(x: Float64Array): Steps<Float64Array>;
  /** An approximate inverse, which is cheap enough for the job's own process. */
  precondition?(x: Float64Array): Float64Array;
}

/** GMRES as a part of a job. The iteration stays in the job's process, and the products go to its runner. */
export function gmresInJob(
  b: Float64Array,
  operator: JobOperator,
  settings: Omit<SolverSettings, "preconditioned">,
): Steps<IterativeSolution> {
  const solver = solveBy(GMRES, b, { ...settings, preconditioned: operator.precondition !== undefined });
  return driveInJob(solver, function* ({ kind, vector }) {
    return kind === "operator"
      ? yield* operator.multiply(vector)
      : (operator.precondition?.(vector) ?? vector);
  });
}
