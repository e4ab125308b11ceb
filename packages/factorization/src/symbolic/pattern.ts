import { countsToStarts } from "@farfield/core/internal";
import { inversePermutation } from "../indices.js";
import { workArray } from "../ordering/arena.js";
import type { Graph } from "../ordering/graph.js";

/**
 * A graph renumbered by an order of elimination. The neighbours of j before `middles[j]` come earlier than j,
 * and the rest later. Each pass of the analysis reads only one of the halves, and nearly in sequence.
 */
export interface OrderedPattern extends Graph {
  readonly middles: Int32Array;
}

export function orderedPattern(graph: Graph, order: Int32Array): OrderedPattern {
  const { size } = graph;
  const starts = countsToStarts(degreesInOrder(graph, order));
  const pattern = { size, starts, middles: workArray(size), neighbours: workArray(starts[size]) };
  renumber(graph, inversePermutation(order), pattern);
  return pattern;
}

function degreesInOrder({ size, starts }: Graph, order: Int32Array): Int32Array {
  const degrees = workArray(size + 1);
  for (let j = 0; j < size; j++) degrees[j] = starts[order[j] + 1] - starts[order[j]];
  return degrees;
}

function renumber(graph: Graph, position: Int32Array, { starts, middles, neighbours }: OrderedPattern): void {
  for (let v = 0; v < graph.size; v++) {
    const j = position[v];
    let low = starts[j];
    let high = starts[j + 1] - 1;
    for (let k = graph.starts[v]; low <= high; k++) {
      // Writing to both ends, and keeping one, avoids a branch that cannot be predicted.
      const i = position[graph.neighbours[k]];
      const isEarlier = (i - j) >>> 31;
      neighbours[low] = neighbours[high] = i;
      low += isEarlier;
      high -= 1 - isEarlier;
    }
    middles[j] = low;
  }
}
