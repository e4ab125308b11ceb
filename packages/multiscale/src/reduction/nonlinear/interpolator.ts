import { factorial } from "@farfield/special/internal";
import type { StateGrid } from "./grid.js";

/** Reads a table at any state, by the polynomial through the nearest samples on each axis. Beyond the box it extrapolates. */
export class Interpolator {
  /** The channels at the last state, and then their slopes along each axis in turn. */
  readonly values: Float64Array;
  readonly #grid: StateGrid;
  readonly #width: number;
  readonly #scales: Float64Array;
  readonly #strides: Int32Array;
  /** For each axis: the weights of its samples, and their slopes. */
  readonly #weights: Float64Array[];
  readonly #slopes: Float64Array[];
  /** For each axis, the sums over it and the later axes, laid out as `values`. */
  readonly #sums: Float64Array[];

  constructor(grid: StateGrid, degree: number) {
    const { box, channels, dimension } = grid;
    const width = Math.min(degree + 1, grid.samples);
    this.#grid = grid;
    this.#width = width;
    this.#scales = new Float64Array(width).map(
      (_, j) => (-1) ** (width - 1 - j) / (factorial(j) * factorial(width - 1 - j)),
    );
    this.#strides = Int32Array.from(box, (_, axis) => channels * grid.strideOf(axis));
    this.#weights = box.map(() => new Float64Array(width));
    this.#slopes = box.map(() => new Float64Array(width));
    this.#sums = box.map(() => new Float64Array((dimension + 1) * channels));
    this.values = this.#sums[0];
  }

  /** Sets `values`. The margin is never above that of x itself. */
  read(table: Float64Array, x: Float64Array): void {
    const grid = this.#grid;
    let corner = 0;
    for (let axis = 0; axis < grid.dimension; axis++)
      corner += this.#weigh(axis, x[axis]) * this.#strides[axis];
    this.#contract(table, corner, 0);
    this.values[grid.channels - 1] = Math.min(this.values[grid.channels - 1], grid.marginOf(x));
  }

  /** The derivative of a channel along an axis. */
  slope(channel: number, axis: number): number {
    return this.values[(axis + 1) * this.#grid.channels + channel];
  }

  /** Sets the weights of an axis, each the product of the distances to the samples before and after. Returns the first. */
  #weigh(axis: number, x: number): number {
    const { samples, box, spans } = this.#grid;
    const width = this.#width;
    const weights = this.#weights[axis];
    const slopes = this.#slopes[axis];
    const density = (samples - 1) / spans[axis];
    const position = (x - box[axis][0]) * density;
    const first = Math.max(0, Math.min(Math.floor(position + 1 - width / 2), samples - width)) | 0;

    for (let j = 0, before = 1, slope = 0; j < width; j++) {
      weights[j] = before;
      slopes[j] = slope;
      slope = slope * (position - first - j) + before;
      before *= position - first - j;
    }
    for (let j = width - 1, after = 1, slope = 0; j >= 0; j--) {
      slopes[j] = (slopes[j] * after + weights[j] * slope) * this.#scales[j] * density;
      weights[j] *= after * this.#scales[j];
      slope = slope * (position - first - j) + after;
      after *= position - first - j;
    }
    return first;
  }

  #contract(table: Float64Array, corner: number, axis: number): void {
    const { channels, dimension } = this.#grid;
    const width = this.#width;
    const sums = this.#sums[axis];
    const weights = this.#weights[axis];
    const slopes = this.#slopes[axis];
    const ownSlopes = (axis + 1) * channels;
    if (axis === dimension - 1) {
      for (let c = 0; c < channels; c++) {
        let value = 0;
        let slope = 0;
        for (let j = 0, at = corner + c; j < width; j++, at += channels) {
          value += weights[j] * table[at];
          slope += slopes[j] * table[at];
        }
        sums[c] = value;
        sums[ownSlopes + c] = slope;
      }
      return;
    }
    const inner = this.#sums[axis + 1];
    sums.fill(0);
    for (let j = 0; j < width; j++) {
      this.#contract(table, corner + j * this.#strides[axis], axis + 1);
      for (let c = 0; c < channels; c++) {
        sums[c] += weights[j] * inner[c];
        sums[ownSlopes + c] += slopes[j] * inner[c];
      }
      for (let at = ownSlopes + channels; at < sums.length; at++) sums[at] += weights[j] * inner[at];
    }
  }
}
