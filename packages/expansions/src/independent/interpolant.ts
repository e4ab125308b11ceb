/** The zeros of T_order, from the greatest down. */
export const chebyshevPoints = (order: number): Float64Array =>
  Float64Array.from({ length: order }, (_, k) => Math.cos((Math.PI * (k + 0.5)) / order));

/** Lagrange's polynomials on the Chebyshev points of [low, high], by the barycentric formula. */
export class Interpolant {
  readonly values: Float64Array;
  readonly #nodes: Float64Array;
  readonly #weights: Float64Array;
  readonly #low: number;
  readonly #scale: number;

  constructor(order: number, low: number, high: number) {
    this.values = new Float64Array(order);
    this.#nodes = chebyshevPoints(order);
    this.#weights = this.#nodes.map((t, k) => (k % 2 ? -1 : 1) * Math.sqrt(1 - t * t));
    this.#low = low;
    this.#scale = high > low ? 2 / (high - low) : 0;
  }

  evaluate(coordinate: number): Float64Array {
    const { values } = this;
    const t = (coordinate - this.#low) * this.#scale - 1;
    let total = 0;
    for (let k = 0; k < values.length; k++)
      total += values[k] = this.#weights[k] / (t - this.#nodes[k] || 1e-100);
    for (let k = 0; k < values.length; k++) values[k] /= total;
    return values;
  }
}

/** Replaces the `length` numbers at `start` by their multiples by each factor in turn, and returns the new length. */
export function multiplyOut(
  table: Float64Array,
  start: number,
  length: number,
  factors: Float64Array,
): number {
  for (let f = factors.length - 1; f >= 0; f--)
    for (let k = 0; k < length; k++) table[start + f * length + k] = factors[f] * table[start + k];
  return length * factors.length;
}
