import { fixed, isNegligible, ONE, polynomialPower, polynomialProduct, type Fixed } from "./fixed-point.js";
import { COSINE, halfbandPolynomial, roundFilter, SINE_SQUARED } from "./halfband.js";

/** cos^2K(ξ/2) P(sin²(ξ/2)), on 6K taps with its centre at tap 2K. */
function interpolatingFilter(order: number): Fixed[] {
  const taps = new Array<Fixed>(6 * order).fill(0n);
  let term = polynomialPower(COSINE, 2 * order);
  halfbandPolynomial(order).forEach((coefficient, k) => {
    term.forEach((tap, i) => (taps[order - k + i] += tap * (coefficient / ONE)));
    term = polynomialProduct(term, SINE_SQUARED);
  });
  return taps;
}

/** The function lag → Σ_i a_i b_{i+lag}. */
function correlation(a: readonly Fixed[], b: readonly Fixed[]): (lag: number) => Fixed {
  const product = polynomialProduct(a.toReversed(), b);
  return (lag) => product[a.length - 1 + lag] ?? 0n;
}

/**
 * The orthogonal filter of 6K taps whose wavelet has 2K vanishing moments, and whose scaling function has 2K - 1 about
 * its centre (Daubechies 1993). The moments vanish for any filter
 *
 *     cos^2K(ξ/2) [P(sin²(ξ/2)) + sin^2K(ξ/2) f(ξ)],
 *
 * and Newton's method, from f = 0, finds the 2K coefficients of f that make it orthogonal to its shifts by
 * 2K, 2K + 2, … 6K - 2. The shorter shifts then follow from the moments.
 */
export function coifletFilter(order: number): Float64Array {
  const bump = polynomialProduct(polynomialPower(COSINE, 2 * order), polynomialPower(SINE_SQUARED, order));
  const shifts = Array.from({ length: 2 * order }, (_, m) => 2 * (order + m));
  const taps = interpolatingFilter(order);
  for (;;) {
    const defect = correlation(taps, taps);
    const slope = correlation(bump, taps);
    const rows = shifts.map((shift) => [
      ...shifts.map((_, n) => slope(n + shift) + slope(n - shift)),
      defect(shift),
    ]);
    const step = polynomialProduct(bump, fixed.solve(rows));
    step.forEach((change, i) => (taps[i] -= change));
    if (step.every(isNegligible)) return roundFilter(taps);
  }
}
