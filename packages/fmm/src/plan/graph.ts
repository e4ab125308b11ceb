// The plan as a graph of tasks: sort the points into partitions, build their trees, and list who meets whom.
import { call, gather, join, type Call, type Ref, type RowSource, type Steps } from "@farfield/core/internal";
import { joinBounds } from "@farfield/tree/internal";
import { CHUNK_POINTS, chunksOf, supplyChunk, type Chunk, type Problem } from "../problem.js";

import { scatter, survey, type Route, type Survey } from "./chunks.js";
import { chooseRoot, type CostModel } from "./cost-model.js";
import { offer, settle, type Request } from "./halo.js";
import { imageSlots } from "./images.js";
import { link, type Interactions } from "./interactions.js";
import { build, type Subtree } from "./subtree.js";
import { topDemand, type TopDemand } from "./top-demand.js";
import { partitionSpace, slotOf, type TopTree } from "./top-tree.js";

/** Every chunk sends a slice to every partition, so their number is held down. */
const MOST_CHUNKS = 64;
/** Enough to balance the partitions' points to about 5%. */
const SAMPLES_FOR_A_PARTITION = 512;

/** The least sample of the targets, on which the order is tried. */
const TARGETS_TO_TRY = 1024;

export interface PlannedChunk extends Chunk {
  readonly route: Ref<Route>;
}

export interface PlannedPartition {
  /** Its fraction of the work. */
  readonly share: number;
  readonly subtree: Ref<Subtree>;
  readonly interactions: Ref<Interactions>;
  readonly haloPositions: Ref<Float64Array>;
  /** What others asked of it. */
  readonly requests: Ref<readonly Request[]>;

  /** Each partition that it asked, and which of that one's requests is its own. */
  readonly suppliers: readonly { readonly partition: number; readonly request: number }[];
}

/** Handles on all that depends on the positions alone. */
export interface Plan {
  readonly top: TopTree;
  readonly demand: TopDemand;
  readonly sourceChunks: readonly PlannedChunk[];
  readonly targetChunks: readonly PlannedChunk[];
  readonly partitions: readonly PlannedPartition[];
  readonly targetSample: Float64Array;
}

interface SurveyedChunk extends Chunk {
  readonly surveyed: Call<{ points: Float64Array; survey: Survey }>;
}

/** `share` is the plan's fraction of the job's work. */
export function* planSteps(problem: Problem, model: CostModel, share: number): Steps<Plan> {
  const { kernel, dim, sources, targets, hasImages = false } = problem;
  const count = sources.count + (targets?.count ?? 0);
  const shareOf = (chunk: Chunk): number => (share * chunk.count) / Math.max(count, 1);
  const sampleRate = (Math.max(2, model.partitions) * SAMPLES_FOR_A_PARTITION) / Math.max(count, 1);

  function surveyAll(name: string, rows: RowSource): SurveyedChunk[] {
    const wanted = Math.min(MOST_CHUNKS, Math.max(model.partitions, rows.count / CHUNK_POINTS));
    return chunksOf(rows.count, wanted).map((chunk) => {
      const sampleSize = Math.ceil(Math.max(sampleRate * chunk.count, TARGETS_TO_TRY / wanted));
      const input = { name, dim, first: chunk.first, points: supplyChunk(rows, chunk), sampleSize };
      return { ...chunk, surveyed: call(survey, input, 0.05 * shareOf(chunk)) };
    });
  }
  const sourceChunks = surveyAll("sources", sources);
  const chunks = [...sourceChunks, ...(targets ? surveyAll("targets", targets) : [])];
  const surveys = yield* gather(chunks.map(({ surveyed }) => surveyed.output("survey")));

  const occupied = surveys.filter(({ sample }) => sample.length > 0);
  const bounds = joinBounds((occupied.length > 0 ? occupied : surveys).map((found) => found.bounds));
  const samples = surveys.map((found) => found.sample);
  const sample = join(samples);
  const root = hasImages
    ? { center: bounds.low.map(() => 0), size: 1 }
    : chooseRoot(bounds, sample, count, model);
  const { top, shares, neighbours } = partitionSpace(
    { root, slots: imageSlots(dim, hasImages) },
    sample,
    count,
    model,
  );

  const scattered = chunks.map((chunk, c) =>
    call(
      scatter,
      { points: chunk.surveyed.output("points"), bounds: surveys[c].bounds, top },
      0.15 * shareOf(chunk),
    ),
  );
  const built = shares.map((part, p) => {
    const slices = scattered.map((chunk) => chunk.item("slices", p));
    const points = {
      sources: slices.slice(0, sourceChunks.length),
      targets: slices.slice(sourceChunks.length),
    };
    const { leafSize, smallestSide } = model;
    return call(build, { top, leafSize, smallestSide, ...points }, 0.4 * share * part);
  });
  const subtrees = built.map((partition) => partition.output("subtree"));
  const linked = neighbours.map((others, p) => {
    const outlines = others.map((other) => built[other % top.partitions].output("outline"));
    const input = {
      kernel,
      directLimit: model.directLimit,
      top,
      owners: [p, ...others],
      subtree: subtrees[p],
      outlines,
    };
    return call(link, input, 0.4 * share * shares[p]);
  });

  const asked = shares.map((): Ref<Request>[] => []);
  const suppliers = neighbours.map((others, p) =>
    others.map((other, k) => {
      const partition = other % top.partitions;
      return { partition, request: asked[partition].push(linked[p].item("requests", k)) - 1 };
    }),
  );
  const offered = asked.map((requests, p) => call(offer, { subtree: subtrees[p], requests }));
  const settled = suppliers.map((own, p) => {
    const positions = own.map(({ partition, request }) => offered[partition].item("positions", request));
    const slots = neighbours[p].map((other) => slotOf(top, other));
    return call(settle, { subtree: subtrees[p], positions, slots });
  });
  const outcomes = yield* gather<unknown>([
    ...linked.map((partition) => partition.output("topRequest")),
    ...settled.map((partition) => partition.output("isReady")),
  ]);
  const topRequests = outcomes.slice(0, linked.length) as Int32Array[];

  const planned = chunks.map(({ first, count }, c) => ({
    first,
    count,
    route: scattered[c].output("route"),
  }));
  const firstTargetChunk = targets ? sourceChunks.length : 0;
  return {
    top,
    demand: topDemand(top.owners.length, topRequests),
    sourceChunks: planned.slice(0, sourceChunks.length),
    targetChunks: planned.slice(firstTargetChunk),
    targetSample: join(samples.slice(firstTargetChunk)),
    partitions: shares.map((part, p) => ({
      share: part,
      subtree: subtrees[p],
      interactions: linked[p].output("interactions"),
      haloPositions: settled[p].output("haloPositions"),
      requests: offered[p].output("requests"),

      suppliers: suppliers[p],
    })),
  };
}
