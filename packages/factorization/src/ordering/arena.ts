/** Lends arrays from one buffer, since a dissection makes and drops thousands of small graphs. */
export class Arena {
  #buffer = new Int32Array(0);
  #used = 0;

  /** The array is not cleared. */
  take(length: number): Int32Array {
    if (this.#used + length > this.#buffer.length) {
      this.#buffer = new Int32Array(2 * (this.#used + length));
      this.#used = 0;
    }
    return this.#buffer.subarray(this.#used, (this.#used += length));
  }

  /** Takes back all that was lent. */
  reset(): void {
    this.#used = 0;
  }
}
