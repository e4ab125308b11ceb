import { rowsOf, type RowSource } from "@farfield/core/internal";
import { limits } from "../limits.js";
import { tooLarge } from "../messages.js";

/** Refuses more rows than a text file may have. `noun` is what the error calls them. */
export function checkRowCount(place: string, count: number, noun: string): void {
  if (count <= limits.textRows) return;
  const limit = `the limit for a text file is ${limits.textRows}`;
  throw tooLarge(place, `has ${count} ${noun} or more; ${limit}. An uncompressed .npy file has no limit`);
}

/** Rows of numbers whose count is not known beforehand. No header's claim is trusted with memory. */
export class GrowingRows {
  private values: Float64Array;
  private length = 0;

  constructor(
    private readonly path: string,
    private readonly width: number,
  ) {
    this.values = new Float64Array(1024 * width);
  }

  push(value: number): void {
    if (this.length === this.values.length) this.grow();
    this.values[this.length++] = value;
  }

  toArray(): Float64Array {
    return this.values.subarray(0, this.length);
  }

  toRows(): RowSource {
    return rowsOf(this.toArray(), this.width);
  }

  private grow(): void {
    const old = this.values;
    const rows = old.length / this.width;
    checkRowCount(this.path, rows + 1, "entries");
    try {
      this.values = new Float64Array(Math.min(2 * rows, limits.textRows) * this.width);
    } catch {
      throw tooLarge(
        this.path,
        `does not fit in memory after ${rows} entries. An uncompressed .npy file need not`,
      );
    }
    this.values.set(old);
  }
}
