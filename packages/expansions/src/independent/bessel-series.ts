// The polynomials from which the loops make K₀ and K₁, to rounding.
import { join, memoize } from "@farfield/core/internal";
import { chebyshevPolynomials, type BesselSeries } from "@farfield/simd";
import { besselK } from "@farfield/special";
import { chebyshevPoints } from "./interpolant.js";

export const EULER = 0.5772156649015329;
const ASCENDING_TERMS = 13;
const DESCENDING_TERMS = 23;

export const NO_BESSEL_SERIES: BesselSeries = {
  ascending: new Float64Array(0),
  descending: new Float64Array(0),
};

/** K₀(x) = Σ (ψ(k + 1) − log(x/2)) tᵏ/k!², with t = x²/4. */
function ascending(): Float64Array {
  const [a, b] = [new Float64Array(ASCENDING_TERMS + 1), new Float64Array(ASCENDING_TERMS + 1)];
  for (let k = 0, term = 1, psi = -EULER; k < a.length; k++, term /= k * k, psi += 1 / k) {
    a[k] = term;
    b[k] = term * psi;
  }
  const slopeOf = (terms: Float64Array): Float64Array => terms.slice(1).map((term, k) => (k + 1) * term);
  return join([a.slice(0, -1), b.slice(0, -1), slopeOf(a), slopeOf(b)]);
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

/** Interpolates √x eˣ Kₙ(x) in z = 4/x − 1, for n = 0 and 1. */
function descending(): Float64Array {
  const points = Array.from(chebyshevPoints(DESCENDING_TERMS), (z) => 4 / (z + 1));
  const valuesOf = (order: number): number[] =>
    points.map((x) => Math.sqrt(x) * besselK(order, x, { scaled: true }));
  return join(powersThrough([valuesOf(0), valuesOf(1)]));
}

export const besselSeries = memoize(1, (): BesselSeries => ({
  ascending: ascending(),
  descending: descending(),
}));
