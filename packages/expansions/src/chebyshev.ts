// Interpolation at the Chebyshev points.
import { chebyshevPolynomials } from "@farfield/simd";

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

  /** Each polynomial at this coordinate, in `values`, which the next call overwrites. */
  evaluate(coordinate: number): Float64Array {
    const { values } = this;
    const t = (coordinate - this.#low) * this.#scale - 1;
    let total = 0;
    for (let k = 0; k < values.length; k++) {
      // At a node itself, its own term swamps the others.
      values[k] = this.#weights[k] / (t - this.#nodes[k] || 1e-100);
      total += values[k];
    }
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

/** The Chebyshev coefficients of the polynomial through values at the Chebyshev points. */
function chebyshevMoments(values: readonly number[]): number[] {
  const { length } = values;
  return values.map((_, n) => {
    const cosine = (k: number): number => Math.cos((Math.PI * n * (k + 0.5)) / length);
    // Without the constant, the rounding of the cosines is that of small numbers.
    const moment = values.reduce((sum, value, k) => sum + (value - values[0]) * cosine(k), 0) / length;
    return n === 0 ? values[0] + moment : 2 * moment;
  });
}

/**
 * Polynomials of one length, lowest power first, through each list of values at the Chebyshev points. They end where
 * all their Chebyshev coefficients are `negligible`, and those must fall fast enough for powers to be stable.
 */
export function powersThrough(lists: readonly (readonly number[])[], negligible = 0): Float64Array[] {
  const moments = lists.map(chebyshevMoments);
  const degree = Math.max(0, ...moments.map((own) => own.findLastIndex((x) => Math.abs(x) > negligible)));
  const polynomials = chebyshevPolynomials(degree).slice(0, degree + 1);
  return moments.map((own) => {
    const terms = new Float64Array(degree + 1);
    polynomials.forEach((polynomial, n) => polynomial.forEach((term, k) => (terms[k] += own[n] * term)));
    return terms;
  });
}
