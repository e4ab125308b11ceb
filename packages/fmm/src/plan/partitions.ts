// The stages of a plan that do not depend on who meets whom: sort the points into partitions, build their trees, and
// exchange the positions that they ask of each other.
import { call, gather, join, type Call, type Ref, type RowSource, type Steps } from "@farfield/core/internal";
import { joinBounds, type Bounds } from "@farfield/tree/internal";
import { CHUNK_POINTS, chunksOf, supplyChunk, type Chunk, type Problem } from "../sum/problem.js";
import { scatter, survey, type Route, type Survey } from "./chunks.js";
import { offer, settle, type Request } from "./halo.js";
import { samplingOf } from "./sampled-work.js";
import { build, type LeafRules, type Outline, type Subtree } from "./subtree.js";
import { slotOf, type Partitioning, type TopTree } from "./top-tree.js";

/** Every chunk sends a slice to every partition, so their number is held down. */
const MOST_CHUNKS = 64;
/** Points. A chunk's results are one value, which a cluster takes only up to 4 GiB. */
const LARGEST_CHUNK = 2 ** 24;
/** The least sample of the targets, on which the order is tried. */
const TARGETS_TO_TRY = 1024;

interface SurveyedChunk extends Chunk {
  readonly surveyed: Call<{ points: Float64Array; survey: Survey }>;
  readonly bounds: Bounds;
}

export interface Surveyed {
  readonly sourceChunks: readonly SurveyedChunk[];
  /** None where the targets are the sources. */
  readonly targetChunks: readonly SurveyedChunk[];
  /** Of the sources and the separate targets together. */
  readonly count: number;
  readonly bounds: Bounds;
  readonly sample: Float64Array;
  readonly targetSample: Float64Array;
}

/** `share` is the plan's fraction of the job's work. */
export function* surveySteps(
  { dim, sources, targets }: Problem,
  partitions: number,
  share: number,
): Steps<Surveyed> {
  const count = sources.count + (targets?.count ?? 0);
  const sampleRate = samplingOf(partitions).size / Math.max(count, 1);

  function surveyAll(name: string, rows: RowSource): Omit<SurveyedChunk, "bounds">[] {
    const usual = Math.min(MOST_CHUNKS, Math.max(partitions, rows.count / CHUNK_POINTS));
    const wanted = Math.max(usual, rows.count / LARGEST_CHUNK);
    return chunksOf(rows.count, wanted).map((chunk) => {
      const sampleSize = Math.ceil(Math.max(sampleRate * chunk.count, TARGETS_TO_TRY / wanted));
      const input = { name, dim, first: chunk.first, points: supplyChunk(rows, chunk), sampleSize };
      return { ...chunk, surveyed: call(survey, input, (0.05 * share * chunk.count) / Math.max(count, 1)) };
    });
  }
  const ofSources = surveyAll("sources", sources);
  const calls = [...ofSources, ...(targets ? surveyAll("targets", targets) : [])];
  const surveys = yield* gather(calls.map(({ surveyed }) => surveyed.output("survey")));

  const chunks = calls.map((chunk, c) => ({ ...chunk, bounds: surveys[c].bounds }));
  const occupied = surveys.filter(({ sample }) => sample.length > 0);
  const samples = surveys.map((found) => found.sample);
  return {
    sourceChunks: chunks.slice(0, ofSources.length),
    targetChunks: chunks.slice(ofSources.length),
    count,
    bounds: joinBounds((occupied.length > 0 ? occupied : surveys).map((found) => found.bounds)),
    sample: join(samples),
    targetSample: join(samples.slice(targets ? ofSources.length : 0)),
  };
}

export interface PlannedChunk extends Chunk {
  readonly route: Ref<Route>;
}

export interface PlannedChunks {
  readonly sourceChunks: readonly PlannedChunk[];
  readonly targetChunks: readonly PlannedChunk[];
}

export interface Built extends PlannedChunks {
  /** For each partition. */
  readonly subtrees: readonly Ref<Subtree>[];
  readonly outlines: readonly Ref<Outline>[];
}

export function buildPartitions(
  { sourceChunks, targetChunks, count }: Surveyed,
  { sharedTop: top, shares }: Partitioning,
  rules: LeafRules,
  share: number,
): Built {
  const chunks = [...sourceChunks, ...targetChunks];
  const scattered = chunks.map(({ surveyed, bounds, count: own }) =>
    call(
      scatter,
      { points: surveyed.output("points"), bounds, top },
      (0.15 * share * own) / Math.max(count, 1),
    ),
  );
  const built = shares.map((part, p) => {
    const slices = scattered.map((chunk) => chunk.item("slices", p));
    const [sources, targets] = [slices.slice(0, sourceChunks.length), slices.slice(sourceChunks.length)];
    return call(build, { top, rules, sources, targets }, 0.4 * share * part);
  });
  const planned = chunks.map((chunk, c) => ({
    first: chunk.first,
    count: chunk.count,
    route: scattered[c].output("route"),
  }));
  return {
    sourceChunks: planned.slice(0, sourceChunks.length),
    targetChunks: planned.slice(targetChunks.length > 0 ? sourceChunks.length : 0),
    subtrees: built.map((partition) => partition.output("subtree")),
    outlines: built.map((partition) => partition.output("outline")),
  };
}

/** A partition's end of the exchange. */
export interface Exchange {
  readonly haloPositions: Ref<Float64Array>;
  /** Demanding it completes the exchange. */
  readonly isReady: Ref<boolean>;
  /** What others asked of it. */
  readonly requests: Ref<readonly Request[]>;
  /** Each partition that it asked, and which of that one's requests is its own. */
  readonly suppliers: readonly { readonly partition: number; readonly request: number }[];
}

/** Partition p makes the request `requestOf(p, k)` of the owner `neighbours[p][k]`. */
export function exchangeHalos(
  top: TopTree,
  subtrees: readonly Ref<Subtree>[],
  neighbours: Partitioning["neighbours"],
  requestOf: (p: number, k: number) => Ref<Request>,
): Exchange[] {
  const asked = subtrees.map((): Ref<Request>[] => []);
  const suppliersOf = neighbours.map((others, p) =>
    others.map((other, k) => {
      const partition = other % top.partitions;
      return { partition, request: asked[partition].push(requestOf(p, k)) - 1 };
    }),
  );
  const offered = asked.map((requests, p) => call(offer, { subtree: subtrees[p], requests }));
  return suppliersOf.map((suppliers, p) => {
    const positions = suppliers.map(({ partition, request }) =>
      offered[partition].item("positions", request),
    );
    const slots = neighbours[p].map((other) => slotOf(top, other));
    const settled = call(settle, { subtree: subtrees[p], positions, slots });
    return {
      haloPositions: settled.output("haloPositions"),
      isReady: settled.output("isReady"),
      requests: offered[p].output("requests"),
      suppliers,
    };
  });
}
