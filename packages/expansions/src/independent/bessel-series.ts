// The polynomials from which the loops make K₀ and K₁, to rounding.
import { join, memoize } from "@farfield/core/internal";
import type { BesselSeries } from "@farfield/simd";
import { besselK } from "@farfield/special";
import { EULER_GAMMA } from "@farfield/special/internal";
import { chebyshevPoints, powersThrough } from "../chebyshev.js";

const ASCENDING_TERMS = 13;
const DESCENDING_TERMS = 23;

export const NO_BESSEL_SERIES: BesselSeries = {
  ascending: new Float64Array(0),
  descending: new Float64Array(0),
};

/** K₀(x) = Σ (ψ(k + 1) − log(x/2)) tᵏ/k!², with t = x²/4. */
function ascending(): Float64Array {
  const [a, b] = [new Float64Array(ASCENDING_TERMS + 1), new Float64Array(ASCENDING_TERMS + 1)];
  for (let k = 0, term = 1, psi = -EULER_GAMMA; k < a.length; k++, term /= k * k, psi += 1 / k) {
    a[k] = term;
    b[k] = term * psi;
  }
  const slopeOf = (terms: Float64Array): Float64Array => terms.slice(1).map((term, k) => (k + 1) * term);
  return join([a.slice(0, -1), b.slice(0, -1), slopeOf(a), slopeOf(b)]);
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
