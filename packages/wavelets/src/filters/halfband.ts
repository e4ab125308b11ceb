/**
 * Every filter here is a factor of the maximally flat half-band filter cos^2M(ξ/2) P(sin²(ξ/2)), or is built on one,
 * where P(y) = Σ_{k<M} C(M-1+k, k) y^k (Daubechies 1988). Filters are polynomials in z = exp(-iξ).
 */
import {
  complexDifference,
  complexProduct,
  complexQuotient,
  complexRoot,
  complexSum,
  fixed,
  isNegligible,
  ONE,
  type Fixed,
  type FixedComplex,
} from "./fixed-point.js";

/** cos(ξ/2) and sin²(ξ/2), but for a shift. */
export const COSINE: readonly Fixed[] = [ONE / 2n, ONE / 2n];
export const SINE_SQUARED: readonly Fixed[] = [-ONE / 4n, ONE / 2n, -ONE / 4n];

/** The coefficients of P, from the constant term up. */
export function halfbandPolynomial(moments: number): Fixed[] {
  const coefficients = [ONE];
  for (let k = 1; k < moments; k++)
    coefficients.push((coefficients[k - 1] * BigInt(moments - 1 + k)) / BigInt(k));
  return coefficients;
}

/** P(y) / P'(y). */
function newtonStep(polynomial: readonly Fixed[], y: FixedComplex): FixedComplex {
  let value: FixedComplex = [0n, 0n];
  let slope: FixedComplex = [0n, 0n];
  for (let k = polynomial.length - 1; k >= 0; k--) {
    slope = complexSum(complexProduct(slope, y), value);
    value = complexSum(complexProduct(value, y), [polynomial[k], 0n]);
  }
  return complexQuotient(value, slope);
}

/** The roots lie near the curve |4y(1 - y)| = 1, at equal steps in the angle of 4y(1 - y). */
function guessRoot(k: number, moments: number): FixedComplex {
  const angle = (2 * Math.PI * (k + 1)) / moments;
  const [re, im] = complexRoot([fixed.from(1 - Math.cos(angle)), fixed.from(-Math.sin(angle))]);
  return [(ONE - re) / 2n, -im / 2n];
}

/** One of each conjugate pair of P's roots, and the real root that an even M has, from left to right. */
export function halfbandRoots(moments: number): FixedComplex[] {
  const polynomial = halfbandPolynomial(moments);
  const roots = Array.from({ length: moments - 1 }, (_, k) => guessRoot(k, moments));
  // Aberth's iteration is Newton's on P divided by the factors of the other roots.
  for (let moving = true; moving;) {
    moving = false;
    roots.forEach((y, k) => {
      const newton = newtonStep(polynomial, y);
      let repulsion: FixedComplex = [0n, 0n];
      for (const other of roots) {
        if (other !== y)
          repulsion = complexSum(repulsion, complexQuotient(newton, complexDifference(y, other)));
      }
      const step = complexQuotient(newton, complexDifference([ONE, 0n], repulsion));
      roots[k] = complexDifference(y, step);
      moving ||= !step.every(isNegligible);
    });
  }
  return roots.filter(([, im]) => im > 0n || isNegligible(im)).sort(([a], [b]) => Number(a - b));
}

/** The real factor, of degree 1 or 2, with the one of y's two zeros (z + 1/z = 2 - 4y) that is outside the circle. */
export function minimumPhaseFactor([re, im]: FixedComplex): Fixed[] {
  const middle: FixedComplex = [ONE - 2n * re, -2n * im];
  const root = complexRoot(complexDifference(complexProduct(middle, middle), [ONE, 0n]));
  // Since Re y < 1/2, `middle` and `root` point the same way, and this is the reciprocal of the outer zero.
  const [a, b] = complexDifference(middle, root);
  return isNegligible(im) ? [ONE, -a] : [ONE, -2n * a, fixed.multiply(a, a) + fixed.multiply(b, b)];
}

/** The nearest doubles to the filter that is proportional to these taps and sums to √2. */
export function roundFilter(taps: readonly Fixed[]): Float64Array {
  const [rootOfTwo] = complexRoot([2n * ONE, 0n]);
  const sum = taps.reduce((total, tap) => total + tap);
  return Float64Array.from(taps, (tap) => fixed.toNumber(fixed.divide(fixed.multiply(tap, rootOfTwo), sum)));
}
