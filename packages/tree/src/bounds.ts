import { loops } from "@farfield/simd";
import type { Cube, Tree } from "./tree.js";

/** The least and greatest coordinate along each axis. */
export interface Bounds {
  readonly low: readonly number[];
  readonly high: readonly number[];
}

/** Of no points, the bounds are those of the origin. Along an axis with a NaN, they are NaN. */
export function boundsOf(points: Float64Array, dim: number): Bounds {
  const ranges = new Float64Array(2 * dim);
  if (points.length > 0) loops().columnRanges({ values: points, width: dim, ranges });
  return { low: [...ranges.subarray(0, dim)], high: [...ranges.subarray(dim)] };
}

/** The index of the first number that is NaN or larger in size than `limit`, or -1. */
export function firstBeyond(values: Float64Array, limit: number): number {
  const { low, high } = boundsOf(values, 1);
  if (low[0] >= -limit && high[0] <= limit) return -1;
  return values.findIndex((x) => !(Math.abs(x) <= limit));
}

export function joinBounds(parts: readonly Bounds[]): Bounds {
  const corners = parts.flatMap(({ low, high }) => [...low, ...high]);
  return boundsOf(Float64Array.from(corners), parts[0].low.length);
}

/**
 * The least and the greatest coordinates of each box's own points, at `box * dim + axis`. The points of a leaf are
 * rows `begin[box]` up to `end[box]` of `positions`. An empty box has infinite bounds, the low one above the high.
 */
export function tightBounds(
  { dim, parent, isLeaf }: Tree,
  { positions, begin, end }: { positions: Float64Array; begin: Int32Array; end: Int32Array },
): { low: Float64Array; high: Float64Array } {
  const [low, high] = [Infinity, -Infinity].map((x) => new Float64Array(dim * parent.length).fill(x));
  for (let box = parent.length - 1; box >= 0; box--) {
    for (let axis = 0, at = box * dim; axis < dim; axis++, at++) {
      for (let i = begin[box]; isLeaf[box] && i < end[box]; i++) {
        low[at] = Math.min(low[at], positions[i * dim + axis]);
        high[at] = Math.max(high[at], positions[i * dim + axis]);
      }
      if (box === 0) continue;
      const above = parent[box] * dim + axis;
      low[above] = Math.min(low[above], low[at]);
      high[above] = Math.max(high[above], high[at]);
    }
  }
  return { low, high };
}

const floorPowerOfTwo = (x: number): number => 2 ** Math.floor(Math.log2(x));

/**
 * A root for points within these bounds, about `stretch` times as wide as they need.
 *
 * Its side has six significant bits and its centre is rounded to match, so the centres of its subdivisions
 * are exact: boxes then lie whole sides apart, however small they are and however far from the origin.
 *
 * Expansions converge slowest on the faces and corners of boxes, and the middle of the bounds is where
 * users put planes, lines and heavy bodies. So the root is shifted, as far as there is room, to put that
 * middle at fifths, sevenths and thirds of a box along the three axes. Halving keeps it there, off the
 * faces, at every finer level, and a lattice is unlikely to meet the faces along all three at once.
 */
export function enclosingCube({ low, high }: Bounds, stretch = 1): Cube {
  const extent = Math.max(...high.map((most, axis) => most - low[axis]));
  const magnitude = Math.max(...low.map(Math.abs), ...high.map(Math.abs)) || 1;
  const grain = floorPowerOfTwo(Math.max(extent * 2 ** -44, magnitude * 2 ** -49, 1e-300));
  const needed = stretch * extent + 64 * grain;
  const step = floorPowerOfTwo(needed) / 32;
  const size = Math.ceil(needed / step) * step;

  const center = low.map((lowest, axis) => {
    const room = (size - (high[axis] - lowest)) / 2 - 2 * grain;
    let shift = size / [5, 7, 6][axis];
    while (shift > room) shift /= 2;
    return Math.round((lowest / 2 + high[axis] / 2 + shift) / grain) * grain;
  });
  return { center, size };
}
