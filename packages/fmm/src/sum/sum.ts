import type { Job } from "@farfield/core";
import {
  checkOptions,
  InlineSession,
  rowsOf,
  runInline,
  toPoints,
  type Numbers,
  type RowSource,
} from "@farfield/core/internal";
import { whyInline } from "@farfield/expansions/internal";
import { toCoordinates } from "@farfield/tree/internal";
import {
  checkSumOptions,
  METHOD_KEYS,
  SMALLEST_EPS,
  type ManyStrengths,
  type PlanOptions,
  type Strengths,
  type SumResult,
} from "./options.js";
import { evaluateAll, PLAN_SHARE, prepare } from "./prepare.js";
import type { Problem } from "./problem.js";
import { checkStrengths } from "./strengths.js";

const PLAN_KEYS = [...METHOD_KEYS, "sources", "targets"];
const STRENGTH_KEYS = ["charges", "dipoles"];
const SUM_KEYS = [...PLAN_KEYS, ...STRENGTH_KEYS];
const DIRECT_KEYS = SUM_KEYS.filter((key) => key !== "eps" && key !== "method");

export type SumOptions = PlanOptions & Strengths;
export type ManySumOptions = PlanOptions & ManyStrengths;

/** `toArray` gives the array to keep for each set of points. By default the tasks check the coordinates. */
export function checkProblem(options: PlanOptions, toArray = toPoints): Problem {
  const method = checkSumOptions(options);
  const rows = (name: string, points: Numbers): RowSource =>
    rowsOf(toArray(name, points, method.dim), method.dim);
  return {
    ...method,
    sources: rows("sources", options.sources),
    targets: options.targets === undefined ? undefined : rows("targets", options.targets),
  };
}

/** `sum` as a job, for `threads()` or `cluster()`. The arrays must stay as they are until its run ends. */
export function sumJob(options: SumOptions): Job<SumResult>;
export function sumJob(options: ManySumOptions): Job<SumResult[]>;
export function sumJob(options: SumOptions | ManySumOptions): Job<SumResult | SumResult[]> {
  checkOptions("options", options, SUM_KEYS);
  const problem = checkProblem(options);
  const { vectors, isList } = checkStrengths(options, problem, problem.sources.count);
  return {
    name: "sum",
    whyInline: whyInline(problem.kernel),
    *steps() {
      const prepared = yield* prepare(problem, PLAN_SHARE / vectors.length);
      const results = yield* evaluateAll(problem, prepared, vectors);
      return isList ? results : results[0];
    },
  };
}

/**
 * u(x_i) = Σ_j q_j G(x_i, y_j) + p_j·∇_y G(x_i, y_j) and its derivatives, at every target, in time linear in the
 * number of points (Cheng, Greengard and Rokhlin 1999). A list of vectors of strengths gives a list of results.
 */
export function sum(options: SumOptions): SumResult;
export function sum(options: ManySumOptions): SumResult[];
export function sum(options: SumOptions | ManySumOptions): SumResult | SumResult[] {
  return runInline(sumJob(options as SumOptions));
}

/** The same sum pair by pair, to the last digits, in time proportional to sources times targets. */
export function directSum(options: Omit<SumOptions, "eps" | "method">): SumResult;
export function directSum(options: Omit<ManySumOptions, "eps" | "method">): SumResult[];
export function directSum(options: SumOptions | ManySumOptions): SumResult | SumResult[] {
  checkOptions("options", options, DIRECT_KEYS);
  return sum({ ...options, method: "direct", eps: SMALLEST_EPS } as SumOptions);
}

/**
 * A plan whose `apply` makes a job. A pool's `open` turns it into one whose `apply` runs that job.
 * The strengths must stay as they are until that run ends.
 */
export interface SumPlanJobs {
  apply(strengths: ManyStrengths): Job<SumResult[]>;
  apply(strengths: Strengths): Job<SumResult>;
}

/** `planSum` as a job, for a pool's `open`. */
export function planSumJob(options: PlanOptions): Job<SumPlanJobs> {
  checkOptions("options", options, PLAN_KEYS);
  // A plan outlives this call, and the caller is free to reuse its arrays.
  const problem = checkProblem(
    options,
    (name, points, dim) => new Float64Array(toCoordinates(name, points, dim)),
  );
  return {
    name: "planSum",
    whyInline: whyInline(problem.kernel),
    *steps() {
      const { evaluate } = yield* prepare(problem, 1);
      function apply(strengths: Strengths | ManyStrengths): Job<SumResult | SumResult[]> {
        checkOptions("strengths", strengths, STRENGTH_KEYS);
        const { vectors, isList } = checkStrengths(strengths, problem, problem.sources.count);
        return {
          name: "applySum",
          *steps() {
            const results = yield* evaluateAll(problem, { evaluate, shareLeft: 1 }, vectors);
            return isList ? results : results[0];
          },
        };
      }
      return { apply } as SumPlanJobs;
    },
  };
}

export interface SumPlan {
  apply(strengths: Strengths): SumResult;
  apply(strengths: ManyStrengths): SumResult[];
}

/** Builds the tree and its lists once, for any number of sums over the same points. */
export function planSum(options: PlanOptions): SumPlan {
  const session = new InlineSession();
  const plan = session.run(planSumJob(options));
  return { apply: (strengths: Strengths) => session.run(plan.apply(strengths)) } as SumPlan;
}
