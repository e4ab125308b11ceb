import { FarfieldError } from "@farfield/core";
import { checkChoice, checkOptions, invalidArgument } from "@farfield/core/internal";
import type { SparseMatrix } from "@farfield/linalg";
import { sidesOf } from "../factor/algebra.js";
import type { Problem } from "../factor/method.js";
import type { Analysis, AnalyzeOptions, FactorizeOptions } from "../options.js";
import { graphOfPattern } from "../ordering/graph.js";
import { orderGraph, type OrderingMethod } from "../ordering/order.js";
import { checkProblem, PROBLEM_KEYS } from "../problem.js";
import { arrangeRows, matchedRowIndices, type RowMatching } from "../scaling/row-matching.js";
import { symbolicAnalysis } from "../symbolic/analysis.js";
import type { Plan } from "./job.js";
import { layOut, STRIP_WIDTH } from "./layout.js";
import { memoryOf } from "./memory.js";

export interface PatternPlan extends Plan {
  readonly pattern: Pick<SparseMatrix, "columnStarts" | "rowIndices">;
  readonly kind: Problem["kind"];
  /** Only if the matrix was unsymmetric. */
  readonly matching: RowMatching | undefined;
}

export function checkOrdering({ ordering = "auto" }: AnalyzeOptions): OrderingMethod {
  return checkChoice("ordering", ordering, ["auto", "dissection", "minimum-degree", "natural"]);
}

export function planPattern(problem: Problem, method: OrderingMethod, stripWidth = STRIP_WIDTH): PatternPlan {
  const { matrix, algebra, kind, coordinates, partitions } = problem;
  const { columnStarts, rowIndices } = matrix;
  const matching = algebra.symmetry === "general" ? arrangeRows(matrix) : undefined;
  const graph = graphOfPattern(matrix.rows, columnStarts, matchedRowIndices(matrix, matching));
  const symbolic = symbolicAnalysis(graph, orderGraph(graph, { method, coordinates }));
  const layout = layOut(symbolic, { partitions, stripWidth });
  return { symbolic, layout, pattern: { columnStarts, rowIndices }, kind, matching };
}

/** What `analyze` returns. The plan is no part of its interface. */
export class PlannedAnalysis implements Analysis {
  readonly size: number;
  readonly permutation: Int32Array;
  readonly factorEntries: number;
  readonly flops: number;
  readonly factorBytes: number;
  readonly peakBytes: number;
  readonly #plan: PatternPlan;

  constructor(plan: PatternPlan, problem: Problem) {
    const { size, order, storedEntries, storedFlops } = plan.symbolic;
    const sides = sidesOf(problem.algebra);
    this.#plan = plan;
    this.size = size;
    this.permutation = order.slice();
    this.factorEntries = sides * (storedEntries - size) + size;
    this.flops = sides * (problem.algebra.complex ? 4 : 1) * storedFlops;
    ({ factorBytes: this.factorBytes, peakBytes: this.peakBytes } = memoryOf(plan, problem));
  }

  static planOf(analysis: unknown): PatternPlan {
    if (analysis instanceof PlannedAnalysis) return analysis.#plan;
    throw invalidArgument("analysis", analysis, "what analyze returned");
  }
}

function firstDifference(a: Int32Array, b: Int32Array): number {
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return i;
  return -1;
}

export function checkPattern(
  { pattern }: PatternPlan,
  { rows, columnStarts, rowIndices }: SparseMatrix,
): void {
  const size = pattern.columnStarts.length - 1;
  if (size !== rows) throw invalidArgument("the size of matrix", rows, `${size}, as in the analysis`);
  const entry = firstDifference(rowIndices, pattern.rowIndices);
  if (entry < 0 && firstDifference(columnStarts, pattern.columnStarts) < 0) return;
  const column = columnStarts.findIndex(
    (start, j) => start !== pattern.columnStarts[j] || (entry >= 0 && start > entry),
  );
  const advice = "keep explicit zeros where entries vanish, or analyze it anew";
  const problem = `column ${column - 1} (from 0) of matrix has another pattern than in the analysis`;
  throw new FarfieldError("INVALID_ARGUMENT", `${problem}; ${advice}`);
}

/**
 * Orders a matrix, and says what factoring it will take before any of that is allocated. The result serves `factorize`
 * for every matrix with the same stored entries. An unsymmetric matrix's values also choose the order of its rows.
 */
export function analyze(matrix: SparseMatrix, options: AnalyzeOptions = {}): Analysis {
  return analyzeInStrips(matrix, options, STRIP_WIDTH);
}

/** Narrow strips take a small matrix down all the paths of a large one. */
export function analyzeInStrips(matrix: SparseMatrix, options: AnalyzeOptions, stripWidth: number): Analysis {
  if ((options as FactorizeOptions | null)?.method === "hif") {
    const reason = "its ranks, and so its memory, are known only as it goes; call factorize directly";
    throw new FarfieldError("INVALID_ARGUMENT", `the method "hif" has no analysis: ${reason}`);
  }
  checkOptions("options", options, [...PROBLEM_KEYS, "ordering"]);
  const problem = checkProblem(matrix, options, { borrowsValues: true });
  return new PlannedAnalysis(planPattern(problem, checkOrdering(options), stripWidth), problem);
}
