// The first two stages of a plan, which look at the caller's points a chunk at a time.
import { countsToStarts, type Task } from "@farfield/core/internal";
import { boundsOf, checkCoordinates, findOwners, type Bounds } from "@farfield/tree/internal";
import { cutRows, sampleRows, scatterRows } from "../rows.js";
import type { TopTree } from "./top-tree.js";

interface SurveyInput {
  readonly name: string;
  readonly dim: number;
  readonly first: number;
  readonly points: Float64Array;
  readonly sampleSize: number;
}

export interface Survey {
  readonly bounds: Bounds;
  readonly sample: Float64Array;
}

export const survey: Task<SurveyInput, { points: Float64Array; survey: Survey }> = {
  name: "fmm.survey",
  outputs: { points: { resident: true }, survey: {} },
  run({ name, dim, first, points, sampleSize }) {
    checkCoordinates(name, points, first * dim);
    const sample = sampleRows(points, dim, sampleSize, first);
    return { points, survey: { bounds: boundsOf(points, dim), sample } };
  },
};

/** How a chunk's points are dealt to the partitions. Strengths follow it out, and fields follow it back. */
export interface Route {
  /** The row of each point once the chunk is sorted by partition. */
  readonly places: Int32Array;
  /** The points for each partition. */
  readonly counts: readonly number[];
}

function countEach(partitions: Int32Array, counts: Int32Array): void {
  for (let i = 0; i < partitions.length; i++) counts[partitions[i]]++;
}

/** Replaces each point's partition by the next free place in that partition's slice. */
function takePlaces(partitions: Int32Array, next: Int32Array): void {
  for (let i = 0; i < partitions.length; i++) partitions[i] = next[partitions[i]]++;
}

interface ScatterInput {
  readonly points: Float64Array;
  readonly bounds: Bounds;
  readonly top: TopTree;
}

export const scatter: Task<ScatterInput, { route: Route; slices: Float64Array[] }> = {
  name: "fmm.scatter",
  outputs: { route: { resident: true, kept: true }, slices: { list: true } },
  run({ points, bounds, top }, { allocate }) {
    const { dim } = top.tree;
    const places = allocate(Int32Array, points.length / dim);
    const sizes = new Int32Array(top.partitions);
    findOwners(top.tree, top.owners, points, bounds, places);
    countEach(places, sizes);
    const counts = [...sizes];
    takePlaces(places, countsToStarts(sizes));

    const sorted = scatterRows(points, places, dim, allocate(Float64Array, points.length));
    return { route: { places, counts }, slices: cutRows(sorted, counts, dim) };
  },
};
