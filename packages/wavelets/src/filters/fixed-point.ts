/**
 * Real and complex numbers with 384 binary places. The long filters lose too many digits for double-double
 * arithmetic: their equations are ill conditioned, and their taps span 22 decades.
 */
export type Fixed = bigint;
export type FixedComplex = readonly [re: Fixed, im: Fixed];

const PLACES = 384n;
export const ONE: Fixed = 1n << PLACES;

export const times = (a: Fixed, b: Fixed): Fixed => (a * b) >> PLACES;
export const over = (a: Fixed, b: Fixed): Fixed => (a << PLACES) / b;
export const magnitude = (a: Fixed): Fixed => (a < 0n ? -a : a);
export const toFixed = (x: number): Fixed => BigInt(Math.round(x * Number(ONE)));
/** The nearest double. */
export const fromFixed = (a: Fixed): number => Number(a) / Number(ONE);

/** Whether a step of Newton's method is so small that the next would change nothing that we keep. */
export const isNegligible = (step: Fixed): boolean => magnitude(step) < ONE >> 128n;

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
  return [over(a * c + b * d, square), over(b * c - a * d, square)];
}

/** The square root with positive real part, by Heron's iteration. `a` must not be zero or negative. */
export function complexRoot(a: FixedComplex): FixedComplex {
  const [re, im] = a.map(fromFixed);
  const radius = Math.sqrt(Math.hypot(re, im));
  const angle = Math.atan2(im, re) / 2;
  let root: FixedComplex = [toFixed(radius * Math.cos(angle)), toFixed(radius * Math.sin(angle))];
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

/** Solves the linear system with these augmented rows, which it destroys, by elimination with partial pivoting. */
export function solveFixed(rows: Fixed[][]): Fixed[] {
  const n = rows.length;
  for (let k = 0; k < n; k++) {
    for (let i = k + 1; i < n; i++) {
      if (magnitude(rows[i][k]) > magnitude(rows[k][k])) [rows[i], rows[k]] = [rows[k], rows[i]];
    }
    for (let i = k + 1; i < n; i++) {
      const multiple = over(rows[i][k], rows[k][k]);
      for (let j = k + 1; j <= n; j++) rows[i][j] -= times(multiple, rows[k][j]);
    }
  }
  const x = rows.map((row) => row[n]);
  for (let k = n - 1; k >= 0; k--) {
    for (let j = k + 1; j < n; j++) x[k] -= times(rows[k][j], x[j]);
    x[k] = over(x[k], rows[k][k]);
  }
  return x;
}
