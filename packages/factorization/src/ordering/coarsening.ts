import type { Random } from "@farfield/core/internal";
import type { Arena } from "./arena.js";
import type { WeightedGraph } from "./graph.js";

/** A graph whose k-th edge stands for `edgeWeights[k]` edges of a finer one. */
export interface CoarseGraph extends WeightedGraph {
  readonly edgeWeights: Int32Array;
}

/**
 * Pairs each vertex with the free neighbour to which it is joined most strongly for that neighbour's weight,
 * if the two weigh at most `heaviest` (Karypis and Kumar 1998). A vertex that is left over is its own mate.
 */
export function matchHeavyEdges(
  graph: CoarseGraph,
  heaviest: number,
  random: Random,
  arena: Arena,
): Int32Array {
  const { size, starts, neighbours, weights, edgeWeights } = graph;
  const mates = arena.take(size).fill(-1);
  let noise = (random() * 2 ** 30) | 0;
  // Vertices go in their own order, which keeps to the cache. The noise stops regular patterns from forming.
  for (let v = 0; v < size; v++) {
    if (mates[v] >= 0) continue;
    let mate = v;
    let strongest = 0;
    for (let k = starts[v]; k < starts[v + 1]; k++) {
      const u = neighbours[k];
      if (mates[u] >= 0 || weights[u] + weights[v] > heaviest) continue;
      noise = (Math.imul(noise, 1664525) + 1013904223) | 0;
      const strength = (edgeWeights[k] * (64 + (noise >>> 24))) / weights[u];
      if (strength <= strongest) continue;
      strongest = strength;
      mate = u;
    }
    mates[v] = mate;
    mates[mate] = v;
  }
  return mates;
}

/** Makes one vertex of each pair. `coarseOf` maps the vertices to those of the result. */
export function contract(
  fine: CoarseGraph,
  mates: Int32Array,
  arena: Arena,
): { coarse: CoarseGraph; coarseOf: Int32Array } {
  const coarseOf = arena.take(fine.size);
  const size = numberPairs(mates, coarseOf);
  const starts = arena.take(size + 1);
  const weights = arena.take(size).fill(0);
  const neighbours = arena.take(fine.starts[fine.size]);
  const edgeWeights = arena.take(neighbours.length);
  const coarse = { size, starts, neighbours, weights, edgeWeights };
  mergeEdges(fine, mates, coarseOf, coarse, arena.take(size).fill(-1));
  return { coarse, coarseOf };
}

function numberPairs(mates: Int32Array, coarseOf: Int32Array): number {
  let count = 0;
  for (let v = 0; v < mates.length; v++) coarseOf[v] = mates[v] < v ? coarseOf[mates[v]] : count++;
  return count;
}

/** `places` holds where each coarse vertex was last listed as a neighbour. */
function mergeEdges(
  fine: CoarseGraph,
  mates: Int32Array,
  coarseOf: Int32Array,
  { starts, neighbours, weights, edgeWeights }: CoarseGraph,
  places: Int32Array,
): void {
  let end = (starts[0] = 0);
  for (let first = 0; first < fine.size; first++) {
    if (mates[first] < first) continue;
    const c = coarseOf[first];
    const start = end;
    for (let v = first; ; v = mates[first]) {
      weights[c] += fine.weights[v];
      for (let k = fine.starts[v], last = fine.starts[v + 1]; k < last; k++) {
        const d = coarseOf[fine.neighbours[k]];
        if (d === c) continue;
        if (places[d] >= start) {
          edgeWeights[places[d]] += fine.edgeWeights[k];
        } else {
          places[d] = end;
          neighbours[end] = d;
          edgeWeights[end++] = fine.edgeWeights[k];
        }
      }
      if (v === mates[first]) break;
    }
    starts[c + 1] = end;
  }
}
