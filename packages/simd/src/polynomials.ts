// The polynomials from which the native loops make their elementary functions. Each is the shortest that meets a
// tolerance, or rounding, and has its lowest power first. The twins have no use for them.
import { memoize } from "@farfield/core/internal";

/** The first guess y of the native loop leaves r²y² within HALF_WIDTH of CENTRE. */
const CENTRE = 0.796875;
const HALF_WIDTH = 0.046875;
/** Of the power series that are economized: those of 1/√t and exp x, and those of cos πt and sin πt. */
const SERIES_TERMS = 16;
const PHASE_TERMS = 25;

/** The coefficients of the Chebyshev polynomials T₀ … T_degree, lowest power first. */
export function chebyshevPolynomials(degree: number): number[][] {
  const polynomials = [[1], [0, 1]];
  for (let n = 2; n <= degree; n++) {
    const older = polynomials[n - 2];
    polynomials.push([0, ...polynomials[n - 1]].map((term, k) => 2 * term - (older[k] ?? 0)));
  }
  return polynomials;
}

/**
 * The shortest polynomial that stays within `allowed` of a power series for |x| ≤ `radius`: its highest Chebyshev
 * components are dropped (Lanczos 1938).
 */
function economize(series: readonly number[], radius: number, allowed: number): Float64Array {
  const terms = series.map((term, k) => term * radius ** k);
  const chebyshev = chebyshevPolynomials(terms.length);
  let error = 0;
  for (let n = terms.length - 1; n > 1; n--) {
    const multiple = terms[n] / chebyshev[n][n];
    error += Math.abs(multiple);
    if (error > allowed) break;
    terms.pop();
    for (let k = 0; k < n; k++) terms[k] -= multiple * chebyshev[n][k];
  }
  return Float64Array.from(terms, (term, k) => term / radius ** k);
}

/** 1/√t in t − CENTRE, to a relative `tolerance`. Each term of the binomial series gains a factor of about 35. */
export const rsqrtPolynomial = memoize(4, (tolerance: number): Float64Array => {
  const terms = [1 / Math.sqrt(CENTRE)];
  for (let k = 1; k < SERIES_TERMS; k++) terms.push((terms[k - 1] * (0.5 - k)) / (k * CENTRE));
  const least = 1 / Math.sqrt(CENTRE + HALF_WIDTH);
  return economize(terms, HALF_WIDTH, least * Math.max(tolerance, Number.EPSILON));
});

function exponentialPolynomial(tolerance: number): Float64Array {
  const terms = [1];
  for (let k = 1; k < SERIES_TERMS; k++) terms.push(terms[k - 1] / k);
  return economize(terms, Math.LN2 / 2, Math.max(tolerance, Number.EPSILON / 2) / Math.SQRT2);
}

function artanhPolynomial(tolerance: number): Float64Array {
  const [radius, allowed] = [(3 - 2 * Math.SQRT2) ** 2, Math.max(tolerance, Number.EPSILON / 2)];
  const terms = [1];
  for (let k = 1; radius ** k / (2 * k + 1) > allowed; k++) terms.push(1 / (2 * k + 1));
  return new Float64Array(terms);
}

/** For the radial kernels. */
export interface ElementarySeries {
  readonly rsqrt: Float64Array;
  /** exp x, for |x| ≤ (log 2)/2. */
  readonly exponential: Float64Array;
  /** artanh(s)/s in s², for |s| ≤ 3 − 2√2. */
  readonly logarithm: Float64Array;
}

export const elementarySeries = memoize(8, (tolerance: number): ElementarySeries => ({
  rsqrt: rsqrtPolynomial(tolerance),
  exponential: exponentialPolynomial(tolerance),
  logarithm: artanhPolynomial(tolerance),
}));

/** For exp(ikr). */
export interface PhaseSeries extends Pick<ElementarySeries, "exponential"> {
  /** cos πt and sin(πt)/t in t², for |t| ≤ 1/2. They have one length. */
  readonly cosine: Float64Array;
  readonly sine: Float64Array;
}

export const phaseSeries = memoize(4, (tolerance: number): PhaseSeries => {
  // cos πt for `shift` 0, and sin(πt)/πt for 1.
  function evenSeries(shift: number): Float64Array {
    const terms = [1, 0];
    for (let k = 2; k < PHASE_TERMS; k++)
      terms.push((-terms[k - 2] * Math.PI ** 2) / ((k + shift) * (k + shift - 1)));
    return economize(terms, 0.5, Math.max(tolerance, Number.EPSILON) / 2).filter((_, k) => k % 2 === 0);
  }
  const [cosine, sine] = [evenSeries(0), evenSeries(1)];
  return {
    cosine,
    sine: cosine.map((_, k) => Math.PI * (sine[k] ?? 0)),
    exponential: exponentialPolynomial(tolerance),
  };
});
