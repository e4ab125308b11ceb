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
