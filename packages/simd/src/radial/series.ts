import { economize, rsqrtPolynomial } from "../rsqrt.js";

/** Polynomials, lowest power first, from which the native loops make their functions. The twins have no use for them. */
export interface ElementarySeries {
  readonly rsqrt: Float64Array;
  /** exp x, for |x| ≤ (log 2)/2. */
  readonly exponential: Float64Array;
  /** artanh(s)/s in s², for |s| ≤ 3 − 2√2. */
  readonly logarithm: Float64Array;
}

/** The terms of a power series that exceed the tolerance at the radius. */
function truncated(term: (k: number) => number, radius: number, tolerance: number): Float64Array {
  const terms = [term(0)];
  for (let k = 1; term(k) * radius ** k > Math.max(tolerance, Number.EPSILON / 2); k++) terms.push(term(k));
  return new Float64Array(terms);
}

/** The shortest series that meet a relative `tolerance`, or rounding. */
export function elementarySeries(tolerance: number): ElementarySeries {
  const inverseFactorial = (k: number): number => (k === 0 ? 1 : inverseFactorial(k - 1) / k);
  const taylor = Array.from({ length: 16 }, (_, k) => inverseFactorial(k));
  return {
    rsqrt: rsqrtPolynomial(tolerance),
    exponential: economize(taylor, Math.LN2 / 2, Math.max(tolerance, Number.EPSILON / 2) / Math.SQRT2),
    logarithm: truncated((k) => 1 / (2 * k + 1), (3 - 2 * Math.SQRT2) ** 2, tolerance),
  };
}
