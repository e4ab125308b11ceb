import { workArray } from "./arena.js";
import type { WeightedGraph } from "./graph.js";
import { LEFT, OUTSIDE, RIGHT } from "./separator.js";

/** Writes a cut of a part to `sides`. Returns what is to cut its halves, or undefined if it finds no cut. */
export type Cutter = (part: Int32Array, sides: Uint8Array) => Cutter | undefined;

/** Views of the part that was cut, in which they lie in this order. */
export interface Split {
  readonly left: Int32Array;
  readonly right: Int32Array;
  readonly separator: Int32Array;
  readonly cutter: Cutter;
}

/** The step of nested dissection (George 1973). A part is a list of vertices: no subgraph is copied. */
export class Dissector {
  readonly #graph: WeightedGraph;
  readonly #leafWeight: number;
  readonly #sides: Uint8Array;
  readonly #spare: Int32Array;

  constructor(graph: WeightedGraph, leafWeight: number) {
    this.#graph = graph;
    this.#leafWeight = leafWeight;
    this.#sides = new Uint8Array(graph.size);
    this.#spare = workArray(graph.size);
  }

  /** Rearranges the whole graph, or a half of an earlier split. Returns undefined if the part is a leaf. */
  split(part: Int32Array, partCutter: Cutter): Split | undefined {
    const isLeaf = part.length <= this.#leafWeight && weightOf(this.#graph, part) <= this.#leafWeight;
    const cutter = isLeaf ? undefined : partCutter(part, this.#sides);
    if (cutter === undefined) return undefined;
    const left = this.#moveToFront(part, LEFT);
    const right = this.#moveToFront(part.subarray(left.length), RIGHT);
    const separator = part.subarray(left.length + right.length);
    for (let k = 0; k < separator.length; k++) this.#sides[separator[k]] = OUTSIDE;
    return { left, right, separator, cutter };
  }

  /** Both groups keep their order, and so their locality. */
  #moveToFront(part: Int32Array, side: number): Int32Array {
    const count = sift(part, this.#sides, side, this.#spare);
    part.set(this.#spare.subarray(0, part.length - count), count);
    return part.subarray(0, count);
  }
}

/** Packs one side's vertices at the front of the part and returns their number. The others go to `rest`. */
function sift(part: Int32Array, sides: Uint8Array, side: number, rest: Int32Array): number {
  let count = 0;
  for (let k = 0; k < part.length; k++) {
    const v = part[k];
    if (sides[v] === side) part[count++] = v;
    else rest[k - count] = v;
  }
  return count;
}

export function weightOf({ weights }: WeightedGraph, part: Int32Array): number {
  let weight = 0;
  for (let k = 0; k < part.length; k++) weight += weights[part[k]];
  return weight;
}
