import { multiplyByComplex, smoothLength, transformInPlace } from "@farfield/linalg/internal";
import type { Complex } from "@farfield/special";

/** A complex table with indices of either sign, which wrap around. */
export class CyclicTable {
  readonly #shape: readonly number[];
  readonly #data: Float64Array;

  /** Each length is rounded up to one that is quick to transform. */
  constructor(rows: number, columns = 1) {
    this.#shape = [smoothLength(rows), smoothLength(columns)];
    this.#data = new Float64Array(2 * this.#shape[0] * this.#shape[1]);
  }

  #place(row: number, column: number): number {
    const [rows, columns] = this.#shape;
    return 2 * (((row + rows) % rows) * columns + ((column + columns) % columns));
  }

  get(row: number, column = 0): Complex {
    const at = this.#place(row, column);
    return { re: this.#data[at], im: this.#data[at + 1] };
  }

  set({ re, im }: Complex, row: number, column = 0): void {
    this.#data.set([re, im], this.#place(row, column));
  }

  /** Becomes its convolution with a table of the same shape, which is destroyed. */
  convolve(other: CyclicTable): void {
    for (const data of [this.#data, other.#data]) transformInPlace(data, this.#shape, false);
    transformInPlace(multiplyByComplex(this.#data, other.#data), this.#shape, true);
  }
}
