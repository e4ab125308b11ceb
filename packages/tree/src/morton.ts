import { fillWithIndices, memoize } from "@farfield/core/internal";
import { CELL_BITS, loops } from "@farfield/simd";

/** Levels of the tree that one key resolves. */
export const KEY_LEVELS = CELL_BITS;

const CELLS = 1 << KEY_LEVELS;

/** For each cell index along an axis, its bits spread out to every `dim`-th place. */
const spreadBits = memoize(3, (dim: number): Int32Array => {
  const spread = new Int32Array(CELLS);
  for (let cell = 1; cell < CELLS; cell++) spread[cell] = (spread[cell >> 1] << dim) | (cell & 1);
  return spread;
});

/** Puts ranges of points in Morton order, each range by keys that are local to the box that holds it. */
export class MortonSorter {
  /** The indices of the points. */
  readonly order: Int32Array;
  /** Beside each index, the octants of its point at the KEY_LEVELS levels below the box, coarsest highest. */
  readonly #keys: Int32Array;
  readonly #points: Float64Array;
  readonly #dim: number;
  readonly #spare: Int32Array;

  /** `order` has room for an index for each point, and `work` for three times as many. */
  constructor(points: Float64Array, dim: number, order: Int32Array, work: Int32Array) {
    const count = order.length;
    this.order = fillWithIndices(order);
    this.#keys = work.subarray(0, count);
    this.#spare = work.subarray(count, 3 * count);
    this.#points = points;
    this.#dim = dim;
  }

  /** Sorts the range, whose points lie in this box. */
  sort(begin: number, end: number, center: readonly number[], size: number): void {
    loops().sortByCell({
      points: this.#points,
      center: new Float64Array(center),
      size,
      spread: spreadBits(this.#dim),
      order: this.order.subarray(begin, end),
      keys: this.#keys.subarray(begin, end),
      spare: this.#spare,
    });
  }

  /** In a sorted range within one box: where the points of octants up to `octant` end. */
  endOfOctant(begin: number, end: number, levelsLeft: number, octant: number): number {
    const shift = (levelsLeft - 1) * this.#dim;
    const mask = (1 << this.#dim) - 1;
    while (begin < end) {
      const middle = (begin + end) >> 1;
      if (((this.#keys[middle] >> shift) & mask) <= octant) begin = middle + 1;
      else end = middle;
    }
    return begin;
  }

  allCoincide(begin: number, end: number): boolean {
    const dim = this.#dim;
    const first = this.order[begin] * dim;
    for (let i = begin + 1; i < end; i++) {
      for (let axis = 0; axis < dim; axis++) {
        if (this.#points[this.order[i] * dim + axis] !== this.#points[first + axis]) return false;
      }
    }
    return true;
  }
}
