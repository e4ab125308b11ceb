import { bestCutter } from "./bisection.js";
import { dissect, type Dissection } from "./dissection.js";
import type { Graph } from "./graph.js";
import { planeCutter, type Coordinates } from "./planes.js";
import { reduce } from "./reduction.js";

/** Halves in the ratio 45:55 then cost 8% more than equal ones, and at 40:60, 39% more. */
const EVENNESS = 8;

/** Every inner node has two children, and an edge joins a node only to itself or an ancestor. */
export interface DissectionTree extends Dissection {
  readonly nodeCount: number;
  /** 0 for the root. */
  readonly depths: Int32Array;
  /** The separator or the leaf that holds each vertex. */
  readonly nodeOf: Int32Array;
}

/**
 * A dissection into even halves, for methods that work level by level. With coordinates the cuts are planes.
 * A leaf has at most `leafSize` vertices unless it cannot be cut, like a clique. Dense rows are in the root.
 */
export function dissectionTree(
  whole: Graph,
  options: { readonly leafSize: number; readonly coordinates?: Coordinates },
): DissectionTree {
  const { graph, coordinates, expand } = reduce(whole, options.coordinates);
  const byGraph = bestCutter(graph, { evenness: EVENNESS });
  const cutter = coordinates ? planeCutter(graph, coordinates, EVENNESS, byGraph) : byGraph;
  const reduced = dissect(graph, options.leafSize, cutter);

  const { parents } = reduced;
  const nodeCount = parents.length;
  const order = expand(reduced.order);
  const starts = new Int32Array(nodeCount + 1).fill(whole.size);
  const depths = new Int32Array(nodeCount);
  const nodeOf = new Int32Array(whole.size);
  for (let node = 0, start = 0; node < nodeCount; node++) {
    starts[node] = start;
    for (let k = reduced.starts[node]; k < reduced.starts[node + 1]; k++)
      start += graph.weights[reduced.order[k]];
  }
  for (let node = nodeCount - 1; node >= 0; node--) {
    if (parents[node] >= 0) depths[node] = depths[parents[node]] + 1;
    for (let k = starts[node]; k < starts[node + 1]; k++) nodeOf[order[k]] = node;
  }
  return { nodeCount, parents, depths, nodeOf, order, starts };
}
