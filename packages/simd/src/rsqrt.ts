/** The first guess y of the native loop leaves r²y² within HALF_WIDTH of CENTRE. */
const CENTRE = 0.796875;
const HALF_WIDTH = 0.046875;
const SERIES_TERMS = 16;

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
 * components are dropped (Lanczos 1938). Both have the lowest power first.
 */
export function economize(series: readonly number[], radius: number, allowed: number): Float64Array {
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

/**
 * The shortest polynomial in t − CENTRE, lowest power first, that gives 1/√t to a relative `tolerance`, or to
 * rounding. It is the binomial series, economized. Each term gains a factor of about 35.
 */
export function rsqrtPolynomial(tolerance: number): Float64Array {
  const terms = [1 / Math.sqrt(CENTRE)];
  for (let k = 1; k < SERIES_TERMS; k++) terms.push((terms[k - 1] * (0.5 - k)) / (k * CENTRE));
  const least = 1 / Math.sqrt(CENTRE + HALF_WIDTH);
  return economize(terms, HALF_WIDTH, least * Math.max(tolerance, Number.EPSILON));
}
