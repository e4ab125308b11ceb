// Complex numbers and polynomials in fixed point. The long filters lose too many digits for double-double
// arithmetic: their equations are ill conditioned, and their taps span 22 decades.
import { FixedPoint } from "@farfield/special/internal";

export type Fixed = bigint;
export type FixedComplex = readonly [re: Fixed, im: Fixed];

const PLACES = 384n;
export const fixed = new FixedPoint(Number(PLACES));
export const ONE: Fixed = fixed.one;

/** Whether a step of Newton's method is so small that the next would change nothing that we keep. */
export const isNegligible = (step: Fixed): boolean => Math.abs(fixed.toNumber(step)) < 2 ** -128;

export const complexSum = (a: FixedComplex, b: FixedComplex): FixedComplex => [a[0] + b[0], a[1] + b[1]];
export const complexDifference = (a: FixedComplex, b: FixedComplex): FixedComplex => [
  a[0] - b[0],
  a[1] - b[1],
];

export function complexProduct([a, b]: FixedComplex, [c, d]: FixedComplex): FixedComplex {
  return [(a * c - b * d) >> PLACES, (a * d + b * c) >> PLACES];
}

export function complexQuotient([a, b]: FixedComplex, [c, d]: FixedComplex): FixedComplex {
  const square = c * c + d * d;
  return [fixed.divide(a * c + b * d, square), fixed.divide(b * c - a * d, square)];
}

/** The square root with positive real part, by Heron's iteration. `a` must not be zero or negative. */
export function complexRoot(a: FixedComplex): FixedComplex {
  const [re, im] = a.map((part) => fixed.toNumber(part));
  const radius = Math.sqrt(Math.hypot(re, im));
  const angle = Math.atan2(im, re) / 2;
  let root: FixedComplex = [fixed.from(radius * Math.cos(angle)), fixed.from(radius * Math.sin(angle))];
  // Each step doubles the 50 correct bits.
  for (let step = 0; step < 3; step++) {
    const twice = complexSum(root, complexQuotient(a, root));
    root = [twice[0] / 2n, twice[1] / 2n];
  }
  return root;
}

/** The product of polynomials, each given by its coefficients. */
export function polynomialProduct(...factors: readonly (readonly Fixed[])[]): Fixed[] {
  let product = [ONE];
  for (const factor of factors) {
    const next = new Array<Fixed>(product.length + factor.length - 1).fill(0n);
    product.forEach((a, i) => factor.forEach((b, j) => (next[i + j] += a * b)));
    product = next.map((sum) => sum >> PLACES);
  }
  return product;
}

export function polynomialPower(base: readonly Fixed[], exponent: number): Fixed[] {
  return polynomialProduct(...new Array<readonly Fixed[]>(exponent).fill(base));
}
