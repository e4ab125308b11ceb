import { fillWithIndices, IntList, positionsByKey } from "@farfield/core/internal";
import { bestCutter } from "./bisection.js";
import { Dissector, type Cutter } from "./dissection.js";
import type { Graph } from "./graph.js";
import { planeCutter, type Coordinates } from "./planes.js";
import { reduce } from "./reduction.js";

/** Halves in the ratio 45:55 then cost 8% more than equal ones, and at 40:60, 39% more. */
const EVENNESS = 8;

/**
 * A binary tree in postorder. An inner node has two children and holds their separator, which may be empty.
 * An edge joins a node only to itself or an ancestor.
 */
export interface DissectionTree {
  readonly nodeCount: number;
  /** -1 for the root, which is the last node. */
  readonly parents: Int32Array;
  /** 0 for the root. */
  readonly depths: Int32Array;
  /** The separator or the leaf that holds each vertex. */
  readonly nodeOf: Int32Array;
  /** The vertices, node by node. */
  readonly order: Int32Array;
  /** Where each node starts in `order`, and then its length. */
  readonly starts: Int32Array;
}

/**
 * A dissection into even halves, for methods that work level by level. With coordinates the cuts are planes.
 * A leaf has at most `leafSize` vertices unless it cannot be cut, like a clique. Dense rows are in the root.
 */
export function dissectionTree(
  whole: Graph,
  options: { readonly leafSize: number; readonly coordinates?: Coordinates },
): DissectionTree {
  const { graph, coordinates, spread } = reduce(whole, options.coordinates);
  const dissector = new Dissector(graph, options.leafSize);
  const parents = new IntList();
  const depths = new IntList();
  const reducedNodeOf = new Int32Array(graph.size);

  function addSubtree(part: Int32Array, cutter: Cutter, depth: number): number {
    const split = dissector.split(part, cutter);
    const children = split
      ? [split.left, split.right].map((half) => addSubtree(half, split.cutter, depth + 1))
      : [];
    const node = parents.length;
    parents.push(-1);
    depths.push(depth);
    for (const child of children) parents.items[child] = node;
    for (const v of split?.separator ?? part) reducedNodeOf[v] = node;
    return node;
  }

  const byGraph = bestCutter(graph, { evenness: EVENNESS });
  const cutter = coordinates ? planeCutter(graph, coordinates, EVENNESS, byGraph) : byGraph;
  const root = addSubtree(fillWithIndices(new Int32Array(graph.size)), cutter, 0);
  const nodeOf = spread(reducedNodeOf, root);
  const { starts, items: order } = positionsByKey(nodeOf, root + 1);
  return { nodeCount: root + 1, parents: parents.toArray(), depths: depths.toArray(), nodeOf, order, starts };
}
