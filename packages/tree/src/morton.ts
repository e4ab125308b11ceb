import { countsToStarts, fillWithIndices, memoize } from "@farfield/core/internal";

/** Levels of the tree that one key resolves. */
export const KEY_LEVELS = 10;

const CELLS = 1 << KEY_LEVELS;

/** For each cell index along an axis, its bits spread out to every `dim`-th place. */
const spreadBits = memoize(3, (dim: number): Int32Array => {
  const spread = new Int32Array(CELLS);
  for (let cell = 1; cell < CELLS; cell++) spread[cell] = (spread[cell >> 1] << dim) | (cell & 1);
  return spread;
});

/** Keys beside the indices of their points. */
interface Keyed {
  readonly keys: Int32Array;
  readonly order: Int32Array;
}

function countDigits(keys: Int32Array, shift: number, counts: Int32Array): void {
  for (let i = 0; i < keys.length; i++) counts[(keys[i] >> shift) & (CELLS - 1)]++;
}

function moveByDigit({ keys, order }: Keyed, shift: number, places: Int32Array, to: Keyed): void {
  const { keys: toKeys, order: toOrder } = to;
  for (let i = 0; i < keys.length; i++) {
    const place = places[(keys[i] >> shift) & (CELLS - 1)]++;
    toKeys[place] = keys[i];
    toOrder[place] = order[i];
  }
}

/** Puts ranges of points in Morton order, each range by keys that are local to the box that holds it. */
export class MortonSorter {
  /** The indices of the points. */
  readonly order: Int32Array;
  /** Beside each index, the octants of its point at the KEY_LEVELS levels below the box, coarsest highest. */
  readonly #keys: Int32Array;
  readonly #points: Float64Array;
  readonly #dim: number;
  readonly #spare: Keyed;
  readonly #places = new Int32Array(CELLS);

  /** `order` has room for an index for each point, and `work` for three times as many. */
  constructor(points: Float64Array, dim: number, order: Int32Array, work: Int32Array) {
    const count = order.length;
    this.order = fillWithIndices(order);
    this.#keys = work.subarray(0, count);
    this.#spare = { keys: work.subarray(count, 2 * count), order: work.subarray(2 * count, 3 * count) };
    this.#points = points;
    this.#dim = dim;
  }

  /** A stable radix sort of the range, in time linear in its length. */
  sort(begin: number, end: number, center: readonly number[], size: number): void {
    const range = { keys: this.#keys.subarray(begin, end).fill(0), order: this.order.subarray(begin, end) };
    center.forEach((middle, axis) => this.#addAxis(range, axis, middle, size / CELLS));
    for (let shift = 0; shift < this.#dim * KEY_LEVELS; shift += KEY_LEVELS) {
      countDigits(range.keys, shift, this.#places.fill(0));
      if (this.#places.includes(end - begin)) continue;
      moveByDigit(range, shift, countsToStarts(this.#places), this.#spare);
      range.keys.set(this.#spare.keys.subarray(0, end - begin));
      range.order.set(this.#spare.order.subarray(0, end - begin));
    }
  }

  #addAxis({ keys, order }: Keyed, axis: number, middle: number, width: number): void {
    const points = this.#points;
    const dim = this.#dim;
    const spread = spreadBits(dim);
    const scale = 1 / width;
    for (let i = 0; i < keys.length; i++) {
      const x = points[order[i] * dim + axis];
      let cell = ((x - middle) * scale + CELLS / 2) | 0;
      // That was rounded at the scale of the box, which may be all there is of a cloud deep inside it.
      // The walls of the cells are exact, so comparing with them is too.
      const wall = middle + (cell - CELLS / 2) * width;
      if (x < wall) cell--;
      else if (x >= middle + (cell + 1 - CELLS / 2) * width) cell++;
      keys[i] |= spread[Math.max(0, Math.min(cell, CELLS - 1))] << axis;
    }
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
