import { listAt, supply, type Ref } from "@farfield/core/internal";
import { sumOf } from "@farfield/linalg/internal";
import {
  findNeighbours,
  mergeRuns,
  nearLists,
  partitionLeaves,
  subdivide,
  type Cube,
  type Tree,
} from "@farfield/tree/internal";
import type { CostModel } from "./cost-model.js";
import { joinTrees, rootNeighbours } from "./images.js";
import { levelsOf } from "./levels.js";
import { estimateWork, samplingOf } from "./sampled-work.js";

/** The top of the tree, which every task knows. Its leaves, the cells, are the largest boxes within one partition. */
export interface TopTree {
  readonly root: Cube;
  readonly tree: Tree;
  /** The partition of each cell, and -1 for the boxes above. */
  readonly owners: Int32Array;
  readonly partitions: number;
  /** Of the root and its images, if it is periodic. */
  readonly slots: readonly number[];
}

/** The slot of the image that an owner lies in. */
export const slotOf = ({ slots, partitions }: TopTree, owner: number): number =>
  slots[Math.floor(owner / partitions)];

export interface Partitioning {
  readonly top: TopTree;
  /** For tasks. It grows with their number, so it is sent once and not with each. */
  readonly sharedTop: Ref<TopTree>;
  /** Each partition's fraction of the work. */
  readonly shares: readonly number[];
  /** For each partition, the other owners that have a box in its lists, in ascending order. */
  readonly neighbours: readonly (readonly number[])[];
}

/** A cell's subtree meets the cells that touch it, and the large ones that touch an ancestor. */
function neighbouringPartitions({ tree, owners, partitions, slots }: TopTree): number[][] {
  const { tree: copies, offsets } = joinTrees(
    slots.map(() => tree),
    slots,
  );
  const around = rootNeighbours(tree.dim, slots, (image) => offsets[image]);
  const { u, x } = nearLists(copies, findNeighbours(copies, undefined, around));
  const ownerOf = (box: number): number =>
    Math.floor(box / owners.length) * partitions + owners[box % owners.length];
  const found = Array.from({ length: partitions }, () => new Set<number>());
  owners.forEach((owner, cell) => {
    if (owner < 0) return;
    for (const other of listAt(u, cell)) found[owner].add(ownerOf(other));
    for (let box = cell; box >= 0; box = tree.parent[box]) {
      for (const other of listAt(x, box)) found[owner].add(ownerOf(other));
    }
  });
  return found.map((others, own) => [...others].filter((other) => other !== own).sort((a, b) => a - b));
}

/** Cuts the root into partitions of about equal work, by a sample of the `count` points. */
export function partitionSpace(
  { root, slots }: Pick<TopTree, "root" | "slots">,
  sample: Float64Array,
  count: number,
  model: CostModel,
): Partitioning {
  const sampleSize = sample.length / root.center.length;
  // Cells are small beside a partition, but not smaller than the leaves would be.
  const inSample = (leafSize: number): number =>
    model.partitions > 1
      ? Math.max(samplingOf(model.partitions).leafSize, (leafSize * sampleSize) / count)
      : Infinity;
  const cells = subdivide(sample, {
    root,
    leafSize: inSample(model.leafSize),
    leafSizes: levelsOf(model, root.center.length, root.size).leafSizes.map(inSample),
    smallestSide: model.smallestSide,
    keepEmpty: true,
  });
  const work = estimateWork(cells, count, model);
  const owners = partitionLeaves(cells, work, model.partitions);

  const total = sumOf(work);
  const shares: number[] = [];
  owners.forEach((owner, cell) => {
    if (owner >= 0) shares[owner] = (shares[owner] ?? 0) + (total > 0 ? work[cell] / total : 1);
  });
  const top = { root, ...mergeRuns(cells, owners), partitions: shares.length, slots };
  return { top, sharedTop: supply(() => top), shares, neighbours: neighbouringPartitions(top) };
}
