import { rowsAt } from "@farfield/core/internal";
import { buildTree, type PointTree } from "@farfield/tree";
import { tightBounds } from "@farfield/tree/internal";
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
  /** The corners of each box. */
  readonly #bounds: { readonly low: Float64Array; readonly high: Float64Array };
  readonly #stack: number[] = [];

  constructor(points: Float64Array) {
    this.#tree = buildTree(points, { leafSize: LEAF_SIZE });
    const { order, begin, end } = this.#tree;
    this.#sorted = rowsAt(points, 3, order);
    this.#bounds = tightBounds(this.#tree, { positions: this.#sorted, begin, end });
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
    const { low, high } = this.#bounds;
    const at = 3 * box;
    const dx = Math.max(low[at] - x, x - high[at], 0);
    const dy = Math.max(low[at + 1] - y, y - high[at + 1], 0);
    const dz = Math.max(low[at + 2] - z, z - high[at + 2], 0);
    return dx * dx + dy * dy + dz * dz;
  }
}
