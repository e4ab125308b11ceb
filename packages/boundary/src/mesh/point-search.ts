import { buildTree, type PointTree } from "@farfield/tree";
import type { Vector } from "./vector.js";

const LEAF_SIZE = 24;

/** The items with the least keys so far, in ascending order. */
class Shortlist {
  readonly items: number[] = [];
  /** A key must be less than this to get in. */
  limit = Infinity;
  readonly #keys: number[] = [];

  constructor(private readonly capacity: number) {}

  offer(item: number, key: number): void {
    if (key >= this.limit) return;
    const { items, capacity } = this;
    const keys = this.#keys;
    let at = Math.min(items.length, capacity - 1);
    for (; at > 0 && keys[at - 1] > key; at--) {
      keys[at] = keys[at - 1];
      items[at] = items[at - 1];
    }
    keys[at] = key;
    items[at] = item;
    if (items.length === capacity) this.limit = keys[capacity - 1];
  }
}

/** Finds the points that are near a given one, by an octree whose boxes are shrunk to their points. */
export class PointSearch {
  readonly #tree: PointTree;
  /** The points in the tree's order. */
  readonly #sorted: Float64Array;
  /** The low and then the high corner of each box. */
  readonly #bounds: Float64Array;
  readonly #stack: number[] = [];

  constructor(points: Float64Array) {
    this.#tree = buildTree(points, { leafSize: LEAF_SIZE });
    const { order } = this.#tree;
    this.#sorted = new Float64Array(points.length);
    for (let p = 0; p < order.length; p++) {
      for (let axis = 0; axis < 3; axis++) this.#sorted[3 * p + axis] = points[3 * order[p] + axis];
    }
    this.#bounds = tightBounds(this.#tree, this.#sorted);
  }

  /** Visits every point at most `radius` away, in no particular order. `visit` must not use this search. */
  within(
    x: number,
    y: number,
    z: number,
    radius: number,
    visit: (index: number, squaredDistance: number) => void,
  ): void {
    const { children, isLeaf, begin, end, order } = this.#tree;
    const stack = this.#stack;
    const limit = radius * radius;
    for (let box: number | undefined = 0; box !== undefined; box = stack.pop()) {
      if (isLeaf[box]) {
        for (let p = begin[box]; p < end[box]; p++) {
          const squared = this.#squaredDistance(p, x, y, z);
          if (squared <= limit) visit(order[p], squared);
        }
        continue;
      }
      for (let slot = 8 * box; slot < 8 * box + 8; slot++) {
        const child = children[slot];
        if (child >= 0 && this.#squaredGap(child, x, y, z) <= limit) stack.push(child);
      }
    }
  }

  /** The `count` nearest of the points whose indices are less than `below`, nearest first. */
  nearest([x, y, z]: Vector, count: number, below: number): number[] {
    const { children, isLeaf, begin, end, order } = this.#tree;
    const best = new Shortlist(count);
    const descend = (box: number): void => {
      if (isLeaf[box]) {
        for (let p = begin[box]; p < end[box]; p++) {
          if (order[p] < below) best.offer(order[p], this.#squaredDistance(p, x, y, z));
        }
        return;
      }
      // The point's own octant comes first, since it does the most to narrow the search.
      const own = this.#octantOf(box, x, y, z);
      for (let flips = 0; flips < 8; flips++) {
        const child = children[8 * box + (own ^ flips)];
        if (child >= 0 && this.#squaredGap(child, x, y, z) < best.limit) descend(child);
      }
    };
    descend(0);
    return best.items;
  }

  #octantOf(box: number, x: number, y: number, z: number): number {
    const { centers } = this.#tree;
    return (
      Number(x >= centers[3 * box]) +
      2 * Number(y >= centers[3 * box + 1]) +
      4 * Number(z >= centers[3 * box + 2])
    );
  }

  #squaredDistance(p: number, x: number, y: number, z: number): number {
    const sorted = this.#sorted;
    return (sorted[3 * p] - x) ** 2 + (sorted[3 * p + 1] - y) ** 2 + (sorted[3 * p + 2] - z) ** 2;
  }

  #squaredGap(box: number, x: number, y: number, z: number): number {
    const bounds = this.#bounds;
    const at = 6 * box;
    const dx = Math.max(bounds[at] - x, x - bounds[at + 3], 0);
    const dy = Math.max(bounds[at + 1] - y, y - bounds[at + 4], 0);
    const dz = Math.max(bounds[at + 2] - z, z - bounds[at + 5], 0);
    return dx * dx + dy * dy + dz * dz;
  }
}

function tightBounds({ parent, isLeaf, begin, end }: PointTree, sorted: Float64Array): Float64Array {
  const bounds = Float64Array.from({ length: 6 * parent.length }, (_, k) =>
    k % 6 < 3 ? Infinity : -Infinity,
  );
  function include(box: number, points: Float64Array, first: number, last: number): void {
    for (let k = 3 * first; k < 3 * last; k++) {
      const low = 6 * box + (k % 3);
      bounds[low] = Math.min(bounds[low], points[k]);
      bounds[low + 3] = Math.max(bounds[low + 3], points[k]);
    }
  }
  for (let box = parent.length - 1; box > 0; box--) {
    if (isLeaf[box]) include(box, sorted, begin[box], end[box]);
    include(parent[box], bounds, 2 * box, 2 * box + 2);
  }
  return bounds;
}
