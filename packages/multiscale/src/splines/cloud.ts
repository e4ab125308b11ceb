/** Points, and their B-splines on a grid. A line is treated as a plane in which y is 0 and has one spline, equal to 1. */
import { fillWithIndices, join } from "@farfield/core/internal";
import { bSplinesAt, nearestImage } from "@farfield/wavelets/internal";

/** One item for x, and one for y. */
export type Pair<Item = number> = readonly [Item, Item];

export function byAxis<Item>(make: (axis: number) => Item): Pair<Item> {
  return [make(0), make(1)];
}

export interface Cloud {
  readonly coordinates: Pair<Float64Array>;
  /** Each point's index among the caller's. */
  readonly ids: Int32Array;
}

export interface Splines {
  readonly spacing: Pair;
  /** The splines that cover a point along each axis: their degree plus 1. */
  readonly orders: Pair;
}

export interface PlacedCloud extends Cloud {
  /** floor(x/h), which may pass 2³¹. */
  readonly cells: Pair<Float64Array>;
  /** The splines' values, point after point. */
  readonly weights: Pair<Float64Array>;
}

/** Adds one part of a sum to the potentials. Both arrays are in the caller's order. */
export type Term = (charges: Float64Array, potentials: Float64Array) => void;

export function toCloud(points: Float64Array, dim: number, period?: Pair): Cloud {
  const count = points.length / dim;
  const coordinates = byAxis((axis) => {
    const own = new Float64Array(count);
    if (axis === dim) return own;
    return own.map((_, p) =>
      period ? nearestImage(points[dim * p + axis], period[axis]) : points[dim * p + axis],
    );
  });
  return { coordinates, ids: fillWithIndices(new Int32Array(count)) };
}

export function subcloud({ coordinates, ids }: Cloud, chosen: Int32Array): Cloud {
  const pick = (values: Float64Array): Float64Array =>
    new Float64Array(chosen.length).map((_, p) => values[chosen[p]]);
  return { coordinates: byAxis((axis) => pick(coordinates[axis])), ids: chosen.map((p) => ids[p]) };
}

/** The least and the greatest coordinate. */
export function boundsAlong(clouds: readonly Cloud[], axis: number): Pair {
  let [low, high] = [Infinity, -Infinity];
  for (const { coordinates } of clouds) {
    const own = coordinates[axis];
    for (let p = 0; p < own.length; p++) {
      low = Math.min(low, own[p]);
      high = Math.max(high, own[p]);
    }
  }
  return [low, high];
}

/** The cloud, and after it the images that come within `reach` of the period about 0 along one axis. */
export function withImages(cloud: Cloud, axis: number, period: number, reach: number): Cloud {
  const own = cloud.coordinates[axis];
  const all = fillWithIndices(new Int32Array(own.length));
  const outer = all.filter((p) => Math.abs(own[p]) >= period / 2 - reach);
  const extended = subcloud(cloud, join([all, outer]));
  outer.forEach((p, k) => (extended.coordinates[axis][all.length + k] -= Math.sign(own[p]) * period));
  return extended;
}

export function place(cloud: Cloud, { spacing, orders }: Splines): PlacedCloud {
  const { coordinates } = cloud;
  const cells = byAxis((axis) => coordinates[axis].map((x) => Math.floor(x / spacing[axis])));
  const weights = byAxis((axis) => {
    const values = new Float64Array(orders[axis]);
    const table = new Float64Array(cloud.ids.length * values.length);
    for (let p = 0; p < cloud.ids.length; p++) {
      // Just under 0 the fraction rounds up to 1, which would belong to the next cell.
      bSplinesAt(
        Math.min(coordinates[axis][p] / spacing[axis] - cells[axis][p], 1 - Number.EPSILON / 2),
        values,
      );
      for (let a = 0; a < values.length; a++) table[p * values.length + a] = values[a];
    }
    return table;
  });
  return { ...cloud, cells, weights };
}
