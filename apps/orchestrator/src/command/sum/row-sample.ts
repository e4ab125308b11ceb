import { sampleIndices, seededRandom, type RowSource } from "@farfield/core/internal";

/** A seeded sample of the rows of a table, which it keeps as they pass by. */
export class RowSample {
  readonly #indices: Uint32Array;
  readonly #width: number;
  readonly rows: Float64Array;
  #kept = 0;

  /** At most `size` of `count` rows, with `width` numbers in each. */
  constructor(count: number, size: number, width: number) {
    this.#indices = sampleIndices(count, size, seededRandom(1));
    this.#width = width;
    this.rows = new Float64Array(this.#indices.length * width);
  }

  get size(): number {
    return this.#indices.length;
  }

  /** Takes the rows from `first` on. They must come in order. */
  add(first: number, rows: Float64Array): void {
    const width = this.#width;
    for (; this.#kept < this.size; this.#kept++) {
      const at = (this.#indices[this.#kept] - first) * width;
      if (at >= rows.length) return;
      this.rows.set(rows.subarray(at, at + width), this.#kept * width);
    }
  }

  /** The same rows of another table. */
  pickFrom(source: RowSource, width: number): Float64Array {
    const picked = new Float64Array(width * this.size);
    this.#indices.forEach((index, k) => picked.set(source.read(index, index + 1), width * k));
    return picked;
  }
}
