/**
 * Tables of functions of the state, on a uniform grid over a box. The last axis varies fastest. Each point holds the d
 * components of g, then those of f, and then a margin: how near the fine solution with this average comes to the box's
 * sides, as a share of the box. The margin is negative if it leaves the box.
 */
import type { Interval } from "@farfield/quadrature/internal";

export class StateGrid {
  readonly box: readonly Interval[];
  readonly dimension: number;
  /** The points on each axis, and in all. */
  readonly samples: number;
  readonly count: number;
  /** The numbers at a point, and in a table. */
  readonly channels: number;
  readonly size: number;
  readonly spans: Float64Array;
  readonly points: readonly Float64Array[];

  constructor(box: readonly Interval[], samples: number) {
    this.box = box;
    this.dimension = box.length;
    this.samples = samples;
    this.count = samples ** this.dimension;
    this.channels = 2 * this.dimension + 1;
    this.size = this.count * this.channels;
    this.spans = Float64Array.from(box, ([low, high]) => high - low);
    this.points = Array.from({ length: this.count }, (_, point) =>
      Float64Array.from(box, ([low, high], axis) => {
        const share = this.indexOn(axis, point) / (samples - 1);
        return (1 - share) * low + share * high;
      }),
    );
  }

  /** The points from one sample of an axis to the next. */
  strideOf(axis: number): number {
    return this.samples ** (this.dimension - 1 - axis);
  }

  indexOn(axis: number, point: number): number {
    return Math.floor(point / this.strideOf(axis)) % this.samples;
  }

  marginOf(x: Float64Array): number {
    let margin = Infinity;
    for (let axis = 0; axis < this.dimension; axis++) {
      const share = (x[axis] - this.box[axis][0]) / this.spans[axis];
      margin = Math.min(margin, share, 1 - share);
    }
    return margin;
  }

  /** The largest component of a change of state, as a share of the box. */
  lengthOf(change: Float64Array): number {
    let length = 0;
    for (let axis = 0; axis < this.dimension; axis++) {
      length = Math.max(length, Math.abs(change[axis]) / this.spans[axis]);
    }
    return length;
  }
}
