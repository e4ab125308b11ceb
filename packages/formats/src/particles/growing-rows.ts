import { rowsOf, type RowSource } from "@farfield/core/internal";
import { limits } from "../limits.js";
import { tooLarge } from "../messages.js";

export function tooManyParticles(place: string, found: string): Error {
  const limit = `the limit for a text file is ${limits.particles}`;
  return tooLarge(place, `has ${found} particles; ${limit}. An uncompressed .npy file has no limit`);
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

  finish(): RowSource {
    return rowsOf(this.values.subarray(0, this.length), this.width);
  }

  private grow(): void {
    const old = this.values;
    const rows = old.length / this.width;
    if (rows === limits.particles) throw tooManyParticles(this.path, "too many");
    try {
      this.values = new Float64Array(Math.min(2 * rows, limits.particles) * this.width);
    } catch {
      throw tooLarge(
        this.path,
        `does not fit in memory after ${rows} particles. An uncompressed .npy file need not`,
      );
    }
    this.values.set(old);
  }
}
