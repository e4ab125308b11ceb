// What a sample of the points says of the work in each part of space: by it the root is chosen, and cut into partitions.
import { listAt } from "@farfield/core/internal";
import { sumOf } from "@farfield/linalg/internal";
import {
  buildTree,
  enclosingCube,
  nearLists,
  type Bounds,
  type Cube,
  type PointTree,
} from "@farfield/tree/internal";
import { costOfPoint, costOfPointByLevel, type CostModel } from "./cost-model.js";
import { levelsOf } from "./levels.js";

/**
 * The points to sample, and the most of them in a leaf of the trees that estimate densities. A partition's share of
 * m sample points is uncertain by 1/√m. The job sorts the sample alone, so many partitions each get fewer.
 */
export function samplingOf(partitions: number): { size: number; leafSize: number } {
  const fineness = partitions > 1 ? Math.max(1, Math.min(4, Math.floor(256 / partitions))) : 1;
  return { size: 512 * fineness * Math.max(2, partitions), leafSize: 24 * fineness };
}

/** How the points lie within the finest boxes that a sample resolves. */
interface Density {
  /** For each box of the sample's tree: the points expected in a child of it, around a point that is there. */
  readonly occupancy: Float64Array;
  /** 1 for curves, 2 for surfaces and 3 for volumes. */
  readonly dimension: number;
}

/** From the pairs of sample points that share a box (Grassberger and Procaccia 1983). */
function estimateDensity(tree: PointTree, count: number): Density {
  const { dim, begin, end, parent, isLeaf, order } = tree;
  const pairsIn = (box: number): number => (end[box] - begin[box]) * (end[box] - begin[box] - 1);
  const childPairs = new Float64Array(parent.length);
  for (let box = 1; box < parent.length; box++) childPairs[parent[box]] += pairsIn(box);

  let [coarse, fine] = [1, 2 ** -dim];
  for (let box = 1; box < parent.length; box++) {
    const weight = isLeaf[box] ? (end[box] - begin[box]) / pairsIn(parent[box]) : 0;
    coarse += weight * pairsIn(parent[box]);
    fine += weight * childPairs[parent[box]];
  }
  return {
    occupancy: childPairs.map(
      (pairs, box) => (Math.max(pairs, 1) / (end[box] - begin[box])) * (count / order.length),
    ),
    dimension: Math.max(1, Math.min(dim, Math.round(Math.log2(coarse / fine)))),
  };
}

/** For each leaf of a sample's tree, the cost of its points in a tree whose boxes are `scale` times as wide. */
function leafCosts(
  tree: PointTree,
  { occupancy, dimension }: Density,
  model: CostModel,
  scale: number,
): Float64Array {
  const step = 2 ** dimension;
  const { wideband } = model;
  const levels = levelsOf(model, tree.dim, scale * tree.size);
  return Float64Array.from(tree.parent, (parent, box) => {
    const count = tree.end[box] - tree.begin[box];
    if (!tree.isLeaf[box] || count === 0) return 0;
    if (parent < 0) return count;
    const atThisLevel = occupancy[parent] * scale ** dimension;
    if (wideband) {
      const occupancyAt = (level: number): number =>
        Math.min(atThisLevel * step ** (tree.level[box] - level), wideband.count);
      return count * costOfPointByLevel(levels, occupancyAt, dimension);
    }
    const levelsDown = Math.ceil(Math.log(atThisLevel / model.leafSize) / Math.log(step));
    return count * costOfPoint(model.costs, atThisLevel / step ** levelsDown, dimension);
  });
}

/**
 * Where the density falls steeply, as around a galaxy, a large leaf lies beside boxes that are smaller and yet fuller.
 * Each of them meets the leaf's points twice, through lists W and X.
 */
function addSteepness(tree: PointTree, count: number, model: CostModel, work: Float64Array): void {
  const { w } = nearLists(tree);
  const countIn = (box: number): number => tree.end[box] - tree.begin[box];
  const meeting = 2 * model.costs.point;
  // A leaf of the sample's tree may stand for many of the true one, of which a box meets about one.
  const fullLeaf = (model.leafSize * tree.order.length) / count;
  for (let leaf = 0; leaf < work.length; leaf++) {
    const met = Math.min(countIn(leaf), fullLeaf);
    for (const box of listAt(w, leaf)) {
      if (countIn(box) > countIn(leaf)) work[leaf] += met * meeting;
    }
  }
}

/** The work in each leaf of the tree of a sample of `count` points. */
export function estimateWork(tree: PointTree, count: number, model: CostModel): Float64Array {
  const work = leafCosts(tree, estimateDensity(tree, count), model, 1);
  addSteepness(tree, count, model, work);
  return work;
}

/**
 * Evenly spread points fill all leaves alike, and a level more or less changes their number eightfold. A root
 * up to twice as wide as it need be makes that choice continuous.
 */
export function chooseRoot(bounds: Bounds, sample: Float64Array, count: number, model: CostModel): Cube {
  const tree = buildTree(sample, { dim: bounds.low.length, leafSize: samplingOf(model.partitions).leafSize });
  const density = estimateDensity(tree, count);
  const candidates = Array.from({ length: 10 }, (_, k) => {
    const root = enclosingCube(bounds, 1.01 * 2 ** (k / 10));
    return { root, cost: sumOf(leafCosts(tree, density, model, root.size / tree.size)) };
  });
  return candidates.reduce((best, candidate) => (candidate.cost < best.cost ? candidate : best)).root;
}
