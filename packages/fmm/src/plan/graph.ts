// The plan as a graph of tasks: sort the points into partitions, build their trees, and list who meets whom.
import { call, gather, type Ref, type Steps } from "@farfield/core/internal";
import type { Problem } from "../sum/problem.js";
import type { CostModel } from "./cost-model.js";
import { imageSlots } from "./images.js";
import { link, type Interactions, type Needs } from "./interactions.js";
import { FIRST_FAR_LEVEL, levelsOf } from "./levels.js";
import {
  buildPartitions,
  exchangeHalos,
  surveySteps,
  type Exchange,
  type PlannedChunks,
} from "./partitions.js";
import { chooseRoot } from "./sampled-work.js";
import type { Subtree } from "./subtree.js";
import { topDemand, type TopDemand } from "./top-demand.js";
import { partitionSpace, type TopTree } from "./top-tree.js";

export interface PlannedPartition extends Exchange {
  /** Its fraction of the work. */
  readonly share: number;
  readonly subtree: Ref<Subtree>;
  readonly interactions: Ref<Interactions>;
}

/** Handles on all that depends on the positions alone. */
export interface Plan extends PlannedChunks {
  readonly top: TopTree;
  readonly demand: TopDemand;
  /** No list uses the expansions of a level above this one. */
  readonly coarsest: number;
  readonly partitions: readonly PlannedPartition[];
  readonly targetSample: Float64Array;
}

function everyOther(count: number): number[][] {
  const all = Array.from({ length: count }, (_, p) => p);
  return all.map((p) => all.toSpliced(p, 1));
}

/** `share` is the plan's fraction of the job's work. */
export function* planSteps(problem: Problem, model: CostModel, share: number): Steps<Plan> {
  const { kernel, dim, hasImages = false } = problem;
  const { leafSize, smallestSide } = model;
  const surveyed = yield* surveySteps(problem, model.partitions, share);
  const { bounds, sample, count, targetSample } = surveyed;
  const root = hasImages
    ? { center: bounds.low.map(() => 0), size: 1 }
    : chooseRoot(bounds, sample, count, model);
  const partitioning = partitionSpace({ root, slots: imageSlots(dim, hasImages) }, sample, count, model);
  const { top, sharedTop, shares } = partitioning;
  problem.onPartition?.({ ...top, sample, isUnitCell: hasImages });
  const { leafSizes, directLimits, firstExpanded } = levelsOf(model, dim, root.size);
  // Where lists V are met directly, a partition needs sources from afar.
  const neighbours = firstExpanded > FIRST_FAR_LEVEL ? everyOther(top.partitions) : partitioning.neighbours;
  const built = buildPartitions(surveyed, partitioning, { leafSize, leafSizes, smallestSide }, share);

  const linked = neighbours.map((others, p) => {
    const outlines = others.map((other) => built.outlines[other % top.partitions]);
    const input = { kernel, top: sharedTop, owners: [p, ...others], subtree: built.subtrees[p], outlines };
    return call(link, { ...input, directLimits, firstExpanded }, 0.4 * share * shares[p]);
  });
  const exchanges = exchangeHalos(top, built.subtrees, neighbours, (p, k) => linked[p].item("requests", k));
  const outcomes = yield* gather<unknown>([
    ...linked.map((partition) => partition.output("needs")),
    ...exchanges.map(({ isReady }) => isReady),
  ]);
  const needs = outcomes.slice(0, linked.length) as Needs[];
  const topRequests = needs.map(({ topRequest }) => topRequest);

  return {
    top,
    demand: topDemand(top.tree.level, topRequests),
    coarsest: Math.min(...needs.map(({ coarsest }) => coarsest)),
    sourceChunks: built.sourceChunks,
    targetChunks: built.targetChunks,
    targetSample,
    partitions: exchanges.map((exchange, p) => ({
      ...exchange,
      share: shares[p],
      subtree: built.subtrees[p],
      interactions: linked[p].output("interactions"),
    })),
  };
}
