import { joinInto, totalLength, type Allocate, type Task } from "@farfield/core/internal";
import { boxesOf, subdivide, type PointTree, type Subdivision, type Tree } from "@farfield/tree/internal";
import { gatherRows } from "../rows.js";
import type { TopTree } from "./top-tree.js";

/** The points of each box, as a range in Morton order. */
export interface Ranges {
  readonly begin: Int32Array;
  readonly end: Int32Array;
}

/** A partition's sources or its targets. */
export interface PointSet extends Ranges {
  /** In Morton order. */
  readonly positions: Float64Array;
  /** The row at which each arrived, the chunks' slices taken one after another. */
  readonly order: Int32Array;
  /** The points from each chunk. */
  readonly counts: readonly number[];
}

/** The tree of one partition's points, from the root down. Its boxes above the cells hold only its own share. */
export interface Subtree {
  readonly tree: Tree;
  readonly isHeap: Uint8Array;
  readonly sources: PointSet;
  /** Null where they are the sources. */
  readonly targets: PointSet | null;
}

/** What a partition tells its neighbours: its boxes, and how many sources each has. */
export interface Outline extends Ranges {
  readonly tree: Tree;
}

/** The part of a tree's points that arrived at the rows from `first` up to `last`. */
function selectPoints(
  tree: PointTree,
  first: number,
  last: number,
  allocate: Allocate,
): Ranges & { order: Int32Array } {
  if (last - first === tree.order.length) return tree;
  const order = allocate(Int32Array, last - first);
  const before = new Int32Array(tree.order.length + 1);
  tree.order.forEach((row, i) => {
    const isSelected = row >= first && row < last;
    if (isSelected) order[before[i]] = row - first;
    before[i + 1] = before[i] + Number(isSelected);
  });
  return { order, begin: tree.begin.map((i) => before[i]), end: tree.end.map((i) => before[i]) };
}

export type LeafRules = Pick<Subdivision, "leafSize" | "leafSizes" | "smallestSide" | "splitsHeaps">;

interface BuildInput {
  readonly top: TopTree;
  readonly rules: LeafRules;
  /** A slice from each chunk. There are no slices of targets where these are the sources. */
  readonly sources: readonly Float64Array[];
  readonly targets: readonly Float64Array[];
}

export const build: Task<BuildInput, { subtree: Subtree; outline: Outline }> = {
  name: "fmm.build",
  outputs: { subtree: { resident: true, kept: true }, outline: {} },
  run({ top, rules, sources: sourceSlices, targets: targetSlices }, context) {
    const { dim } = top.tree;
    const slices = [...sourceSlices, ...targetSlices];
    const points = joinInto(context.scratch("fmm.positions", totalLength(slices)), slices);
    const pointTree = subdivide(points, { root: top.root, top: top.tree, ...rules }, context);

    function pointSet(own: readonly Float64Array[], offset: number): PointSet {
      const length = totalLength(own);
      const { order, begin, end } = selectPoints(
        pointTree,
        offset / dim,
        (offset + length) / dim,
        context.allocate,
      );
      const positions = gatherRows(
        points.subarray(offset),
        order,
        dim,
        context.allocate(Float64Array, length),
      );
      return { positions, order, begin, end, counts: own.map((slice) => slice.length / dim) };
    }
    const sources = pointSet(sourceSlices, 0);
    const targets = targetSlices.length > 0 ? pointSet(targetSlices, sources.positions.length) : null;
    const tree = boxesOf(pointTree);
    return {
      subtree: { tree, isHeap: pointTree.isHeap, sources, targets },
      outline: { tree, begin: sources.begin, end: sources.end },
    };
  },
};
