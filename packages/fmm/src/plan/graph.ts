// The plan as a graph of tasks: sort the points into partitions, build their trees, and list who meets whom.
import { call, gather, type Ref, type Steps } from "@farfield/core/internal";
import type { Problem } from "../problem.js";
import { chooseRoot, type CostModel } from "./cost-model.js";
import { imageSlots } from "./images.js";
import { link, type Interactions } from "./interactions.js";
import {
  buildPartitions,
  exchangeHalos,
  surveySteps,
  type Exchange,
  type PlannedChunks,
} from "./partitions.js";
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
  readonly partitions: readonly PlannedPartition[];
  readonly targetSample: Float64Array;
}

/** `share` is the plan's fraction of the job's work. */
export function* planSteps(problem: Problem, model: CostModel, share: number): Steps<Plan> {
  const { kernel, dim, hasImages = false } = problem;
  const { leafSize, smallestSide, directLimit } = model;
  const surveyed = yield* surveySteps(problem, model.partitions, share);
  const { bounds, sample, count, targetSample } = surveyed;
  const root = hasImages
    ? { center: bounds.low.map(() => 0), size: 1 }
    : chooseRoot(bounds, sample, count, model);
  const partitioning = partitionSpace({ root, slots: imageSlots(dim, hasImages) }, sample, count, model);
  const { top, shares, neighbours } = partitioning;
  const built = buildPartitions(surveyed, partitioning, { leafSize, smallestSide }, share);

  const linked = neighbours.map((others, p) => {
    const outlines = others.map((other) => built.outlines[other % top.partitions]);
    const input = { kernel, directLimit, top, owners: [p, ...others], subtree: built.subtrees[p], outlines };
    return call(link, input, 0.4 * share * shares[p]);
  });
  const exchanges = exchangeHalos(top, built.subtrees, neighbours, (p, k) => linked[p].item("requests", k));
  const outcomes = yield* gather<unknown>([
    ...linked.map((partition) => partition.output("topRequest")),
    ...exchanges.map(({ isReady }) => isReady),
  ]);
  const topRequests = outcomes.slice(0, linked.length) as Int32Array[];

  return {
    top,
    demand: topDemand(top.owners.length, topRequests),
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
