/**
 * Splits a sum into terms. One grid gives K = T + (K - T), whose second part is summed over near pairs. Where those are
 * too many, a finer grid T' takes over: K = T + (T' - T) + (K - T'), and so on (Cramer 1996, 3.40). The middle term is
 * negligible beyond the band of T, so it is applied only to a patch around the cluster.
 */
import { FarfieldError } from "@farfield/core";
import { Buckets, grownByOne, type Rectangle, type SortedCloud } from "./buckets.js";
import { boundsAlong, byAxis, place, withImages, type Cloud, type Pair, type Term } from "./cloud.js";
import type { PlaneKernel } from "./coefficients.js";
import { Correction } from "./correction.js";
import { gridSum } from "./grid-sum.js";
import { Projection } from "./projection.js";

export interface Settings {
  readonly kernel: PlaneKernel;
  readonly dim: number;
  readonly orders: Pair;
  /** The relative error of T beyond its band. */
  readonly tolerance: number;
  /** 0 for a smooth kernel. */
  readonly widestBand: number;
  /** The most cells that a grid should have, for this many points. */
  readonly cellsFor: (points: number) => number;
}

/** A free grid of this many cells in the plane takes about 1 GB. With more points, patches take the load. */
export const MOST_CELLS = 2 ** 22;

/** The side of a patch, in buckets. With the sources around it, it spans two more. */
const PATCH = 4;
/** What a patch costs for each of its points and for itself, in candidate pairs. */
const PATCH_COST = { perPoint: 64, fixed: [4000, 60_000] };

/** A period must hold a patch with its splines and their differences, so that the patch sees one image of each point. */
const periodFor = (band: number, order: number): number => (PATCH + 4) * band + 4 * order;

function powerOfTwoAbove(x: number): number {
  return 2 ** Math.ceil(Math.log2(x));
}

function checkCells(count: number): number {
  if (count <= 4 * MOST_CELLS) return count;
  const message = `the period needs a grid of ${count} cells; expected at most ${4 * MOST_CELLS}`;
  throw new FarfieldError("TOO_LARGE", `${message}. Its sides differ too much in length`);
}

export class Levels {
  readonly terms: Term[] = [];
  /** The grids under the deepest cluster. */
  depth = 0;
  pairCount = 0;
  /** Those of the coarsest grid, over the points' bounding box or the period. */
  cellCount = 0;
  readonly #settings: Settings;
  readonly #projections = new Map<string, Projection>();

  constructor(settings: Settings, targets: Cloud, sources: Cloud, period?: Pair) {
    this.#settings = settings;
    if (targets.ids.length === 0 || sources.ids.length === 0) return;
    if (period) this.#addPeriodic(targets, sources, period);
    else this.#addFree(targets, sources, Infinity, 1);
  }

  #projection(spacing: Pair): Projection {
    const { kernel, orders, tolerance, widestBand: widest } = this.#settings;
    const found =
      this.#projections.get(spacing.join()) ??
      new Projection(kernel, { spacing, orders }, { tolerance, widest });
    this.#projections.set(spacing.join(), found);
    return found;
  }

  /** The finest spacing within the budget of cells. It is a power of 2, so that x/h is exact. */
  #spacingFor(targets: Cloud, sources: Cloud, extents: readonly number[]): number {
    const points = Math.sqrt(targets.ids.length * sources.ids.length);
    const budget = Math.min(this.#settings.cellsFor(points), MOST_CELLS);
    const cellsAt = (h: number): number =>
      extents.reduce((cells, extent) => cells * Math.max(extent / h, 1), 1);
    let spacing = powerOfTwoAbove(Math.max(...extents));
    // A thin cloud's grid is as wide as its splines all the same.
    const thinCost = (h: number): number => (Math.max(...extents) / h) * this.#settings.orders[1];
    while (Math.max(cellsAt(spacing / 2), thinCost(spacing / 2)) <= budget) spacing /= 2;
    return spacing;
  }

  #addFree(targets: Cloud, sources: Cloud, coarsest: number, depth: number): void {
    const extents = byAxis((axis) => boundsAlong([targets, sources], axis)).map(([low, high]) => high - low);
    if (Math.max(...extents) === 0) return this.#addHeap(targets, sources);
    const h = Math.min(coarsest, this.#spacingFor(targets, sources, extents));
    if (depth === 1)
      this.cellCount = extents.reduce((cells, extent) => cells * (Math.floor(extent / h) + 1), 1);
    this.#addGrid(this.#projection([h, h]), { targets, sources, images: sources }, depth);
  }

  #addPeriodic(targets: Cloud, sources: Cloud, period: Pair): void {
    const { dim, orders, widestBand } = this.#settings;
    const periods = period.slice(0, dim);
    const fewest = periodFor(widestBand, orders[0]);
    const h = Math.min(2 * this.#spacingFor(targets, sources, periods), Math.min(...periods) / fewest);
    const cells = byAxis((axis) => (axis < dim ? powerOfTwoAbove(period[axis] / h) : 1));
    this.cellCount = checkCells(cells[0] * cells[1]);
    const projection = this.#projection(byAxis((axis) => period[axis] / cells[axis]));
    const images = periods.reduce(
      (cloud, length, axis) => withImages(cloud, axis, length, projection.band * projection.spacing[axis]),
      sources,
    );
    this.#addGrid(projection, { targets, sources, images }, 1, cells);
  }

  /** Points that all coincide, and which no grid could part. */
  #addHeap({ ids: targetIds }: Cloud, { ids: sourceIds }: Cloud): void {
    const atZero = this.#settings.kernel(0, 0);
    this.terms.push((charges, potentials) => {
      const potential = atZero * sourceIds.reduce((sum, id) => sum + charges[id], 0);
      for (const id of targetIds) potentials[id] += potential;
    });
  }

  /** `images` are the sources, with any periodic copies that are near a target. */
  #addGrid(
    projection: Projection,
    clouds: Record<"targets" | "sources" | "images", Cloud>,
    depth: number,
    cells?: Pair,
  ): void {
    this.depth = Math.max(this.depth, depth);
    const { targets, sources, images } = clouds;
    if (projection.band === 0) {
      const placed = place(sources, projection);
      this.terms.push(
        gridSum(projection, targets === sources ? placed : place(targets, projection), placed, { cells }),
      );
      return;
    }
    const buckets = new Buckets(projection, [targets, images]);
    const from = buckets.sort(sources);
    const [to, near] = [targets, images].map((cloud) => (cloud === sources ? from : buckets.sort(cloud)));
    this.terms.push(gridSum(projection, to, from, { cells }));

    const correction = new Correction(projection, to, near);
    for (const patch of buckets.squares(PATCH)) {
      if (this.#isCrowded(buckets, to, near, patch)) {
        this.#addPatch(projection, buckets.within(to, patch), buckets.within(near, grownByOne(patch)), depth);
        continue;
      }
      for (const bucket of buckets.squares(1, patch)) {
        const [[start, end]] = buckets.spans(to, bucket);
        const spans = buckets.spans(near, grownByOne(bucket));
        for (let i = start; i < end; i++) correction.addRow(i, spans);
      }
    }
    this.pairCount += correction.pairCount;
    this.terms.push(correction.toTerm());
  }

  #isCrowded(buckets: Buckets, targets: SortedCloud, sources: SortedCloud, patch: Rectangle): boolean {
    const [targetCount, sourceCount] = [
      buckets.count(targets, patch),
      buckets.count(sources, grownByOne(patch)),
    ];
    const cost = PATCH_COST.perPoint * (targetCount + sourceCount) + PATCH_COST.fixed[this.#settings.dim - 1];
    if (targetCount * sourceCount <= cost) return false;
    let pairs = 0;
    for (const bucket of buckets.squares(1, patch)) {
      pairs += buckets.count(targets, bucket) * buckets.count(sources, grownByOne(bucket));
    }
    return pairs > cost;
  }

  /** Takes back what a grid gave these targets of these sources, and sums them afresh on a finer one. */
  #addPatch(projection: Projection, targets: Cloud, sources: Cloud, depth: number): void {
    this.terms.push(
      gridSum(projection, place(targets, projection), place(sources, projection), { sign: -1 }),
    );
    this.#addFree(targets, sources, powerOfTwoAbove(Math.min(...projection.spacing)) / 2, depth + 1);
  }
}
