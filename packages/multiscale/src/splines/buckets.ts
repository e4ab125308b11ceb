/** Points sorted into square buckets as wide as the band, so that all that are near one lie in the 3 × 3 around it. */
import { positionsByKey } from "@farfield/core/internal";
import { boundsAlong, byAxis, place, subcloud, type Cloud, type Pair, type PlacedCloud } from "./cloud.js";
import type { Projection } from "./projection.js";

export interface SortedCloud extends PlacedCloud {
  /** Where each bucket's points start, row after row, and then where the last ends. */
  readonly starts: Int32Array;
}

/** Buckets from `first` up to `end` along each axis. It may pass the edges. */
export interface Rectangle {
  readonly first: Pair;
  readonly end: Pair;
}

export function grownByOne({ first, end }: Rectangle): Rectangle {
  return { first: byAxis((axis) => first[axis] - 1), end: byAxis((axis) => end[axis] + 1) };
}

export class Buckets {
  readonly counts: Pair;
  readonly #projection: Projection;
  readonly #low: Pair;
  readonly #widths: Pair;

  /** The buckets that cover these clouds. */
  constructor(projection: Projection, clouds: readonly Cloud[]) {
    const bounds = byAxis((axis) => boundsAlong(clouds, axis));
    this.#projection = projection;
    this.#low = byAxis((axis) => bounds[axis][0]);
    this.#widths = byAxis((axis) => projection.band * projection.spacing[axis]);
    this.counts = byAxis((axis) => this.#indexAlong(axis, bounds[axis][1]) + 1);
  }

  sort(cloud: Cloud): SortedCloud {
    const [xs, ys] = cloud.coordinates;
    const [columns, rows] = this.counts;
    const homes = cloud.ids.map((_, p) => this.#indexAlong(1, ys[p]) * columns + this.#indexAlong(0, xs[p]));
    const { starts, items: order } = positionsByKey(homes, columns * rows);
    return { ...place(subcloud(cloud, order), this.#projection), starts };
  }

  /** The squares of `side` buckets that tile a rectangle, by default the whole. */
  *squares(
    side: number,
    { first, end }: Rectangle = { first: [0, 0], end: this.counts },
  ): Generator<Rectangle> {
    const [columns, rows] = byAxis((axis) => Math.min(end[axis], this.counts[axis]));
    for (let j = first[1]; j < rows; j += side) {
      for (let i = first[0]; i < columns; i += side) yield { first: [i, j], end: [i + side, j + side] };
    }
  }

  /** A rectangle's points, as a start and an end for each row of buckets. */
  spans({ starts }: SortedCloud, { first, end }: Rectangle): Pair[] {
    const [columns, rows] = this.counts;
    const spans: Pair[] = [];
    for (let j = Math.max(first[1], 0); j < Math.min(end[1], rows); j++) {
      spans.push([
        starts[j * columns + Math.max(first[0], 0)],
        starts[j * columns + Math.min(end[0], columns)],
      ]);
    }
    return spans;
  }

  count(cloud: SortedCloud, rectangle: Rectangle): number {
    return this.spans(cloud, rectangle).reduce((sum, [start, end]) => sum + end - start, 0);
  }

  within(cloud: SortedCloud, rectangle: Rectangle): Cloud {
    const chosen = new Int32Array(this.count(cloud, rectangle));
    let k = 0;
    for (const [start, end] of this.spans(cloud, rectangle))
      for (let p = start; p < end; p++) chosen[k++] = p;
    return subcloud(cloud, chosen);
  }

  #indexAlong(axis: number, x: number): number {
    return Math.floor((x - this.#low[axis]) / this.#widths[axis]);
  }
}
