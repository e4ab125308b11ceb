// A box that is many wavelengths across costs far more than a small one. So for a wideband kernel the size of a leaf,
// and of a box that is met directly, go by level, and the coarsest levels may do without expansions altogether.
import type { Costs } from "@farfield/expansions/internal";

/** In a cell with no images, the boxes of levels 0 and 1 all touch. */
export const FIRST_FAR_LEVEL = 2;
/** Boxes below this fraction of a wavelength all cost alike. */
const SMALL_BOX = 1 / 8;
const ANY_COUNT = 2 ** 31 - 1;

/** What the cost model knows of a wideband sum. */
export interface WidebandModel {
  readonly wavelength: number;
  readonly costsAt: (side: number) => Costs;
  /** Of the whole sum, pair by pair. */
  readonly directCost: number;
  /** Sources and separate targets. */
  readonly count: number;
}

/** The rules for small boxes, which hold at every level unless the kernel is wideband. */
export interface BoxRules {
  readonly costs: Costs;
  /** The most points in a leaf, sources and separate targets counted alike. */
  readonly leafSize: number;
  /** A box with at most this many points is cheaper to meet directly than through its expansion. */
  readonly directLimit: number;
  readonly wideband?: WidebandModel;
}

/** From the root down. The last entry of each array holds for all deeper levels. */
export interface Levels {
  readonly costs: readonly Costs[];
  readonly leafSizes: readonly number[];
  readonly directLimits: readonly number[];
  /** Above this level there are no expansions, and even the lists V are met directly. */
  readonly firstExpanded: number;
}

export const atLevel = <Value>(values: readonly Value[], level: number): Value =>
  values[Math.min(level, values.length - 1)];

/** The pairs that a point pays for, for each point in its leaf: half of those with the 3^D leaves that touch it. */
export const pairsPerOccupant = (dimension: number): number => 3 ** dimension / 2;

/** The count n at which a split pays: it saves a n² in pairs and b n at the points, and costs c in new boxes. */
function breakEven(dim: number, costs: readonly Costs[], level: number): number {
  const [own, child] = [costs[level], costs[level + 1]];
  const a = pairsPerOccupant(dim) * (1 - 2 ** -dim) * own.pair;
  // What is crowded in a box too large for expansions is a cluster, whose leaves lie far below the next level.
  const b = level >= FIRST_FAR_LEVEL && own.point === 0 ? 0 : 2 * (own.point - child.point);
  const c = 2 ** dim * child.box;
  return (Math.sqrt(b * b + 4 * a * c) - b) / (2 * a);
}

export function levelsOf(rules: BoxRules, dim: number, rootSize: number): Levels {
  const { costs: small, leafSize, directLimit, wideband } = rules;
  if (!wideband)
    return { costs: [small], leafSizes: [leafSize], directLimits: [directLimit], firstExpanded: 0 };

  const length = Math.max(Math.ceil(Math.log2(rootSize / (SMALL_BOX * wideband.wavelength))), 0);
  const expanded = Array.from({ length }, (_, level) => wideband.costsAt(rootSize * 0.5 ** level));
  const isTooDear = ({ box }: Costs): boolean => 2 * box > Math.max(wideband.directCost, 100 * small.box);
  const firstExpanded = Math.max(FIRST_FAR_LEVEL, expanded.findLastIndex(isTooDear) + 1);
  const costs = Array.from({ length: Math.max(length, firstExpanded) + 1 }, (_, level) =>
    level < firstExpanded ? { ...small, point: 0, box: 0 } : (expanded[level] ?? small),
  );
  const toCount = (count: number): number => Math.min(Math.round(count), ANY_COUNT);
  return {
    costs,
    leafSizes: costs.map((_, level) =>
      level + 1 < length ? toCount(Math.max(leafSize, breakEven(dim, costs, level))) : leafSize,
    ),
    directLimits: costs.map(({ point }, level) =>
      level < firstExpanded ? ANY_COUNT : toCount((directLimit * point) / small.point || 0),
    ),
    firstExpanded,
  };
}
