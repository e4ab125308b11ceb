import { buildTree, type PointTree } from "@farfield/tree";

const LEAF_SIZE = 24;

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
    const sorted = this.#sorted;
    const stack = this.#stack;
    const limit = radius * radius;
    for (let box: number | undefined = 0; box !== undefined; box = stack.pop()) {
      if (isLeaf[box]) {
        for (let p = begin[box]; p < end[box]; p++) {
          const squared =
            (sorted[3 * p] - x) ** 2 + (sorted[3 * p + 1] - y) ** 2 + (sorted[3 * p + 2] - z) ** 2;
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
