import { checkFinite, checkInteger, invalidArgument, toFloat64, type Numbers } from "@farfield/core/internal";
import { boundsOf } from "./bounds.js";
import { leavesOf, type Tree } from "./tree.js";

/**
 * Cuts the leaves, in Morton order, into at most `count` runs of about equal work (Warren and Salmon 1993).
 * `work` has an entry for each box, of which those of leaves are used. Returns the run of each leaf, numbered
 * from 0 with no gaps, and -1 for other boxes. No run exceeds its fair share by more than one leaf's work.
 */
export function partitionLeaves(tree: Tree, work: Numbers, count: number): Int32Array {
  checkInteger("count", count, 1);
  const weights = toFloat64("work", work);
  const owners = new Int32Array(tree.level.length).fill(-1);
  if (weights.length !== owners.length) {
    throw invalidArgument("the length of work", weights.length, `${owners.length}, one for each box`);
  }
  checkFinite("work", weights);
  const negative = weights.findIndex((weight) => weight < 0);
  if (negative >= 0) throw invalidArgument(`work[${negative}]`, weights[negative], "at least 0");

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

/** Writes the leaf of each point to `leaves`. The tree keeps its empty boxes, and its root holds the points. */
export function locatePoints(tree: Tree, points: Float64Array, leaves: Int32Array): void {
  const { dim, children, centers, isLeaf } = tree;
  const octantOf = (box: number, coordinates: ArrayLike<number>, first: number): number => {
    let octant = 0;
    for (let axis = 0; axis < dim; axis++)
      octant |= +(coordinates[first + axis] >= centers[box * dim + axis]) << axis;
    return octant;
  };

  // A far outlier puts a long chain of boxes above the others, which need not each walk down it.
  const { low, high } = boundsOf(points, dim);
  let common = 0;
  while (!isLeaf[common] && octantOf(common, low, 0) === octantOf(common, high, 0)) {
    common = children[(common << dim) + octantOf(common, low, 0)];
  }
  for (let i = 0; i * dim < points.length; i++) {
    let box = common;
    while (!isLeaf[box]) box = children[(box << dim) + octantOf(box, points, i * dim)];
    leaves[i] = box;
  }
}
