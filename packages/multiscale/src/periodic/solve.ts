import { FarfieldError, type Numbers } from "@farfield/core";
import { multiplyBy, norm2, scaleBy } from "@farfield/linalg/internal";
import { adapt, type Adapted } from "./adapt.js";
import { gridValues, pointValues } from "./evaluate.js";
import { coefficientsIn, expansionOn } from "./storage/mask.js";
import { preconditionerOn, surveyMedium, type Medium } from "./medium.js";
import { checkProblem, toFractions, type PeriodicOptions, type Problem } from "./problem.js";
import { resonance } from "./schur.js";
import { expandSource } from "./source.js";

export interface PeriodicSolution {
  /** u at points given row by row, which may lie in any period. */
  readonly evaluate: (points: Numbers) => Float64Array;
  /** u on the whole grid, where the last axis varies fastest. Only this takes memory in proportion to the grid. */
  readonly toGrid: () => Float64Array;
  /** The coefficients in the mask. */
  readonly coefficientCount: number;
  /** Of conjugate gradients, on all the masks. */
  readonly iterations: number;
  /** ‖P(f - Au)‖ / ‖Pf‖, over the mask and its surroundings. */
  readonly residual: number;
  /** False only with the option `partial`. */
  readonly converged: boolean;
  /** The share of u's energy norm in the finest details. The grid's own error is usually well below it. */
  readonly finestShare: number;
}

function checkOutcome(problem: Problem, medium: Medium, { solution, residual, iterations }: Adapted): void {
  const { eps, maxIterations } = problem;
  const isIndefinite = medium.leastPotential < 0;
  if (isIndefinite && eps * norm2(solution.values) > 1) throw resonance(problem);
  if (residual <= eps || problem.partial) return;
  const reached = `solvePeriodic reached a residual of ${residual.toExponential(1)} in ${iterations} iterations`;
  const cause = iterations >= maxIterations ? "Raise maxIterations" : "Rounding holds it there, so raise eps";
  const doubt = isIndefinite ? ", and check that the potential is not at a resonance" : "";
  throw new FarfieldError("NOT_CONVERGED", `${reached}; expected ${eps}. ${cause}${doubt}`);
}

/**
 * Solves -∇·(a∇u) + Vu = f in a periodic box, by conjugate gradients on the significant wavelet coefficients alone
 * (Averbuch, Beylkin, Coifman, Fischer and Israeli 2008). Storage and work are in proportion to their number. A wavelet
 * with M vanishing moments gives the grid the order 2M - 2. Where V = 0, u has the mean 0.
 */
export function solvePeriodic(options: PeriodicOptions): PeriodicSolution {
  const problem = checkProblem(options);
  const medium = surveyMedium(problem);
  const source = expandSource(problem, medium);
  const adapted = adapt(problem, medium, source.expansion);
  checkOutcome(problem, medium, adapted);

  const { solution: v, residual, iterations } = adapted;
  const u = expansionOn(v.mask, multiplyBy(preconditionerOn(problem, medium, v.mask), v.values));
  scaleBy(u.values, source.scale);
  return {
    evaluate: (points) => pointValues(problem, u, toFractions("points", points, problem)),
    toGrid: () => gridValues(problem, u),
    coefficientCount: coefficientsIn(u.mask),
    iterations,
    residual,
    converged: residual <= problem.eps,
    finestShare: norm2(v.levels[v.levels.length - 1].values) / (norm2(v.values) || 1),
  };
}
