// With m points in each leaf of a set of dimension D, a point meets 3^D m / 2 others directly, and pays for
// 1/m of a leaf and its ancestors. The model picks what makes the sum of the two least.
import { mathematicsOf, type Costs } from "@farfield/expansions/internal";
import type { Problem } from "../sum/problem.js";
import { atLevel, pairsPerOccupant, type BoxRules, type Levels } from "./levels.js";

/** Sorting and listing, for each point, and the least that the stages of a job cost; in nanoseconds. */
const BOOKKEEPING = 150;
const FIXED_COST = 1e6;
/**
 * Pairs across a border are done twice, and so are the waves of the boxes there. At this size that adds about a
 * tenth to the time, and a larger one would add more than that to the memory, in work buffers.
 */
const POINTS_IN_A_PARTITION = 125_000;

export interface CostModel extends BoxRules {
  readonly smallestSide: number;
  readonly partitions: number;
  readonly prefersDirect: boolean;
}

/** Of a box's full cost. One among few others is spared some shifts, but none of its conversions. */
const partOfBox = (dimension: number): number => 0.7 + 0.1 * dimension;

/** A leaf and its share of its ancestors. */
const boxesForALeaf = (dimension: number): number => partOfBox(dimension) / (1 - 2 ** -dimension);

/** The cost of a point whose leaf holds `occupancy`, where the boxes of all levels cost alike. */
export function costOfPoint({ pair, point, box }: Costs, occupancy: number, dimension: number): number {
  const translations = (boxesForALeaf(dimension) * box) / occupancy;
  return pairsPerOccupant(dimension) * occupancy * pair + translations + 2 * point + BOOKKEEPING;
}

/** The same where they do not, so that its ancestors are added one by one. Each holds `occupancyAt(level)`. */
export function costOfPointByLevel(
  { costs, leafSizes }: Levels,
  occupancyAt: (level: number) => number,
  dimension: number,
): number {
  for (let level = 0, translations = 0; ; level++) {
    const { pair, point, box } = atLevel(costs, level);
    const occupancy = occupancyAt(level);
    translations += (partOfBox(dimension) * box) / occupancy;
    if (occupancy > atLevel(leafSizes, level)) continue;
    return pairsPerOccupant(dimension) * occupancy * pair + 2 * point + translations + BOOKKEEPING;
  }
}

function defaultPartitions(count: number): number {
  const wanted = Math.max(count / POINTS_IN_A_PARTITION, 1);
  return Math.min(512, 2 ** Math.ceil(Math.log2(wanted)));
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
  const best = Math.sqrt((boxesForALeaf(dim) * costs.box) / (pairsPerOccupant(dim) * costs.pair));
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
