import { fillWithIndices } from "@farfield/core/internal";
import { inversePermutation } from "../indices.js";
import { workArray } from "../ordering/arena.js";
import type { Graph } from "../ordering/graph.js";
import { orderedPattern, type OrderedPattern } from "./pattern.js";

/** The columns of the Cholesky factor L. */
export interface Columns {
  readonly pattern: OrderedPattern;
  /** The elimination tree: the first row below the diagonal in each column, or -1. */
  readonly parents: Int32Array;
  /** The nonzeros of each column, with the diagonal. */
  readonly counts: Int32Array;
}

/** The elimination tree and the column counts for an order, in time nearly linear in the edges. */
export function analyzeColumns(graph: Graph, order: Int32Array): Columns {
  const pattern = orderedPattern(graph, order);
  const parents = eliminationTree(pattern);
  const sizes = subtreeSizes(parents);
  const postorder = inversePermutation(postorderRanks(parents, sizes));
  return {
    pattern,
    parents,
    counts: sumOverSubtrees(parents, countDifferences(pattern, parents, sizes, postorder)),
  };
}

/** The nonzeros of L, and the operations that computing it takes: Σ count and Σ count². */
export function factorCost({ counts }: Columns): { entries: number; flops: number } {
  let entries = 0;
  let flops = 0;
  for (let j = 0; j < counts.length; j++) {
    entries += counts[j];
    flops += counts[j] * counts[j];
  }
  return { entries, flops };
}

/** Liu (1986): row i adopts the root of each tree that it touches, and shortens the paths on the way. */
function eliminationTree({ size, starts, middles, neighbours }: OrderedPattern): Int32Array {
  const parents = workArray(size).fill(-1);
  const ancestors = workArray(size);
  for (let i = 0; i < size; i++) {
    ancestors[i] = i;
    for (let k = starts[i], end = middles[i]; k < end; k++) {
      for (let j = neighbours[k]; j !== i;) {
        const above = ancestors[j];
        ancestors[j] = i;
        if (above === j) {
          parents[j] = i;
          break;
        }
        j = above;
      }
    }
  }
  return parents;
}

/** Adds each node's value to all its ancestors', in place. Here and below, parents follow their children. */
function sumOverSubtrees(parents: Int32Array, values: Int32Array): Int32Array {
  for (let j = 0; j < parents.length; j++) {
    if (parents[j] >= 0) values[parents[j]] += values[j];
  }
  return values;
}

export function subtreeSizes(parents: Int32Array): Int32Array {
  return sumOverSubtrees(parents, workArray(parents.length).fill(1));
}

/** Each node's place in the postorder that keeps siblings in their order. */
function postorderRanks(parents: Int32Array, sizes: Int32Array): Int32Array {
  const ranks = workArray(parents.length);
  // Each subtree fills its range from the end. This is the last place still free in it.
  const lastFree = workArray(parents.length);
  let lastFreeForRoots = parents.length - 1;
  for (let j = parents.length - 1; j >= 0; j--) {
    const parent = parents[j];
    ranks[j] = parent < 0 ? lastFreeForRoots : lastFree[parent];
    if (parent < 0) lastFreeForRoots -= sizes[j];
    else lastFree[parent] -= sizes[j];
    lastFree[j] = ranks[j] - 1;
  }
  return ranks;
}

/**
 * Numbers whose sums over subtrees are the column counts (Gilbert, Ng and Peyton 1994). The nonzeros of row i
 * form a subtree with root i. It adds 1 at each of its leaves, and takes 1 away where two consecutive leaves
 * meet, and above its root.
 */
function countDifferences(
  { size, starts, middles, neighbours }: OrderedPattern,
  parents: Int32Array,
  sizes: Int32Array,
  postorder: Int32Array,
): Int32Array {
  const differences = workArray(size);
  // The rank in the postorder of each row's latest leaf.
  const lastLeaves = workArray(size).fill(-1);
  const ancestors = fillWithIndices(workArray(size));
  for (let rank = 0; rank < size; rank++) {
    const j = postorder[rank];
    const firstDescendant = rank + 1 - sizes[j];
    if (firstDescendant === rank) differences[j]++;
    for (let k = middles[j], end = starts[j + 1]; k < end; k++) {
      const last = lastLeaves[neighbours[k]];
      if (last >= firstDescendant) continue;
      differences[j]++;
      if (last >= 0) differences[findRoot(ancestors, postorder[last])]--;
      lastLeaves[neighbours[k]] = rank;
    }
    if (parents[j] < 0) continue;
    differences[parents[j]]--;
    ancestors[j] = parents[j];
  }
  return differences;
}

function findRoot(ancestors: Int32Array, node: number): number {
  while (ancestors[node] !== node) {
    ancestors[node] = ancestors[ancestors[node]];
    node = ancestors[node];
  }
  return node;
}
