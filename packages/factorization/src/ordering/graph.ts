import { countsToStarts } from "@farfield/core/internal";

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
  return dropLoopsAndRepeats(isSortedAndSymmetric(pattern) ? pattern : withReverseEdges(pattern));
}

/** If lines are sorted, the mirror images of the entries turn up in each line in order: no search is needed. */
function isSortedAndSymmetric({ size, starts, neighbours }: Graph): boolean {
  const cursors = starts.slice(0, size);
  for (let v = 0; v < size; v++) {
    for (let k = starts[v]; k < starts[v + 1]; k++) {
      const u = neighbours[k];
      if (cursors[u] === starts[u + 1] || neighbours[cursors[u]++] !== v) return false;
    }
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

function dropLoopsAndRepeats({ size, starts, neighbours }: Graph): Graph {
  const keptStarts = new Int32Array(size + 1);
  const kept = new Int32Array(starts[size]);
  const seenFrom = new Int32Array(size).fill(-1);
  let count = 0;
  for (let v = 0; v < size; v++) {
    seenFrom[v] = v;
    for (let k = starts[v]; k < starts[v + 1]; k++) {
      const u = neighbours[k];
      if (seenFrom[u] === v) continue;
      seenFrom[u] = v;
      kept[count++] = u;
    }
    keptStarts[v + 1] = count;
  }
  return { size, starts: keptStarts, neighbours: kept.subarray(0, count) };
}

/** The position of each item in a permutation. */
export function inversePermutation(order: Int32Array): Int32Array {
  const position = new Int32Array(order.length);
  for (let k = 0; k < order.length; k++) position[order[k]] = k;
  return position;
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
