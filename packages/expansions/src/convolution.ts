import { smoothLength, transformTable } from "@farfield/linalg/internal";

export type Complex = readonly [re: number, im: number];

export const times = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c];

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
    return [this.#data[at], this.#data[at + 1]];
  }

  set(value: Complex, row: number, column = 0): void {
    const at = this.#place(row, column);
    [this.#data[at], this.#data[at + 1]] = value;
  }

  #transform(inverse: boolean): void {
    const data = this.#data;
    transformTable({
      from: data,
      to: data,
      shape: this.#shape,
      inverse,
      scale: inverse ? 2 / data.length : 1,
    });
  }

  /** Becomes its convolution with a table of the same shape, which is destroyed. */
  convolve(other: CyclicTable): void {
    this.#transform(false);
    other.#transform(false);
    const [a, b] = [this.#data, other.#data];
    for (let at = 0; at < a.length; at += 2) {
      const re = a[at] * b[at] - a[at + 1] * b[at + 1];
      a[at + 1] = a[at] * b[at + 1] + a[at + 1] * b[at];
      a[at] = re;
    }
    this.#transform(true);
  }
}
