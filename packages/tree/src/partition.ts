import { checkInteger, invalidArgument, toValues, type Numbers } from "@farfield/core/internal";
import type { Bounds } from "./bounds.js";
import { checkTree, leafAt, leavesOf, type Tree } from "./tree.js";

/**
 * Cuts the leaves, in Morton order, into at most `count` runs of about equal work (Warren and Salmon 1993).
 * `work` has an entry for each box, of which those of leaves are used. Returns the run of each leaf, numbered
 * from 0 with no gaps, and -1 for other boxes. No run exceeds its fair share by more than one leaf's work.
 */
export function partitionLeaves(tree: Tree, work: Numbers, count: number): Int32Array {
  checkTree(tree);
  checkInteger("count", count, 1);
  const weights = toValues("work", work, tree.level.length, "one for each box");
  const negative = weights.findIndex((weight) => weight < 0);
  if (negative >= 0) throw invalidArgument(`work[${negative}]`, weights[negative], "at least 0");

  const owners = new Int32Array(weights.length).fill(-1);
  const leaves = leavesOf(tree);
  const total = leaves.reduce((sum, leaf) => sum + weights[leaf], 0);
  let before = 0;
  let owner = 0;
  let lastShare = -1;
  for (const leaf of leaves) {
    if (weights[leaf] > 0) {
      const share = Math.min(Math.floor(((before + weights[leaf] / 2) / total) * count), count - 1);
      if (lastShare >= 0 && share > lastShare) owner++;
      lastShare = share;
    }
    owners[leaf] = owner;
    before += weights[leaf];
  }
  return owners;
}

/** For each box, the one owner of all its leaves, or -1 if they have several. */
function soleOwners({ dim, children, isLeaf }: Tree, owners: Int32Array): Int32Array {
  const sole = owners.slice();
  for (let box = sole.length - 1; box >= 0; box--) {
    if (isLeaf[box]) continue;
    sole[box] = sole[children[box << dim]];
    for (let octant = 1; octant < 1 << dim; octant++) {
      if (sole[children[(box << dim) + octant]] !== sole[box]) sole[box] = -1;
    }
  }
  return sole;
}

/**
 * The tree down to the first boxes that have one owner, and the owners of these, its leaves. It keeps only the boxes
 * around the cuts between runs. `owners` is a result of `partitionLeaves`, for a tree that keeps its empty boxes.
 */
export function mergeRuns(tree: Tree, owners: Int32Array): { tree: Tree; owners: Int32Array } {
  const { dim, size, level, parent, children, centers } = tree;
  const sole = soleOwners(tree, owners);
  const kept = level.map((_, box) => box).filter((box) => box === 0 || sole[parent[box]] < 0);
  const numbers = new Int32Array(level.length).fill(-1);
  kept.forEach((box, number) => (numbers[box] = number));
  const merged = {
    dim,
    size,
    level: kept.map((box) => level[box]),
    parent: kept.map((box) => numbers[parent[box]] ?? -1),
    children: new Int32Array(kept.length << dim).fill(-1),
    isLeaf: Uint8Array.from(kept, (box) => Number(sole[box] >= 0)),
    centers: new Float64Array(kept.length * dim),
  };
  kept.forEach((box, number) => {
    for (let axis = 0; axis < dim; axis++) merged.centers[number * dim + axis] = centers[box * dim + axis];
    for (let octant = 0; sole[box] < 0 && octant < 1 << dim; octant++)
      merged.children[(number << dim) + octant] = numbers[children[(box << dim) + octant]];
  });
  return { tree: merged, owners: kept.map((box) => sole[box]) };
}

/** Walks each point down from a box that holds them all, as far as the first box with a label of at least 0. */
function descend(
  { dim, children, centers }: Tree,
  labels: Int32Array,
  start: number,
  points: Float64Array,
  found: Int32Array,
): void {
  // Three comparisons in a row beat a loop. In fewer dimensions the last axis repeats, and the mask drops it.
  const second = Math.min(1, dim - 1);
  const third = dim - 1;
  const mask = (1 << dim) - 1;
  for (let i = 0; i < found.length; i++) {
    const x = points[i * dim];
    const y = points[i * dim + second];
    const z = points[i * dim + third];
    let box = start;
    while (labels[box] < 0) {
      const at = box * dim;
      const octant =
        +(x >= centers[at]) | (+(y >= centers[at + second]) << 1) | (+(z >= centers[at + third]) << 2);
      box = children[(box << dim) + (octant & mask)];
    }
    found[i] = labels[box];
  }
}

/**
 * Writes to `found` the owner of each point's leaf, `owners` being a result of `partitionLeaves`. The tree keeps
 * its empty boxes, and its root holds the points.
 */
export function findOwners(
  tree: Tree,
  owners: Int32Array,
  points: Float64Array,
  { low, high }: Bounds,
  found: Int32Array,
): void {
  // A far outlier puts a long chain of boxes above the other points, which need not each walk down it.
  let [a, b] = [low, high].map((corner) => leafAt(tree, Float64Array.from(corner)));
  while (a !== b) [a, b] = a > b ? [tree.parent[a], b] : [a, tree.parent[b]];
  if (owners[a] >= 0) found.fill(owners[a]);
  else descend(tree, owners, a, points, found);
}
