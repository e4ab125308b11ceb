import { transformAxis } from "@farfield/linalg/internal";

/** scale · exp(−i angle(j)) for j below `count`. */
function turns(count: number, scale: number, angle: (j: number) => number): Float64Array {
  return new Float64Array(2 * count).map(
    (_, k) => scale * (k % 2 === 0 ? Math.cos(angle(k >> 1)) : -Math.sin(angle(k >> 1))),
  );
}

/**
 * The cosine transform of type IV, X_k = √(2/m) Σ x_j cos(π(j + ½)(k + ½)/m), on several windows of one length m. It
 * is its own inverse.
 *
 * With the even samples ascending and then the odd ones descending and negated, the angles become
 * π(4j + 1)(2k + 1)/4m. That is a Fourier transform of length m between two turns, for even and odd m alike.
 */
export class CosineTransform {
  readonly #length: number;
  readonly #starts: readonly number[];
  readonly #before: Float64Array;
  readonly #after: Float64Array;
  readonly #work: Float64Array;

  constructor(length: number, starts: readonly number[]) {
    this.#length = length;
    this.#starts = starts;
    this.#before = turns(length, 1, (j) => (Math.PI * j) / length);
    this.#after = turns(length, Math.sqrt(2 / length), (k) => (Math.PI * (2 * k + 1)) / (4 * length));
    this.#work = new Float64Array(2 * length * starts.length);
  }

  /** Transforms each window of `values` in place. */
  run(values: Float64Array): void {
    const length = this.#length;
    const work = this.#work;
    this.#starts.forEach((start, window) => this.#load(values, start, 2 * length * window));
    transformAxis({ from: work, to: work, length, inner: 1, inverse: false, scale: 1 });
    this.#starts.forEach((start, window) => this.#store(values, start, 2 * length * window));
  }

  #load(values: Float64Array, start: number, at: number): void {
    const m = this.#length;
    const before = this.#before;
    const work = this.#work;
    for (let j = 0; j < m; j++) {
      const sample = 2 * j < m ? values[start + 2 * j] : -values[start + 2 * (m - j) - 1];
      work[at + 2 * j] = sample * before[2 * j];
      work[at + 2 * j + 1] = sample * before[2 * j + 1];
    }
  }

  #store(values: Float64Array, start: number, at: number): void {
    const after = this.#after;
    const work = this.#work;
    for (let k = 0; k < this.#length; k++) {
      values[start + k] = work[at + 2 * k] * after[2 * k] - work[at + 2 * k + 1] * after[2 * k + 1];
    }
  }
}
