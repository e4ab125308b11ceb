import { FarfieldError } from "@farfield/core";
import { invalidArgument, type Steps } from "@farfield/core/internal";
import { transposed } from "@farfield/linalg/internal";
import type { Elimination, Method, Problem } from "../factor/method.js";
import type { FactorizeOptions, FactorKind } from "../options.js";
import { inversePermutation, pick } from "../ordering/graph.js";
import { checkOrdering, checkPattern, PlannedAnalysis, planPattern, type PatternPlan } from "./analysis.js";
import { notPositiveDefinite } from "./eliminator.js";
import { eliminationSteps } from "./graph.js";
import { memoryOf } from "./memory.js";
import type { RowMatching } from "./row-matching.js";
import { diagonalScales, equilibrate, isBounded, type Scales } from "./scaling.js";

/** Between the 0.01 of MUMPS, which delays fewer pivots, and the 0.1 of UMFPACK, which refines less. */
const PIVOT_THRESHOLD = 0.05;

export function chooseKind(
  { matrix, algebra, kind }: Problem,
  matching?: RowMatching,
): { kind: FactorKind; scales: Scales } {
  const ones = (): Float64Array => new Float64Array(matrix.rows).fill(1);
  if (algebra.symmetry === "general") {
    const { rows = ones(), columns = ones() } = matching?.scales ?? {};
    return { kind: "lu", scales: equilibrate(matrix, { rows: rows.slice(), columns: columns.slice() }) };
  }
  if (kind !== "ldl" && algebra.symmetry === (algebra.complex ? "hermitian" : "symmetric")) {
    const scales = diagonalScales(matrix);
    if (typeof scales === "number") {
      if (kind === "cholesky") throw notPositiveDefinite(scales);
    } else if (kind === "cholesky" || isBounded(matrix, scales)) {
      return { kind: "cholesky", scales: { rows: scales, columns: scales } };
    }
  }
  const scales = ones();
  return { kind: "ldl", scales: equilibrate(matrix, { rows: scales, columns: scales }) };
}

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

/** An order that was made for rows in other places is of no use to a symmetric factorization. */
function movesRows({ matching }: PatternPlan): boolean {
  return matching?.rowOf.some((row, column) => row !== column) ?? false;
}

function checkAnalysis(plan: PatternPlan, problem: Problem, options: FactorizeOptions): void {
  const clash = (["ordering", "coordinates", "dim", "partitions"] as const).find(
    (key) => options[key] !== undefined,
  );
  if (clash)
    throw new FarfieldError("INVALID_ARGUMENT", `${clash} is given beside analysis; give it to analyze`);
  checkPattern(plan, problem.matrix);
  if (problem.algebra.symmetry !== "general" && movesRows(plan)) {
    throw invalidArgument("kind", problem.kind, '"lu", since the analysis is of an unsymmetric matrix');
  }
}

export const multifrontal: Method = {
  keys: ["ordering", "analysis", "memoryLimit", "pivotThreshold"],
  exact: true,
  impliedKind({ analysis }) {
    if (analysis === undefined) return "auto";
    const plan = PlannedAnalysis.planOf(analysis);
    return movesRows(plan) ? "lu" : plan.kind;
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
