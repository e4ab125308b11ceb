// The cells at a depth are the tree's nodes of that depth, and any leaves above it.
import type { DissectionTree } from "../ordering/dissection-tree.js";

/** The cell at `depth` that holds a node. */
export function cellAbove({ parents, depths }: DissectionTree, node: number, depth: number): number {
  let cell = node;
  while (depths[cell] > depth) cell = parents[cell];
  return cell;
}

export function isLeaf({ parents }: DissectionTree, node: number): boolean {
  return node === 0 || parents[node - 1] !== node;
}

/** Whether a node is a cell at `depth` or lies within one. The other nodes are that depth's separators. */
export function isInsideCell(tree: DissectionTree, node: number, depth: number): boolean {
  return tree.depths[node] >= depth || isLeaf(tree, node);
}

export function cellsAt(tree: DissectionTree, depth: number): number[] {
  const cells: number[] = [];
  for (let node = 0; node < tree.nodeCount; node++) {
    if (tree.depths[node] <= depth && isInsideCell(tree, node, depth)) cells.push(node);
  }
  return cells;
}

/** The first node of a subtree, which is a leaf. */
export function firstBelow({ parents }: DissectionTree, root: number): number {
  let first = root;
  while (first > 0 && parents[first - 1] <= root) first--;
  return first;
}

/** The lowest node above all of these, which are ascending. */
export function commonAncestor({ parents }: DissectionTree, nodes: readonly number[]): number {
  let ancestor = nodes[0];
  while (ancestor < nodes[nodes.length - 1]) ancestor = parents[ancestor];
  return ancestor;
}
