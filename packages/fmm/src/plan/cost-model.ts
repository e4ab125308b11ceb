// With m points in each leaf of a set of dimension D, a point meets 3^D m / 2 others directly, and pays for
// 1/m of a leaf and its ancestors. The model picks what makes the sum of the two least.
import { mathematicsOf, type Costs } from "@farfield/expansions/internal";
import {
  boundsOf,
  boxSize,
  enclosingCube,
  nearLists,
  subdivide,
  type Bounds,
  type Cube,
  type PointTree,
} from "@farfield/tree/internal";
import type { Problem } from "../sum/problem.js";
import { costDownToLeaf, levelsOf, type BoxRules } from "./levels.js";

/** Sorting and listing, for each point, and the least that the stages of a job cost; in nanoseconds. */
const BOOKKEEPING = 150;
const FIXED_COST = 1e6;
/** Pairs across a border are done twice, and so are the waves of the boxes there. At this size that adds about a
 * tenth to the time, and a larger one would add more than that to the memory, in work buffers. */
const POINTS_IN_A_PARTITION = 125_000;

export interface CostModel extends BoxRules {
  readonly smallestSide: number;
  readonly partitions: number;
  readonly prefersDirect: boolean;
}

/** A leaf and its share of its ancestors. A box among few others is spared some shifts, but none of its conversions. */
const boxesForALeaf = (dimension: number): number => (0.7 + 0.1 * dimension) / (1 - 2 ** -dimension);

function costOfPoint({ pair, point, box }: Costs, occupancy: number, dimension: number): number {
  const translations = (boxesForALeaf(dimension) * box) / occupancy;
  return (3 ** dimension / 2) * occupancy * pair + translations + 2 * point + BOOKKEEPING;
}

function defaultPartitions(count: number): number {
  const wanted = Math.max(count / POINTS_IN_A_PARTITION, 1);
  return Math.min(512, 2 ** Math.ceil(Math.log2(wanted)));
}

/**
 * The points to sample, and the most of them in a leaf of the trees that estimate densities. A partition's share of
 * m sample points is uncertain by 1/√m. The job sorts the sample alone, so many partitions each get fewer.
 */
export function samplingOf(partitions: number): { size: number; leafSize: number } {
  const fineness = partitions > 1 ? Math.max(1, Math.min(4, Math.floor(256 / partitions))) : 1;
  return { size: 512 * fineness * Math.max(2, partitions), leafSize: 24 * fineness };
}

export function costModel(problem: Problem): CostModel {
  const { kernel, dim, eps, widths, fieldWidth, sources, targets, partitions } = problem;
  const mathematics = mathematicsOf(kernel);
  const { wideband } = mathematics;
  const order = mathematics.orderFor(eps, { vectors: 1, strengthWidth: widths.charge, fieldWidth });
  const own = mathematics.costs(order);
  // Separate targets double the points of a leaf, and each of the pairs that remain serves one end.
  const forTargets = (plain: Costs): Costs =>
    targets ? { ...plain, pair: 0.35 * plain.pair, point: plain.point / 2 } : plain;
  const costs = forTargets(own);
  const count = sources.count + (targets?.count ?? 0);

  // Leaves hold from 2^-D of the limit up to all of it, so it lies √(2^D) above the best occupancy.
  const best = Math.sqrt((boxesForALeaf(dim) * costs.box) / ((3 ** dim / 2) * costs.pair));
  const directPairs = targets ? 0.7 * sources.count * targets.count : sources.count ** 2 / 2;
  const fastCost = FIXED_COST + count * costOfPoint(costs, best, dim) + own.setUp;
  return {
    costs,
    leafSize: Math.max(1, Math.round(Math.sqrt(2 ** dim) * best)),
    smallestSide: mathematics.smallestSide ?? 0,
    directLimit: Math.round(((targets ? 1.4 : 2) * own.point) / own.pair),
    partitions: partitions ?? defaultPartitions(count),
    prefersDirect: directPairs * own.pair < fastCost,
    wideband: wideband && {
      wavelength: wideband.wavelength,
      costsAt: (side) => forTargets(wideband.costs(order, side)),
      directCost: directPairs * own.pair,
      count,
    },
  };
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
      return count * (costDownToLeaf(levels, dimension, occupancyAt) + BOOKKEEPING);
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
    for (const box of w.boxes.subarray(w.starts[leaf], w.starts[leaf + 1])) {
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
  const tight = enclosingCube(boundsOf(sample, bounds.low.length));
  const tree = subdivide(sample, { root: tight, leafSize: samplingOf(model.partitions).leafSize });
  const density = estimateDensity(tree, count);
  const candidates = Array.from({ length: 10 }, (_, k) => {
    const root = enclosingCube(bounds, 1.01 * 2 ** (k / 10));
    const costs = leafCosts(tree, density, model, root.size / boxSize(tree, 0));
    return { root, cost: costs.reduce((sum, cost) => sum + cost, 0) };
  });
  return candidates.reduce((best, candidate) => (candidate.cost < best.cost ? candidate : best)).root;
}
