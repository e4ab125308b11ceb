import { buildTree } from "@farfield/tree";

/** The least x and y, and then the greatest. */
export type Box = readonly [number, number, number, number];

export function boxAround(boxes: readonly Box[]): Box {
  return boxes.reduce((a, b) => [
    Math.min(a[0], b[0]),
    Math.min(a[1], b[1]),
    Math.max(a[2], b[2]),
    Math.max(a[3], b[3]),
  ]);
}

export const diagonalOf = ([left, bottom, right, top]: Box): number => Math.hypot(right - left, top - bottom);

/**
 * Finds boxes by place, in time logarithmic in their number. They are the leaves of a full binary tree, in Morton
 * order, in which node i has the children 2i and 2i + 1 and the box that holds them.
 */
export class BoxIndex {
  readonly #order: Int32Array;
  readonly #firstLeaf: number;
  readonly #bounds: Float64Array;

  constructor(boxes: readonly Box[]) {
    const centers = boxes.flatMap(([left, bottom, right, top]) => [(left + right) / 2, (bottom + top) / 2]);
    this.#order = buildTree(centers, { dim: 2, leafSize: 4 }).order;
    this.#firstLeaf = 2 ** Math.ceil(Math.log2(boxes.length));
    const bounds = new Float64Array(8 * this.#firstLeaf).map((_, at) => (at % 4 < 2 ? Infinity : -Infinity));
    this.#order.forEach((item, place) => bounds.set(boxes[item], 4 * (this.#firstLeaf + place)));
    for (let at = 4 * this.#firstLeaf - 1; at >= 4; at--) {
      const child = 2 * at - (at % 4);
      bounds[at] = (at % 4 < 2 ? Math.min : Math.max)(bounds[child], bounds[child + 4]);
    }
    this.#bounds = bounds;
  }

  /** The boxes that meet this one. */
  meeting([left, bottom, right, top]: Box): number[] {
    const bounds = this.#bounds;
    const found: number[] = [];
    const stack = [1];
    for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
      const at = 4 * node;
      if (bounds[at] > right || bounds[at + 1] > top || bounds[at + 2] < left || bounds[at + 3] < bottom)
        continue;
      if (node >= this.#firstLeaf) found.push(this.#order[node - this.#firstLeaf]);
      else stack.push(2 * node + 1, 2 * node);
    }
    return found;
  }

  /** A box that is at most twice as far from a point as the nearest. */
  near(x: number, y: number): number {
    let best = this.#firstLeaf;
    let least = this.#gap(best, x, y);
    const stack = [1];
    for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
      const gap = this.#gap(node, x, y);
      if (2 * gap >= least) continue;
      if (node >= this.#firstLeaf) [best, least] = [node, gap];
      else if (this.#gap(2 * node, x, y) < this.#gap(2 * node + 1, x, y)) stack.push(2 * node + 1, 2 * node);
      else stack.push(2 * node, 2 * node + 1);
    }
    return this.#order[best - this.#firstLeaf];
  }

  #gap(node: number, x: number, y: number): number {
    const bounds = this.#bounds;
    const at = 4 * node;
    return Math.max(bounds[at] - x, x - bounds[at + 2], bounds[at + 1] - y, y - bounds[at + 3], 0);
  }
}
