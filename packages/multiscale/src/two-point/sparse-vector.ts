import type { SparseMatrix } from "@farfield/linalg";
import { norm2 } from "@farfield/linalg/internal";

/** A full array with a list of its entries in use, so that no operation but the first costs its whole length. */
export class SparseVector {
  readonly values: Float64Array;
  count = 0;
  readonly #used: Int32Array;
  readonly #isUsed: Uint8Array;

  constructor(length: number) {
    this.values = new Float64Array(length);
    this.#used = new Int32Array(length);
    this.#isUsed = new Uint8Array(length);
  }

  static of(values: Float64Array, eps: number): SparseVector {
    const vector = new SparseVector(values.length);
    values.forEach((value, i) => vector.#addAt(i, value));
    vector.truncate(eps);
    return vector;
  }

  clear(): void {
    this.#dropUpTo(Infinity);
  }

  add(x: SparseVector): void {
    for (const i of x.#indices) this.#addAt(i, x.values[i]);
  }

  /** Adds Ax, which reads only the columns that x uses. */
  addProduct({ columnStarts, rowIndices, values }: SparseMatrix, x: SparseVector): void {
    for (const j of x.#indices) {
      for (let p = columnStarts[j]; p < columnStarts[j + 1]; p++)
        this.#addAt(rowIndices[p], values[p] * x.values[j]);
    }
  }

  /** Drops small entries, whose norm is at most eps times the vector's. */
  truncate(eps: number): void {
    const norm = norm2(Float64Array.from(this.#indices, (i) => this.values[i]));
    this.#dropUpTo((eps * norm) / Math.sqrt(this.count));
  }

  get #indices(): Int32Array {
    return this.#used.subarray(0, this.count);
  }

  #addAt(i: number, value: number): void {
    if (this.#isUsed[i] === 0) {
      this.#isUsed[i] = 1;
      this.#used[this.count++] = i;
    }
    this.values[i] += value;
  }

  #dropUpTo(threshold: number): void {
    let kept = 0;
    for (const i of this.#indices) {
      if (Math.abs(this.values[i]) <= threshold) this.values[i] = this.#isUsed[i] = 0;
      else this.#used[kept++] = i;
    }
    this.count = kept;
  }
}
