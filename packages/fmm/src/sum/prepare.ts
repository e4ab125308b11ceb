import type { Steps, Task } from "@farfield/core/internal";
import { isGauss } from "@farfield/expansions/internal";
import { applySteps } from "../apply/graph.js";
import { combine, merge } from "../apply/merge.js";
import { downward, lattice, tabulate, upward } from "../apply/pass-tasks.js";
import { collect, deal, load } from "../apply/transport.js";
import { planBounded } from "../periodic/bounded-sum.js";
import { directTasks, planDirect } from "./direct.js";
import { gaussTasks, planGauss } from "../gauss/graph.js";
import { lineTasks } from "../line/job.js";
import { scatter, survey } from "../plan/chunks.js";
import { costModel } from "../plan/cost-model.js";
import { planSteps } from "../plan/graph.js";
import { offer, settle } from "../plan/halo.js";
import { link } from "../plan/interactions.js";
import { build } from "../plan/subtree.js";
import type { Evaluate, Problem } from "./problem.js";

/** Every task that a sum may call, for the registry of a worker. */
export const fmmTasks: readonly Task[] = [
  ...[survey, scatter, build, link, offer, settle],
  ...[deal, load, tabulate, upward, combine, merge, lattice, downward, collect],
  ...directTasks,
  ...gaussTasks,
  ...lineTasks,
];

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

/** The plan's usual part of a sum that applies it once. */
export const PLAN_SHARE = 0.15;
