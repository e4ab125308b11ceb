/** Levels of the tree that one key resolves. */
export const KEY_LEVELS = 10;

const CELLS = 1 << KEY_LEVELS;

/** For each cell index along an axis, its bits spread out to every `dim`-th place. */
function spreadBits(dim: number): Int32Array {
  const spread = new Int32Array(CELLS);
  for (let cell = 1; cell < CELLS; cell++) spread[cell] = (spread[cell >> 1] << dim) | (cell & 1);
  return spread;
}

/** Puts ranges of points in Morton order, each range by keys that are local to the box that holds it. */
export class MortonSorter {
  /** The indices of the points. */
  readonly order: Int32Array;
  /** Beside each index, the octants of its point at the KEY_LEVELS levels below the box, coarsest highest. */
  readonly keys: Int32Array;
  readonly #points: Float64Array;
  readonly #dim: number;
  readonly #spread: Int32Array;
  readonly #spareOrder: Int32Array;
  readonly #spareKeys: Int32Array;
  readonly #places = new Int32Array(CELLS + 1);

  /** `order` has room for an index for each point, and `work` for three times as many. */
  constructor(points: Float64Array, dim: number, order: Int32Array, work: Int32Array) {
    const count = order.length;
    for (let i = 0; i < count; i++) order[i] = i;
    this.order = order;
    this.keys = work.subarray(0, count);
    this.#spareKeys = work.subarray(count, 2 * count);
    this.#spareOrder = work.subarray(2 * count, 3 * count);
    this.#points = points;
    this.#dim = dim;
    this.#spread = spreadBits(dim);
  }

  /** A stable radix sort of the range, in time linear in its length. */
  sort(begin: number, end: number, center: readonly number[], size: number): void {
    this.keys.fill(0, begin, end);
    center.forEach((middle, axis) => this.#addAxis(begin, end, axis, middle, size / CELLS));
    for (let digit = 0; digit < this.#dim; digit++) this.#sortByDigit(begin, end, digit * KEY_LEVELS);
  }

  #addAxis(begin: number, end: number, axis: number, middle: number, width: number): void {
    const { keys, order } = this;
    const points = this.#points;
    const spread = this.#spread;
    const dim = this.#dim;
    const scale = 1 / width;
    for (let i = begin; i < end; i++) {
      const x = points[order[i] * dim + axis];
      let cell = ((x - middle) * scale + CELLS / 2) | 0;
      // That was rounded at the scale of the box, which may be all there is of a cloud deep inside it.
      // The walls of the cells are exact, so comparing with them is too.
      if (x < middle + (cell - CELLS / 2) * width) cell--;
      else if (x >= middle + (cell + 1 - CELLS / 2) * width) cell++;
      keys[i] |= spread[Math.max(0, Math.min(cell, CELLS - 1))] << axis;
    }
  }

  #sortByDigit(begin: number, end: number, shift: number): void {
    const { keys, order } = this;
    const spareKeys = this.#spareKeys;
    const spareOrder = this.#spareOrder;
    const places = this.#places.fill(0);
    for (let i = begin; i < end; i++) places[((keys[i] >> shift) & (CELLS - 1)) + 1]++;
    if (places.includes(end - begin)) return;
    places[0] = begin;
    for (let digit = 0; digit < CELLS; digit++) places[digit + 1] += places[digit];
    for (let i = begin; i < end; i++) {
      const place = places[(keys[i] >> shift) & (CELLS - 1)]++;
      spareKeys[place] = keys[i];
      spareOrder[place] = order[i];
    }
    keys.set(spareKeys.subarray(begin, end), begin);
    order.set(spareOrder.subarray(begin, end), begin);
  }

  /** In a sorted range within one box: where the points of octants up to `octant` end. */
  endOfOctant(begin: number, end: number, levelsLeft: number, octant: number): number {
    const shift = (levelsLeft - 1) * this.#dim;
    const mask = (1 << this.#dim) - 1;
    while (begin < end) {
      const middle = (begin + end) >>> 1;
      if (((this.keys[middle] >> shift) & mask) <= octant) begin = middle + 1;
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
