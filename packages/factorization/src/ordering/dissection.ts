import { fillWithIndices, IntList } from "@farfield/core/internal";
import type { WeightedGraph } from "./graph.js";
import { LEFT, OUTSIDE, RIGHT } from "./separator.js";

/**
 * Writes a cut of a part of the given weight to `sides`, and returns what is to cut its two halves, or
 * undefined if it finds no cut.
 */
export type Cutter = (part: Int32Array, weight: number, sides: Uint8Array) => Cutter | undefined;

/** A binary tree in postorder. An inner node holds a separator, which may be empty, and a leaf the rest. */
export interface Dissection {
  /** The vertices, node by node. */
  readonly order: Int32Array;
  /** Where each node starts in `order`, and then its length. */
  readonly starts: Int32Array;
  /** -1 for the root, which is the last node. */
  readonly parents: Int32Array;
}

/** Nested dissection (George 1973), until parts weigh at most `leafWeight`. No subgraph is copied. */
export function dissect(graph: WeightedGraph, leafWeight: number, firstCutter: Cutter): Dissection {
  const order = fillWithIndices(new Int32Array(graph.size));
  const sides = new Uint8Array(graph.size);
  const spare = new Int32Array(graph.size);
  const starts = new IntList();
  const parents = new IntList();

  function addSubtree(begin: number, end: number, cutter: Cutter): number {
    const part = order.subarray(begin, end);
    const weight = weightOf(graph, part);
    const next = weight > leafWeight ? cutter(part, weight, sides) : undefined;
    if (next !== undefined) {
      const middle = begin + moveToFront(part, sides, LEFT, spare);
      const separator = middle + moveToFront(order.subarray(middle, end), sides, RIGHT, spare);
      for (let k = separator; k < end; k++) sides[order[k]] = OUTSIDE;
      const children = [addSubtree(begin, middle, next), addSubtree(middle, separator, next)];
      for (const child of children) parents.items[child] = parents.length;
      starts.push(separator);
    } else {
      starts.push(begin);
    }
    parents.push(-1);
    return parents.length - 1;
  }

  addSubtree(0, graph.size, firstCutter);
  starts.push(graph.size);
  return { order, starts: starts.toArray(), parents: parents.toArray() };
}

export function isLeaf({ parents }: Dissection, node: number): boolean {
  return node === 0 || parents[node - 1] !== node;
}

function weightOf({ weights }: WeightedGraph, part: Int32Array): number {
  let weight = 0;
  for (let k = 0; k < part.length; k++) weight += weights[part[k]];
  return weight;
}

/** Returns how many vertices that side has. Both groups keep their order, and so their locality. */
function moveToFront(part: Int32Array, sides: Uint8Array, side: number, spare: Int32Array): number {
  let count = 0;
  let others = 0;
  for (let k = 0; k < part.length; k++) {
    const v = part[k];
    if (sides[v] === side) part[count++] = v;
    else spare[others++] = v;
  }
  part.set(spare.subarray(0, others), count);
  return count;
}
