import { checkInteger, checkNumber } from "@farfield/core/internal";

const MAX_DEGREE = 63;

/**
 * The central B-splines β(x - k) of degree `values.length - 1` that do not vanish at x, by de Boor's recurrence (1972),
 * in which every term is positive. Returns the k of `values[0]`; the others follow. It costs O(degree²).
 */
export function bSplinesAt(x: number, values: Float64Array): number {
  const degree = values.length - 1;
  // The knots are the integers for an odd degree, and lie halfway between them for an even one.
  const knot = degree % 2 === 1 ? Math.floor(x) : Math.round(x) - 0.5;
  const t = x - knot;
  values[0] = 1;
  for (let m = 1; m <= degree; m++) {
    let carry = 0;
    for (let i = 0; i < m; i++) {
      const share = values[i] / m;
      values[i] = carry + (i + 1 - t) * share;
      carry = (t + (m - 1 - i)) * share;
    }
    values[m] = carry;
  }
  return knot - (degree - 1) / 2;
}

/** The function Σ_k c_|k| β(x - k). */
export function evenSpline(degree: number, coefficients: Float64Array): (x: number) => number {
  const values = new Float64Array(degree + 1);
  return (x) => {
    const first = bSplinesAt(checkNumber("x", x), values);
    let sum = 0;
    for (let i = 0; i <= degree; i++) {
      const k = Math.abs(first + i);
      if (k < coefficients.length) sum += coefficients[k] * values[i];
    }
    return sum;
  };
}

/** The central B-spline: the box on [-1/2, 1/2), convolved with itself `degree` times. */
export function bSpline(degree: number): (x: number) => number {
  return evenSpline(checkInteger("degree", degree, 0, MAX_DEGREE), Float64Array.of(1));
}
