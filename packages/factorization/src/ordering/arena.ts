import { adviseHugePages } from "@farfield/linalg/internal";

/** The 32-bit integers in a huge page. */
const PAGE = 2 ** 19;

/**
 * Zeros that will all be used, and soon dropped. Touching small pages for the first time would take a sixth of a large
 * analysis, so a long array has a margin at each end, within which the huge pages begin and end.
 */
export function workArray(length: number): Int32Array {
  if (length < PAGE) return new Int32Array(length);
  return adviseHugePages(new Int32Array(length + 2 * PAGE)).subarray(PAGE, PAGE + length);
}

/** Lends arrays from one buffer, since a dissection makes and drops thousands of small graphs. */
export class Arena {
  #buffer = workArray(0);
  #used = 0;

  /** The array is not cleared. */
  take(length: number): Int32Array {
    if (this.#used + length > this.#buffer.length) {
      this.#buffer = workArray(2 * (this.#used + length));
      this.#used = 0;
    }
    return this.#buffer.subarray(this.#used, (this.#used += length));
  }

  /** Takes back all that was lent. */
  reset(): void {
    this.#used = 0;
  }
}
