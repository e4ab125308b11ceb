import { countsToStarts } from "@farfield/core/internal";
import { workArray } from "./arena.js";

/** An undirected graph with no loops and no repeated edges. Each edge is listed at both of its ends. */
export interface Graph {
  readonly size: number;
  /** The neighbours of v are `neighbours[starts[v]]` up to `neighbours[starts[v + 1] - 1]`, in any order. */
  readonly starts: Int32Array;
  readonly neighbours: Int32Array;
}

/** A graph whose vertex v stands for `weights[v]` unknowns. */
export interface WeightedGraph extends Graph {
  readonly weights: Int32Array;
}

/** The graph of A + Aᵀ, from the compressed rows or columns of A or of one triangle. O(entries). */
export function graphOfPattern(size: number, starts: Int32Array, indices: Int32Array): Graph {
  const pattern = { size, starts, neighbours: indices };
  const keptStarts = workArray(size + 1);
  const kept = workArray(starts[size]);
  if (copyIfSymmetric(pattern, keptStarts, kept))
    return { size, starts: keptStarts, neighbours: kept.subarray(0, keptStarts[size]) };
  const { starts: bothStarts, neighbours: both } = withReverseEdges(pattern);
  return { size, starts: bothStarts, neighbours: both.slice(0, dropRepeats(bothStarts, both)) };
}

/**
 * Copies a sorted, symmetric pattern without its diagonal, or gives up. The mirror images of its entries turn up
 * in each line in order, so no search is needed.
 */
function copyIfSymmetric(
  { size, starts, neighbours }: Graph,
  keptStarts: Int32Array,
  kept: Int32Array,
): boolean {
  const cursors = starts.slice(0, size);
  for (let v = 0, count = 0; v < size; v++) {
    for (let k = starts[v], end = starts[v + 1], previous = -1; k < end; k++) {
      const u = neighbours[k];
      if (u <= previous || cursors[u] === starts[u + 1] || neighbours[cursors[u]++] !== v) return false;
      if (u !== v) kept[count++] = u;
      previous = u;
    }
    keptStarts[v + 1] = count;
  }
  return true;
}

function withReverseEdges(pattern: Graph): Graph {
  const { size, starts, neighbours } = pattern;
  const bothStarts = countsToStarts(countBothEnds(pattern));
  const cursors = bothStarts.slice();
  const both = new Int32Array(bothStarts[size]);
  for (let v = 0; v < size; v++) {
    for (let k = starts[v]; k < starts[v + 1]; k++) {
      const u = neighbours[k];
      if (u === v) continue;
      both[cursors[v]++] = u;
      both[cursors[u]++] = v;
    }
  }
  return { size, starts: bothStarts, neighbours: both };
}

function countBothEnds({ size, starts, neighbours }: Graph): Int32Array {
  const counts = new Int32Array(size + 1);
  for (let v = 0; v < size; v++) {
    for (let k = starts[v]; k < starts[v + 1]; k++) {
      if (neighbours[k] === v) continue;
      counts[v]++;
      counts[neighbours[k]]++;
    }
  }
  return counts;
}

/** Works in place, and returns how many neighbours are left. */
function dropRepeats(starts: Int32Array, neighbours: Int32Array): number {
  const seenFrom = new Int32Array(starts.length).fill(-1);
  let count = 0;
  for (let v = 1, k = 0; v < starts.length; v++) {
    for (; k < starts[v]; k++) {
      const u = neighbours[k];
      if (seenFrom[u] === v) continue;
      seenFrom[u] = v;
      neighbours[count++] = u;
    }
    starts[v] = count;
  }
  return count;
}

/** The position of each item in a permutation. */
export function inversePermutation(order: Int32Array): Int32Array {
  const position = new Int32Array(order.length);
  for (let k = 0; k < order.length; k++) position[order[k]] = k;
  return position;
}

export function isPermutation(order: Int32Array): boolean {
  const position = inversePermutation(order);
  return order.every((index, k) => position[index] === k);
}

/** Items sorted by group: group g has `members[starts[g]]` up to `members[starts[g + 1] - 1]`, ascending. */
export interface Groups {
  readonly starts: Int32Array;
  readonly members: Int32Array;
}

/** A counting sort of the items by `groupOf`. Those of group -1 are left out. */
export function groupMembers(groupOf: Int32Array, groupCount: number): Groups {
  const starts = countsToStarts(groupSizes(groupOf, groupCount));
  const cursors = starts.slice();
  const members = new Int32Array(starts[groupCount]);
  for (let item = 0; item < groupOf.length; item++) {
    if (groupOf[item] >= 0) members[cursors[groupOf[item]]++] = item;
  }
  return { starts, members };
}

function groupSizes(groupOf: Int32Array, groupCount: number): Int32Array {
  const sizes = new Int32Array(groupCount + 1);
  for (let item = 0; item < groupOf.length; item++) {
    if (groupOf[item] >= 0) sizes[groupOf[item]]++;
  }
  return sizes;
}

/** `values[indices[k]]` for each k. An index of -1 gives -1. */
export function pick(values: Int32Array, indices: Int32Array): Int32Array {
  const picked = new Int32Array(indices.length);
  for (let k = 0; k < indices.length; k++) picked[k] = indices[k] < 0 ? -1 : values[indices[k]];
  return picked;
}
