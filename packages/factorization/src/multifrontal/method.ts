import { FarfieldError } from "@farfield/core";
import { invalidArgument, type Steps } from "@farfield/core/internal";
import { transposed } from "@farfield/linalg/internal";
import type { Elimination, Method, Problem } from "../factor/method.js";
import { inversePermutation, pick } from "../indices.js";
import type { FactorizeOptions } from "../options.js";
import { chooseKind } from "../scaling/kind.js";
import { movesRows } from "../scaling/row-matching.js";
import { checkOrdering, checkPattern, PlannedAnalysis, planPattern, type PatternPlan } from "./analysis.js";
import { eliminationSteps } from "./job.js";
import { memoryOf } from "./memory.js";

/** Between the 0.01 of MUMPS, which delays fewer pivots, and the 0.1 of UMFPACK, which refines less. */
const PIVOT_THRESHOLD = 0.05;

function checkMemory(plan: PatternPlan, problem: Problem, limit: number): void {
  const { peakBytes } = memoryOf(plan, problem);
  if (peakBytes <= limit) return;
  const amount = (bytes: number): string => `${bytes} bytes (${Number((bytes / 1e6).toPrecision(3))} MB)`;
  throw new FarfieldError(
    "TOO_LARGE",
    `factoring needs ${amount(peakBytes)}, and the memory limit is ${amount(limit)}`,
  );
}

function* factorSteps(problem: Problem, plan: PatternPlan, threshold: number): Steps<Elimination> {
  const { matrix, algebra } = problem;
  const { order, position, size } = plan.symbolic;
  const { kind, scales } = chooseKind(problem, plan.matching);
  const columns = { order, position, scales: scales.columns };
  let rows = columns;
  if (kind === "lu") {
    const rowOrder = plan.matching ? pick(plan.matching.rowOf, order) : order;
    rows = { order: rowOrder, position: inversePermutation(rowOrder), scales: scales.rows };
  }
  const arranged = { matrix, transposed: kind === "lu" ? transposed(matrix) : undefined, rows, columns };
  const pivoting = { kind, fallsBack: problem.kind === "auto", threshold };
  const setting = { size, algebra, pivoting, stripWidth: plan.layout.stripWidth };
  return { stages: yield* eliminationSteps(plan, arranged, setting), details: {}, rows, columns };
}

function checkAnalysis(plan: PatternPlan, problem: Problem, options: FactorizeOptions): void {
  const clash = (["ordering", "coordinates", "dim", "partitions"] as const).find(
    (key) => options[key] !== undefined,
  );
  if (clash)
    throw new FarfieldError("INVALID_ARGUMENT", `${clash} is given beside analysis; give it to analyze`);
  checkPattern(plan, problem.matrix);
  // An order that was made for rows in other places is of no use to a symmetric factorization.
  if (problem.algebra.symmetry !== "general" && movesRows(plan.matching)) {
    throw invalidArgument("kind", problem.kind, '"lu", since the analysis is of an unsymmetric matrix');
  }
}

/**
 * The multifrontal method (Duff and Reid 1983). The matrix is scaled, and an unsymmetric one has its rows matched and is
 * ordered on the pattern of A + Aᵀ. A column with no stable pivot is delayed to the next strip, or to the parent.
 * Cholesky is tried strip by strip, so an indefinite matrix is never factored twice. Tasks are subtrees, and single
 * strips of the large fronts above them (layout.ts).
 */
export const multifrontal: Method = {
  keys: ["ordering", "analysis", "memoryLimit", "pivotThreshold"],
  exact: true,
  impliedKind({ analysis }) {
    if (analysis === undefined) return "auto";
    const plan = PlannedAnalysis.planOf(analysis);
    return movesRows(plan.matching) ? "lu" : plan.kind;
  },
  prepare(problem, options) {
    const { analysis, memoryLimit = Infinity, pivotThreshold = PIVOT_THRESHOLD } = options;
    if (typeof memoryLimit !== "number" || !(memoryLimit > 0)) {
      throw invalidArgument("memoryLimit", memoryLimit, "a positive number of bytes");
    }
    if (typeof pivotThreshold !== "number" || !(pivotThreshold > 0 && pivotThreshold <= 0.5)) {
      throw invalidArgument("pivotThreshold", pivotThreshold, "a number above 0 and up to 0.5");
    }
    const ordering = checkOrdering(options);
    const given = analysis === undefined ? undefined : PlannedAnalysis.planOf(analysis);
    if (given) checkAnalysis(given, problem, options);
    return () => {
      const plan = given ?? planPattern(problem, ordering);
      if (memoryLimit < Infinity) checkMemory(plan, problem, memoryLimit);
      return factorSteps(problem, plan, pivotThreshold);
    };
  },
};
