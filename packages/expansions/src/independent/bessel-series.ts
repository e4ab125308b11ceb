// The polynomials from which the loops make K₀ and K₁, to rounding.
import { join, memoize } from "@farfield/core/internal";
import { chebyshevPolynomials, type BesselSeries } from "@farfield/simd";
import { besselK } from "@farfield/special";
import { chebyshevPoints } from "./interpolant.js";

const EULER = 0.5772156649015329;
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

/** Interpolates √x eˣ Kₙ(x) in z = 4/x − 1. Its Chebyshev coefficients fall fast enough for powers of z to be stable. */
function descending(order: number): Float64Array {
  const points = chebyshevPoints(DESCENDING_TERMS);
  const values = points.map((z) => Math.sqrt(4 / (z + 1)) * besselK(order, 4 / (z + 1), { scaled: true }));
  const terms = new Float64Array(DESCENDING_TERMS);
  // Without the constant, the rounding of the cosines is that of small numbers.
  terms[0] = values[0];
  chebyshevPolynomials(DESCENDING_TERMS - 1).forEach((polynomial, n) => {
    const cosine = (k: number): number => Math.cos((Math.PI * n * (k + 0.5)) / DESCENDING_TERMS);
    const moment = values.reduce((sum, value, k) => sum + (value - values[0]) * cosine(k), 0);
    polynomial.forEach((term, k) => (terms[k] += ((n === 0 ? 1 : 2) * moment * term) / DESCENDING_TERMS));
  });
  return terms;
}

export const besselSeries = memoize(1, (): BesselSeries => ({
  ascending: ascending(),
  descending: join([descending(0), descending(1)]),
}));
