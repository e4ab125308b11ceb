// The first two stages of a plan, which look at the caller's points a chunk at a time.
import { sampleIndices, seededRandom, type Task } from "@farfield/core/internal";
import { boundsOf, checkCoordinates, locatePoints, type Bounds } from "@farfield/tree/internal";
import { DIM } from "../problem.js";
import { cutRows, gatherRows, scatterRows } from "../rows.js";
import type { TopTree } from "./top-tree.js";

interface SurveyInput {
  readonly name: string;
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
  run({ name, first, points, sampleSize }) {
    checkCoordinates(name, points, first * DIM);
    const picked = Int32Array.from(sampleIndices(points.length / DIM, sampleSize, seededRandom(first)));
    const sample = gatherRows(points, picked, DIM, new Float64Array(picked.length * DIM));
    return { points, survey: { bounds: boundsOf(points, DIM), sample } };
  },
};

/** How a chunk's points are dealt to the partitions. Strengths follow it out, and fields follow it back. */
export interface Route {
  /** The row of each point once the chunk is sorted by partition. */
  readonly places: Int32Array;
  /** The points for each partition. */
  readonly counts: readonly number[];
}

export const scatter: Task<{ points: Float64Array; top: TopTree }, { route: Route; slices: Float64Array[] }> =
  {
    name: "fmm.scatter",
    outputs: { route: { resident: true, kept: true }, slices: { list: true } },
    run({ points, top: { tree, owners, partitions } }, { allocate }) {
      // This array holds each point's cell, then its partition, and at last its place.
      const places = allocate(Int32Array, points.length / DIM);
      locatePoints(tree, points, places);
      const next = new Int32Array(partitions + 1);
      for (let i = 0; i < places.length; i++) next[(places[i] = owners[places[i]]) + 1]++;
      const counts = [...next.subarray(1)];
      for (let p = 0; p < partitions; p++) next[p + 1] += next[p];
      for (let i = 0; i < places.length; i++) places[i] = next[places[i]]++;

      const sorted = scatterRows(points, places, DIM, allocate(Float64Array, points.length));
      return { route: { places, counts }, slices: cutRows(sorted, counts, DIM) };
    },
  };
