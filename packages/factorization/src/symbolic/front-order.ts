import type { Lists } from "@farfield/core/internal";
import { groupMembers, inversePermutation, pick } from "../indices.js";
import { subtreeSizes } from "./elimination-tree.js";
import type { Supernodes } from "./supernodes.js";

/**
 * Renumbers the supernodes in the postorder that needs the least room for waiting Schur complements
 * (Liu 1986): of two siblings, the one that frees more memory between its peak and its end goes first.
 */
export function orderFronts(supernodes: Supernodes): Supernodes {
  const { supernodeOf, parents, pivotCounts, borderSizes } = supernodes;
  const children = groupMembers(parents, parents.length);
  sortSiblings(supernodes, children);
  const ranks = postorderRanks(parents, children);
  const ranked = inversePermutation(ranks);
  return {
    supernodeOf: pick(ranks, supernodeOf),
    parents: pick(ranks, pick(parents, ranked)),
    pivotCounts: pick(pivotCounts, ranked),
    borderSizes: pick(borderSizes, ranked),
  };
}

function sortSiblings({ pivotCounts, borderSizes }: Supernodes, { starts, items }: Lists): void {
  const freed = new Float64Array(pivotCounts.length);
  const byFreed = (a: number, b: number): number => freed[b] - freed[a] || a - b;
  for (let s = 0; s < freed.length; s++) {
    if (starts[s + 1] - starts[s] > 1) items.subarray(starts[s], starts[s + 1]).sort(byFreed);
    let waiting = 0;
    let peak = 0;
    for (let k = starts[s]; k < starts[s + 1]; k++) {
      waiting += borderSizes[items[k]] ** 2;
      peak = Math.max(peak, waiting + freed[items[k]]);
    }
    freed[s] = Math.max(peak, waiting + (pivotCounts[s] + borderSizes[s]) ** 2) - borderSizes[s] ** 2;
  }
}

function postorderRanks(parents: Int32Array, { starts, items }: Lists): Int32Array {
  const sizes = subtreeSizes(parents);
  const ranks = new Int32Array(parents.length);
  for (let s = parents.length - 1, lastFree = s; s >= 0; s--) {
    if (parents[s] < 0) {
      ranks[s] = lastFree;
      lastFree -= sizes[s];
    }
    for (let k = starts[s + 1] - 1, rank = ranks[s] - 1; k >= starts[s]; k--) {
      ranks[items[k]] = rank;
      rank -= sizes[items[k]];
    }
  }
  return ranks;
}
