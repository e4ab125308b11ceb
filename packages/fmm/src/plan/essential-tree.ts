import { join } from "@farfield/core/internal";
import { matchBoxes, type Tree } from "@farfield/tree/internal";
import type { Outline } from "./subtree.js";
import type { TopTree } from "./top-tree.js";

/**
 * As much of the whole tree as one partition can meet (Warren and Salmon 1993). It numbers its own boxes
 * first, as its subtree does; then the top tree's, then each neighbour's. Many of the latter are never reached.
 */
export interface EssentialTree {
  readonly tree: Tree;
  /** Where the boxes of each part start: its own, the top's, each neighbour's; and where they end. */
  readonly offsets: readonly number[];
  /** The sources of each box, in the order of the partition that holds them. */
  readonly begin: Int32Array;
  readonly end: Int32Array;
  /** For a box whose whole multipole only the merge of the top tree has, that box of the top tree; else -1. */
  readonly topBox: Int32Array;
}

function renumber(boxes: Int32Array, offset: number): void {
  for (let k = 0; k < boxes.length; k++) if (boxes[k] >= 0) boxes[k] += offset;
}

/** `outlines` are those of `partitions`, which are the partition itself and then its neighbours. */
export function essentialTree(
  top: TopTree,
  partitions: readonly number[],
  outlines: readonly Outline[],
): EssentialTree {
  const topCount = top.owners.length;
  const noSources = new Int32Array(topCount);
  const parts = [outlines[0], { tree: top.tree, begin: noSources, end: noSources }, ...outlines.slice(1)];
  const offsets = [0];
  for (const part of parts) offsets.push(offsets[offsets.length - 1] + part.begin.length);

  const fanOut = 1 << top.tree.dim;
  const children = join(parts.map(({ tree }) => tree.children));
  const parent = join(parts.map(({ tree }) => tree.parent));
  for (let part = 1; part < parts.length; part++) {
    renumber(children.subarray(offsets[part] * fanOut, offsets[part + 1] * fanOut), offsets[part]);
    renumber(parent.subarray(offsets[part], offsets[part + 1]), offsets[part]);
  }

  // Each box of the top tree is replaced by the best that is known of it.
  const matches = outlines.map(({ tree }) => matchBoxes(top.tree, tree));
  const topBox = new Int32Array(parent.length).fill(-1);
  const standIn = top.owners.map((owner, box) => {
    const holder = partitions.indexOf(owner);
    if (holder >= 0)
      return matches[holder][box] < 0 ? -1 : matches[holder][box] + (holder > 0 ? offsets[holder + 1] : 0);
    const shared = matches[0][box] >= 0 ? matches[0][box] : offsets[1] + box;
    topBox[shared] = box;
    return shared;
  });
  top.tree.children.forEach((child, k) => {
    if (child < 0) return;
    const above = standIn[Math.floor(k / fanOut)];
    children[above * fanOut + (k % fanOut)] = standIn[child];
    if (standIn[child] >= 0) parent[standIn[child]] = above;
  });

  const level = join(parts.map(({ tree }) => tree.level));
  const isLeaf = join(parts.map(({ tree }) => tree.isLeaf));
  const centers = join(parts.map(({ tree }) => tree.centers));
  return {
    tree: { dim: top.tree.dim, size: top.tree.size, level, parent, children, isLeaf, centers },
    offsets,
    begin: join(parts.map(({ begin }) => begin)),
    end: join(parts.map(({ end }) => end)),
    topBox,
  };
}
