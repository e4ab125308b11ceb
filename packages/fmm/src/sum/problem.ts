// A sum as its jobs see it: checked, and read a chunk at a time.
import { supply, type Ref, type RowSource, type Steps } from "@farfield/core/internal";
import type { Shape } from "@farfield/expansions/internal";
import type { Tree } from "@farfield/tree/internal";
import type { CheckedMethod, SumSettings } from "./options.js";

/** How a plan has cut space, for whoever wants to draw it. */
export interface PartitionMap {
  /** The top tree, and the partition of each of its leaves. */
  readonly tree: Tree;
  readonly owners: Int32Array;
  readonly partitions: number;
  /** The points that the cuts were chosen by. */
  readonly sample: Float64Array;
  /** Whether the coordinates are those of a periodic cube, scaled to the side 1 and centred. */
  readonly isUnitCell: boolean;
}

export interface Problem extends CheckedMethod {
  readonly sources: RowSource;
  /** Absent where the targets are the sources. */
  readonly targets: RowSource | undefined;
  /** The sources lie in the cube of side 1 around the origin, which repeats along every axis. */
  readonly hasImages?: boolean;
  readonly onPartition?: (map: PartitionMap) => void;
}

/** One of the caller's arrays of charges or dipoles. */
export interface StrengthSource {
  readonly name: string;
  readonly rows: RowSource;
  /** Where it goes in a point's row of strengths, and how many numbers it puts there. */
  readonly column: number;
  readonly width: number;
}

/** One pass over the points, for as many vectors as the loops take at once. */
export interface Evaluation {
  readonly shape: Shape;
  readonly strengths: readonly StrengthSource[];
  /** Receives the fields in input order, a chunk at a time. It does not keep the array. */
  readonly write: (first: number, rows: Float64Array) => void;
  /** Its fraction of the job's work. */
  readonly share: number;
}

export type Evaluate = (evaluation: Evaluation) => Steps<SumSettings>;

/** Plans a sum with no regard to its `domain`. */
export type PrepareFree = (problem: Problem) => Steps<Evaluate>;

/** Consecutive points of the caller's. */
export interface Chunk {
  readonly first: number;
  readonly count: number;
}

/** The most points in a chunk that a job would like, which bounds what its own process holds. */
export const CHUNK_POINTS = 2 ** 18;

/** At least one chunk, and no empty one beside others. */
export function chunksOf(count: number, wanted: number): Chunk[] {
  const length = Math.max(1, Math.min(Math.ceil(wanted), count));
  const edge = (k: number): number => Math.floor((k * count) / length);
  return Array.from({ length }, (_, k) => ({ first: edge(k), count: edge(k + 1) - edge(k) }));
}

export function supplyChunk(rows: RowSource, { first, count }: Chunk): Ref<Float64Array> {
  return supply(() => rows.read(first, first + count));
}
