import type { DissectionTree } from "../ordering/dissection-tree.js";
import { cellAbove, cellsAt } from "./cells.js";

/** The cells of a level, dealt to tasks by subtree. */
export interface Parts {
  readonly depth: number;
  readonly roots: readonly number[];
  /** The part of a cell of this level, or of a deeper one. */
  readonly of: (cell: number) => number;
}

const UNKNOWNS_IN_A_PART = 16_384;
const MOST_PARTS = 64;

/** The depth of the parts' roots: there are the fewest, of a power of two, that make up `partitions`. */
export function partDepthOf(size: number, partitions?: number): number {
  const count = partitions ?? Math.min(MOST_PARTS, size / (2 * UNKNOWNS_IN_A_PART));
  return Math.max(0, Math.ceil(Math.log2(count)));
}

export function partsAt(tree: DissectionTree, depth: number): Parts {
  const roots = cellsAt(tree, depth);
  const indices = new Map(roots.map((root, part) => [root, part]));
  return { depth, roots, of: (cell) => indices.get(cellAbove(tree, cell, depth)) as number };
}
