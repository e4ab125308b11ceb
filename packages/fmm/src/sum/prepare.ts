// The two halves of every sum: choose its method and plan it, and then evaluate it for some strengths.
import type { Steps } from "@farfield/core/internal";
import { isGauss } from "@farfield/expansions/internal";
import { MAX_VECTORS } from "@farfield/simd";
import { applySteps } from "../apply/graph.js";
import { planGauss } from "../gauss/graph.js";
import { planBounded } from "../periodic/bounded-sum.js";
import { costModel } from "../plan/cost-model.js";
import { planSteps } from "../plan/graph.js";
import { planDirect } from "./direct.js";
import { createFields, fillFields } from "./fields.js";
import type { SumResult } from "./options.js";
import type { Evaluate, Problem } from "./problem.js";
import { layOut, type Vector } from "./strengths.js";

/** The plan's usual part of a sum that applies it once. */
export const PLAN_SHARE = 0.15;

export interface Prepared {
  readonly evaluate: Evaluate;
  /** The fraction of the job's work that is left. */
  readonly shareLeft: number;
}

function* prepareFree(problem: Problem, planShare: number): Steps<Prepared> {
  const model = costModel(problem);
  if (problem.method === "direct" || (problem.method === "auto" && model.prefersDirect)) {
    return { evaluate: planDirect(problem), shareLeft: 1 };
  }
  if (isGauss(problem.kernel)) {
    return {
      evaluate: yield* planGauss(problem, problem.kernel, model, planShare),
      shareLeft: 1 - planShare,
    };
  }
  const plan = yield* planSteps(problem, model, planShare);
  return {
    shareLeft: 1 - planShare,
    *evaluate(evaluation) {
      const order = yield* applySteps(problem, plan, evaluation);
      return { method: "fmm", order, leafSize: model.leafSize, partitions: plan.partitions.length };
    },
  };
}

/** Does all that depends on the positions alone. A plan, if one is needed, is `planShare` of the job's work. */
export function* prepare(problem: Problem, planShare: number): Steps<Prepared> {
  const { domain, sources, targets = sources } = problem;
  if (domain === undefined || sources.count * targets.count === 0)
    return yield* prepareFree(problem, planShare);
  function* plan(free: Problem): Steps<Evaluate> {
    return (yield* prepareFree(free, planShare)).evaluate;
  }
  return { evaluate: yield* planBounded(problem, domain, plan, planShare === 1), shareLeft: 1 - planShare };
}

/** Evaluates the vectors, as many at a time as the loops take, into arrays for the caller. */
export function* evaluateAll(
  problem: Problem,
  prepared: Prepared,
  vectors: readonly Vector[],
): Steps<SumResult[]> {
  const { widths } = problem;
  const { count } = problem.targets ?? problem.sources;
  const results: SumResult[] = [];
  // In a cell, each vector has its own net charge, which may ask for its own plan.
  const atOnce = problem.domain ? 1 : MAX_VECTORS;

  for (let done = 0; done < vectors.length; done += atOnce) {
    const batch = vectors.slice(done, done + atOnce);
    const outputs = batch.map(() => createFields(widths, count));
    const write = (first: number, rows: Float64Array): void => fillFields(widths, outputs, first, rows);
    const share = (prepared.shareLeft * batch.length) / vectors.length;
    const settings = yield* prepared.evaluate({ ...layOut(batch, problem), write, share });
    results.push(...outputs.map((fields) => ({ ...fields, settings })));
  }
  return results;
}
