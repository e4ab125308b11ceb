import type { FixedPoint } from "./fixed-point.js";

/** Terms summed directly, and terms of the Euler-Maclaurin tail. They give over 50 digits for s >= -45. */
const DIRECT = 64n;
const TAIL = 48;

/** The bits that {@link zetaLadder} needs, since its sums cancel by as much as 64^45. */
export const ZETA_BITS = 768;

/** B_n / n! for n <= last, from (Σ B_n x^n / n!) (exp(x) - 1) = x. */
function bernoulliOverFactorial(fixed: FixedPoint, last: number): bigint[] {
  const b = [fixed.one];
  for (let n = 1; n <= last; n++) {
    let sum = 0n;
    for (let j = 0; j < n; j++) sum = (sum + b[j]) / BigInt(n + 1 - j);
    b.push(-sum);
  }
  return b;
}

/** N^s Σ_{n >= N} n^-s, continued to all s but 1, and its derivative in s. */
function scaledTail(fixed: FixedPoint, s: bigint, bernoulli: readonly bigint[]): [bigint, bigint] {
  const { one } = fixed;
  const integral = fixed.divide(DIRECT * one, s - one);
  let value = integral + one / 2n;
  let slope = -fixed.divide(integral, s - one);
  // s (s + 1) … (s + j) / N^(j + 1), and its derivative.
  let rising = one;
  let risingSlope = 0n;
  for (let j = 0; j < 2 * TAIL; j++) {
    const factor = s + BigInt(j) * one;
    risingSlope = (fixed.multiply(risingSlope, factor) + rising) / DIRECT;
    rising = fixed.multiply(rising, factor) / DIRECT;
    if (j % 2 === 1) continue;
    value += fixed.multiply(bernoulli[j + 2], rising);
    slope += fixed.multiply(bernoulli[j + 2], risingSlope);
  }
  return [value, slope];
}

/** Riemann's ζ and its derivative at s = first, first - 1, …, by the Euler-Maclaurin formula. No s may be 1. */
export function zetaLadder(
  fixed: FixedPoint,
  first: number,
  count: number,
): { value: bigint; slope: bigint }[] {
  const bernoulli = bernoulliOverFactorial(fixed, 2 * TAIL);
  const top = fixed.from(first);
  const logs = Array.from({ length: Number(DIRECT) }, (_, n) => fixed.log(fixed.from(n + 1)));
  let powers = logs.map((log) => fixed.exp(-fixed.multiply(top, log)));
  return Array.from({ length: count }, (_, i) => {
    const [tail, tailSlope] = scaledTail(fixed, top - BigInt(i) * fixed.one, bernoulli);
    const last = logs.length - 1;
    const terms = powers.with(last, fixed.multiply(powers[last], tail));
    const value = terms.reduce((sum, term) => sum + term);
    const slope = terms.reduce(
      (sum, term, n) => sum - fixed.multiply(term, logs[n]),
      fixed.multiply(powers[last], tailSlope),
    );
    powers = powers.map((power, n) => power * BigInt(n + 1));
    return { value, slope };
  });
}
