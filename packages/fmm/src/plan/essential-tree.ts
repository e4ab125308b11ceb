import { join } from "@farfield/core/internal";
import { matchBoxes, type Tree } from "@farfield/tree/internal";
import { joinTrees, rootNeighbours } from "./images.js";
import type { Outline } from "./subtree.js";
import { slotOf, type TopTree } from "./top-tree.js";

/**
 * As much of the whole tree as one partition can meet (Warren and Salmon 1993). It numbers its own boxes
 * first, as its subtree does; then the top tree's, image by image, then each neighbour's. Many are never reached.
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
  /** The root's neighbours. */
  readonly around: Int32Array;
}

/** `outlines` are those of `owners`, which are the partition itself and then its neighbours. */
export function essentialTree(
  top: TopTree,
  owners: readonly number[],
  outlines: readonly Outline[],
): EssentialTree {
  const { slots } = top;
  const noSources = new Int32Array(top.owners.length);
  const copies = slots.map(() => ({ tree: top.tree, begin: noSources, end: noSources }));
  const parts = [outlines[0], ...copies, ...outlines.slice(1)];
  const joined = joinTrees(
    parts.map((part) => part.tree),
    [slots[0], ...slots, ...owners.slice(1).map((owner) => slotOf(top, owner))],
  );
  const { children, parent, dim } = joined.tree;
  const offsets = joined.offsets.toSpliced(2, slots.length - 1);
  const matches = outlines.map(({ tree }) => matchBoxes(top.tree, tree));
  const topBox = new Int32Array(parent.length).fill(-1);

  /** Replaces each box of an image's top tree by the best that is known of it, and returns its root. */
  function graft(image: number): number {
    const standIn = top.owners.map((partition, box) => {
      const holder = partition < 0 ? -1 : owners.indexOf(image * top.partitions + partition);
      if (holder >= 0) {
        const inOutline = matches[holder][box];
        return inOutline < 0 || holder === 0 ? inOutline : offsets[holder + 1] + inOutline;
      }
      const shared = image === 0 && matches[0][box] >= 0 ? matches[0][box] : joined.offsets[1 + image] + box;
      topBox[shared] = box;
      return shared;
    });
    top.tree.children.forEach((child, k) => {
      if (child < 0) return;
      const above = standIn[k >> dim];
      children[(above << dim) + (k % (1 << dim))] = standIn[child];
      if (standIn[child] >= 0) parent[standIn[child]] = above;
    });
    return standIn[0];
  }
  return {
    tree: joined.tree,
    offsets,
    begin: join(parts.map(({ begin }) => begin)),
    end: join(parts.map(({ end }) => end)),
    topBox,
    around: rootNeighbours(dim, slots, graft),
  };
}
