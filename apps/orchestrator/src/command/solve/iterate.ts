// A compressed factor is only near the inverse, and so serves as a preconditioner.
import { FarfieldError } from "@farfield/core";
import type { Steps } from "@farfield/core/internal";
import { backwardError, type IterativeSolution } from "@farfield/linalg";
import { CG, driveInJob, GMRES, multiplyInto, solveBy, type SolverSteps } from "@farfield/linalg/internal";
import { counted, rounded } from "../../words.js";
import { convergedFraction, type ShowProgress } from "../shared/progress.js";
import { warn } from "../shared/report.js";
import type { ReadyFactor } from "./factoring.js";
import type { SolveFlags } from "./program.js";

export interface Iterated {
  readonly x: Float64Array;
  readonly iterations: number;
  readonly solver: "refinement" | "cg" | "gmres";
  /** The relative residual after each iteration. Refinement gives none. */
  readonly residuals: readonly number[];
}

export const DEFAULT_TOLERANCE = 1e-12;

/** Products with the matrix are taken here, and solves with the factor wherever it is. */
function driveWithFactor<Result>(
  solver: SolverSteps<Result>,
  factor: ReadyFactor,
  transpose: boolean,
): Steps<Result> {
  const { matrix, size, complex } = factor.properties;
  const product = new Float64Array(complex ? 2 * size : size);
  return driveInJob(solver, function* ({ kind, vector }) {
    if (kind === "preconditioner") return yield* factor.precondition(vector, transpose);
    multiplyInto(matrix, vector, product, { transpose });
    return product;
  });
}

function isBreakdown(error: unknown): error is FarfieldError {
  return error instanceof FarfieldError && error.code === "BREAKDOWN";
}

function missed(factor: ReadyFactor, found: string, cause?: unknown): FarfieldError {
  const eps = Number(factor.properties.details.eps);
  const smaller = rounded(eps / 100, 2).toExponential();
  const advice = eps >= 1e-13 ? `--eps ${smaller}, or --method multifrontal` : "--method multifrontal";
  const message = `${found}. The factor at eps ${eps.toExponential()} is too coarse, or the matrix is singular: try ${advice}`;
  return new FarfieldError("NOT_CONVERGED", message, { cause });
}

/** How often an iteration may go on after its recurrence has converged. */
const MOST_SEQUELS = 2;

/** Iterates until the recurrence reaches the tolerance, and then holds x to it as a backward error. */
export function* iterate(
  factor: ReadyFactor,
  b: Float64Array,
  { tolerance = DEFAULT_TOLERANCE, maxIterations = 500, transpose = false }: SolveFlags,
  show?: ShowProgress,
): Steps<Iterated> {
  const { matrix, complex, kind } = factor.properties;
  let solver: Iterated["solver"] = kind === "cholesky" ? "cg" : "gmres";
  const residuals: number[] = [];
  function onIteration({ residual }: { residual: number }): void {
    residuals.push(residual);
    show?.({ stage: "Iterating", fraction: convergedFraction(residual, tolerance) });
  }

  function* reach(target: number, guess?: Float64Array): Steps<IterativeSolution> {
    const limits = { tolerance: target, maxIterations: maxIterations - residuals.length, partial: true };
    const settings = { ...limits, complex, preconditioned: true, guess, onIteration };
    try {
      return yield* driveWithFactor(solveBy(solver === "cg" ? CG : GMRES, b, settings), factor, transpose);
    } catch (error) {
      if (!isBreakdown(error)) throw error;
      if (solver === "gmres") throw missed(factor, error.message, error);
      // A definite factor may stand for a matrix that is just indefinite, which CG finds out and GMRES bears.
      solver = "gmres";
      return yield* reach(target, guess);
    }
  }

  const first = yield* reach(tolerance);
  const { converged } = first;
  let { x, trueResidual } = first;
  let error = backwardError(matrix, x, b, { transpose });
  // A residual that is small in l2 may still peak at a few entries, which the backward error sees.
  for (let sequel = 0; converged && error > tolerance && sequel < MOST_SEQUELS; sequel++) {
    ({ x, trueResidual } = yield* reach((0.25 * trueResidual * tolerance) / error, x));
    error = backwardError(matrix, x, b, { transpose });
  }

  const iterations = residuals.length;
  const reached = `after ${counted(iterations, "iteration")} the residual is ${trueResidual.toExponential(1)}`;
  const found = `${reached} and the backward error ${error.toExponential(1)}, for a tolerance of ${tolerance.toExponential()}`;
  // A huge x has a small backward error however wrong it is, so an unfinished iteration must also have come far.
  if (!(error <= tolerance) || (!converged && trueResidual > Math.sqrt(tolerance)))
    throw missed(factor, found);
  if (!converged) warn(`the iteration stopped early: ${found}`);
  return { x, iterations, solver, residuals };
}
