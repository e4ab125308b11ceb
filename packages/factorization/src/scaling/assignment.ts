import { Heap } from "../ordering/heap.js";

/** A pairing of a square matrix's lines (its compressed rows, or columns) with the indices along them. */
export interface Matching {
  /** The structural rank. If it is less than the size, the matrix is singular whatever its values. */
  readonly rank: number;
  /** A line that could not be paired with a nonzero, or -1. */
  readonly deficientLine: number;
  /** The index paired with each line. It is a whole permutation even if the matrix is singular. */
  readonly matched: Int32Array;
  /** lineScale·|a|·indexScale is at most 1, and is 1 on the matching. All are 1 for a singular matrix. */
  readonly lineScales: Float64Array;
  readonly indexScales: Float64Array;
}

/**
 * The matching with the greatest product of magnitudes, and the scaling that proves it (Duff and Koster 2001).
 * It is the assignment problem with costs -log|a|, solved by shortest augmenting paths. Zeros are ignored.
 */
export function maximumProductMatching(
  size: number,
  starts: Int32Array,
  indices: Int32Array,
  magnitudes: Float64Array,
): Matching {
  const assignment = new Assignment(size, starts, indices, magnitudes);
  assignment.matchGreedily();
  const { indexOfLine, lineOfIndex } = assignment;
  let rank = size;
  for (let line = 0; line < size; line++) {
    if (indexOfLine[line] < 0 && !assignment.augment(line)) rank--;
  }
  const deficientLine = indexOfLine.indexOf(-1);
  if (rank === size) return { rank, deficientLine, matched: indexOfLine, ...assignment.scales() };

  for (let line = 0, index = -1; line < size; line++) {
    if (indexOfLine[line] < 0) indexOfLine[line] = index = lineOfIndex.indexOf(-1, index + 1);
  }
  const ones = new Float64Array(size).fill(1);
  return { rank, deficientLine, matched: indexOfLine, lineScales: ones, indexScales: ones.slice() };
}

/** Throughout, the slack cost - linePrice - indexPrice of an entry is at least 0, and is 0 if it is matched. */
class Assignment {
  readonly indexOfLine: Int32Array;
  readonly lineOfIndex: Int32Array;
  readonly #starts: Int32Array;
  readonly #indices: Int32Array;
  readonly #costs: Float64Array;
  readonly #linePrices: Float64Array;
  readonly #indexPrices: Float64Array;

  // The state of one search. A distance of -Infinity marks an index from which no path leads to a free one.
  readonly #heap: Heap;
  readonly #distances: Float64Array;
  readonly #reachedFrom: Int32Array;
  readonly #reached: Int32Array;
  #reachedCount = 0;
  #nearestFree = -1;
  #shortest = Infinity;

  constructor(size: number, starts: Int32Array, indices: Int32Array, magnitudes: Float64Array) {
    this.indexOfLine = new Int32Array(size).fill(-1);
    this.lineOfIndex = new Int32Array(size).fill(-1);
    this.#starts = starts;
    this.#indices = indices;
    this.#costs = magnitudes.map((magnitude) => -Math.log(magnitude));
    this.#linePrices = new Float64Array(size).fill(Infinity);
    this.#indexPrices = new Float64Array(size).fill(Infinity);
    this.#heap = new Heap(size);
    this.#distances = new Float64Array(size).fill(Infinity);
    this.#reachedFrom = new Int32Array(size);
    this.#reached = new Int32Array(size);
    this.#setPrices();
  }

  /** The prices that make the largest entry of each line 1, and then that of each index. */
  #setPrices(): void {
    for (let line = 0; line < this.#linePrices.length; line++) {
      let least = Number.MAX_VALUE;
      for (let k = this.#starts[line]; k < this.#starts[line + 1]; k++)
        least = Math.min(least, this.#costs[k]);
      this.#linePrices[line] = least;
      for (let k = this.#starts[line]; k < this.#starts[line + 1]; k++) {
        const index = this.#indices[k];
        this.#indexPrices[index] = Math.min(this.#indexPrices[index], this.#costs[k] - least);
      }
    }
  }

  /** It is Infinity or NaN for a zero, and so fails every test for being small. */
  #slack(line: number, entry: number): number {
    return this.#costs[entry] - this.#linePrices[line] - this.#indexPrices[this.#indices[entry]];
  }

  /** Matches entries with no slack. The diagonal goes first, so that a tie does not spoil a symmetric pattern. */
  matchGreedily(): void {
    for (const diagonalOnly of [true, false]) {
      for (let line = 0; line < this.indexOfLine.length; line++) {
        for (let k = this.#starts[line]; k < this.#starts[line + 1] && this.indexOfLine[line] < 0; k++) {
          const index = this.#indices[k];
          if ((diagonalOnly && index !== line) || this.lineOfIndex[index] >= 0) continue;
          if (this.#slack(line, k) === 0) this.#match(line, index);
        }
      }
    }
  }

  #match(line: number, index: number): void {
    this.indexOfLine[line] = index;
    this.lineOfIndex[index] = line;
  }

  /** Matches a free line along the path of least slack to a free index, by Dijkstra's search, if there is one. */
  augment(root: number): boolean {
    this.#reachedCount = 0;
    this.#nearestFree = -1;
    this.#shortest = Infinity;
    this.#scan(root, 0);
    while (this.#heap.length > 0) {
      const index = this.#heap.pop();
      if (this.#distances[index] >= this.#shortest) break;
      this.#scan(this.lineOfIndex[index], this.#distances[index]);
    }
    this.#heap.clear();

    const isFound = this.#nearestFree >= 0;
    if (isFound) {
      this.#updatePrices(root);
      this.#flipPath();
    }
    for (let k = 0; k < this.#reachedCount; k++)
      this.#distances[this.#reached[k]] = isFound ? Infinity : -Infinity;
    return isFound;
  }

  #scan(line: number, lineDistance: number): void {
    for (let k = this.#starts[line]; k < this.#starts[line + 1]; k++) {
      const index = this.#indices[k];
      // Rounding can leave a slack just under 0, which would reopen a finished index.
      const distance = lineDistance + Math.max(0, this.#slack(line, k));
      if (!(distance < this.#shortest && distance < this.#distances[index])) continue;
      if (this.#distances[index] === Infinity) this.#reached[this.#reachedCount++] = index;
      this.#distances[index] = distance;
      this.#reachedFrom[index] = line;
      if (this.lineOfIndex[index] >= 0) {
        this.#heap.offer(index, distance);
      } else {
        this.#shortest = distance;
        this.#nearestFree = index;
      }
    }
  }

  #updatePrices(root: number): void {
    this.#linePrices[root] += this.#shortest;
    for (let k = 0; k < this.#reachedCount; k++) {
      const index = this.#reached[k];
      const lead = this.#shortest - this.#distances[index];
      if (lead <= 0) continue;
      this.#indexPrices[index] -= lead;
      this.#linePrices[this.lineOfIndex[index]] += lead;
    }
  }

  #flipPath(): void {
    for (let index = this.#nearestFree; index >= 0;) {
      const line = this.#reachedFrom[index];
      const released = this.indexOfLine[line];
      this.#match(line, index);
      index = released;
    }
  }

  /** The exponentials of the prices. A constant may move between the two sides: it is chosen against overflow. */
  scales(): Pick<Matching, "lineScales" | "indexScales"> {
    let least = Infinity;
    let most = -Infinity;
    for (let k = 0; k < this.#linePrices.length; k++) {
      least = Math.min(least, this.#linePrices[k], -this.#indexPrices[k]);
      most = Math.max(most, this.#linePrices[k], -this.#indexPrices[k]);
    }
    const shift = (least + most) / 2;
    return {
      lineScales: this.#linePrices.map((price) => Math.exp(price - shift)),
      indexScales: this.#indexPrices.map((price) => Math.exp(price + shift)),
    };
  }
}
