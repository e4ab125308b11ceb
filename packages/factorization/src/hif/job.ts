// Algorithms 4.1 and 4.2 of Ho and Ying (2016). The groups of each round follow from the skeletons of the last.
import { gather, type Call, type Steps } from "@farfield/core/internal";
import type { Rules } from "../compression/workshop.js";
import type { Part } from "../factor/method.js";
import type { DissectionTree } from "../ordering/dissection-tree.js";
import type { ActiveUnknowns } from "./active.js";
import type { Levels, Step } from "./levels.js";
import type { Entries } from "./merge.js";
import { partsAt } from "./parts.js";
import { callRound, type Legacy, type RoundCalls } from "./round.js";
import { routeGroups } from "./routes.js";
import type { Accuracy } from "./skeleton.js";
import type { Made, Report } from "./tasks.js";

export interface Plan {
  readonly tree: DissectionTree;
  readonly entries: Entries;
  readonly rules: Rules;
  readonly accuracy: Accuracy;
  readonly levels: Levels;
  readonly partDepth: number;
}

export interface Result {
  readonly stages: Part[][];
  /** How many unknowns were still active when the cells of the last level merged. */
  topSkeleton: number;
  /** How many were eliminated as redundant. */
  skeletonized: number;
  /** An unknown that shows the matrix not to be definite, or -1. */
  notPositive: number;
  /** Whether Cholesky first gave way after an edge was skeletonized, so that the matrix itself may be definite. */
  lostDefiniteness: boolean;
}

function* runRound({
  merges,
  skeletonizations,
}: RoundCalls): Steps<Record<"merged" | "skeletonized", Report[]>> {
  // Part by part, so that on one thread the panels are used soon after they are cut.
  const calls = merges.flatMap((merge, part) => [merge, skeletonizations[part]]);
  const reports = yield* gather(calls.map((one) => one.output("report")));
  return {
    merged: reports.filter((_, k) => k % 2 === 0),
    skeletonized: reports.filter((_, k) => k % 2 === 1),
  };
}

/** The parts that have eliminated something. */
function stageOf(calls: readonly Call<Made>[], reports: readonly Report[]): Part[] {
  const parts = calls.map((one, part) => ({ blocks: one.output("blocks"), summary: reports[part].summary }));
  return parts.filter(({ summary }) => summary.eliminated > 0);
}

/** A copy, since a task that is run again must see what it saw before. */
function reweighted(old: Float64Array, reports: readonly Report[]): Float64Array {
  const result = old.slice();
  for (const { skeleton, weights } of reports.flatMap(({ outcomes }) => outcomes)) {
    weights?.forEach((weight, k) => (result[skeleton[k]] = weight));
  }
  return result;
}

/** Each step merges the cells up to its depth and skeletonizes their faces or edges. The root comes last. */
export function* eliminateLevels(plan: Plan, active: ActiveUnknowns): Steps<Result> {
  const { tree, rules, accuracy, levels, partDepth } = plan;
  const steps: Step[] = [...levels.steps, { depth: 0, kind: "faces" }];
  const allParts = steps.map(({ depth }) => partsAt(tree, Math.min(depth, partDepth)));
  const result: Result = {
    stages: [],
    topSkeleton: 0,
    skeletonized: 0,
    notPositive: -1,
    lostDefiniteness: false,
  };
  let legacies: readonly Legacy[] = [];
  const hasEdges = steps.some(({ kind }) => kind === "edges");
  let weights: Float64Array | null = hasEdges ? new Float64Array(rules.size).fill(1) : null;
  let isDefinite = rules.pivoting === "cholesky";
  let keepsDefiniteness = true;

  for (const [index, { depth, kind }] of steps.entries()) {
    const [parts, nextParts = parts] = allParts.slice(index);
    if (depth === 0) result.topSkeleton = active.count;
    const source =
      index === 0 ? { from: Infinity, entries: plan.entries } : { from: active.depth, entries: null };
    const ascent = { tree, ...source, to: depth, pivots: active.merge(depth) };
    const routes = routeGroups(active[kind](levels.leastGroup), parts, nextParts);
    const isFace = kind === "faces";
    const round = {
      rules,
      accuracy,
      isFace,
      weights,
      ascent,
      parts,
      nextParts,
      routes,
      share: 1 / steps.length,
    };
    const calls = callRound(round, legacies);
    const { merged, skeletonized } = yield* runRound(calls);
    legacies = calls.legacies;

    result.stages.push(stageOf(calls.merges, merged), stageOf(calls.skeletonizations, skeletonized));
    const failure = [...merged, ...skeletonized].find(
      ({ summary, notPositive }) => summary.hasLdl || notPositive >= 0,
    );
    if (isDefinite && failure) {
      isDefinite = false;
      result.lostDefiniteness = !keepsDefiniteness;
      if (keepsDefiniteness) result.notPositive = failure.notPositive;
      if (keepsDefiniteness && !rules.fallsBack) break;
    }
    weights &&= reweighted(weights, skeletonized);
    skeletonized.forEach(({ outcomes, summary }, part) => {
      outcomes.forEach((outcome, k) => active.record(routes.groups[part][k], outcome));
      result.skeletonized += summary.eliminated;
      keepsDefiniteness &&= isFace || summary.eliminated === 0;
    });
  }
  return { ...result, stages: result.stages.filter((stage) => stage.length > 0) };
}
