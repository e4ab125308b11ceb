// GMRES as all the solvers of this package run it: their options, the restarts and the error.
import { FarfieldError } from "@farfield/core";
import { checkFunction, checkInteger, type Steps } from "@farfield/core/internal";
import type { IterationReport, IterativeSolution } from "@farfield/linalg";
import { driveInJob, GMRES, solveBy, type SolverSteps } from "@farfield/linalg/internal";

export interface IterationProgress extends IterationReport {
  /** The relative residual at which the iteration will stop. The solver derives it from `eps`. */
  readonly tolerance: number;
}

export interface IterationLimits<Report = IterationProgress> {
  /** Of each solve by GMRES. The default is 1,000, or 500 for a capacitance. */
  readonly maxIterations?: number;
  /** Called after each iteration. */
  readonly onIteration?: (report: Report) => void;
}

export interface CheckedLimits<Report = IterationProgress> extends IterationLimits<Report> {
  readonly maxIterations: number;
}

export function checkLimits<Report>(
  { maxIterations, onIteration }: IterationLimits<Report>,
  usual = 1000,
): CheckedLimits<Report> {
  if (onIteration !== undefined) checkFunction("onIteration", onIteration);
  return { maxIterations: checkInteger("maxIterations", maxIterations ?? usual, 1), onIteration };
}

export interface GmresSettings extends CheckedLimits {
  readonly tolerance: number;
  readonly complex: boolean;
  /** The most iterations between restarts, where memory allows that many. */
  readonly longestCycle: number;
  readonly guess?: Float64Array;
  /** What may help, besides more iterations and a larger `eps`. */
  readonly advice?: string;
}

/** Thin bodies and short waves take many iterations, and a restart would forget them. So memory sets the limit. */
const BASIS_BYTES = 2 ** 30;
const SHORTEST_CYCLE = 30;

/** Asks for products until the residual meets the tolerance, or throws `NOT_CONVERGED`. */
export function* gmresSteps(
  b: Float64Array,
  { tolerance, maxIterations, complex, longestCycle, guess, advice, onIteration }: GmresSettings,
  preconditioned = false,
): SolverSteps<IterativeSolution> {
  const solution = yield* solveBy(GMRES, b, {
    tolerance,
    maxIterations,
    complex,
    guess,
    preconditioned,
    partial: true,
    restart: Math.max(SHORTEST_CYCLE, Math.min(longestCycle, Math.floor(BASIS_BYTES / b.byteLength))),
    onIteration: (report) => onIteration?.({ ...report, tolerance }),
  });
  if (solution.converged) return solution;
  const found = `the residual is ${solution.residual.toExponential(1)} at iteration ${solution.iterations}`;
  const remedy = `Allow more iterations or a larger eps${advice ? `, or ${advice}` : ""}`;
  throw new FarfieldError("NOT_CONVERGED", `${found}; expected ${tolerance.toExponential(1)}. ${remedy}`);
}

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
  settings: GmresSettings,
): Steps<IterativeSolution> {
  const solver = gmresSteps(b, settings, operator.precondition !== undefined);
  return driveInJob(solver, function* ({ kind, vector }) {
    return kind === "operator"
      ? yield* operator.multiply(vector)
      : (operator.precondition?.(vector) ?? vector);
  });
}
