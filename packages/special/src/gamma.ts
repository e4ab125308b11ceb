import { checkNumber, invalidArgument } from "@farfield/core/internal";
import { reciprocalGammaSeries } from "./tables.js";

export const EULER_GAMMA = 0.5772156649015329;

/** n!, exactly up to 22!. */
export function factorial(n: number): number {
  return n < 2 ? 1 : n * factorial(n - 1);
}

/** For |μ| <= 1/2, 1 / Γ(1 + μ) = 1 + μ (odd + μ even). The parts keep their accuracy as μ tends to 0. */
export function reciprocalGammaParts(mu: number): { odd: number; even: number } {
  const square = mu * mu;
  let odd = 0;
  let even = 0;
  for (let k = reciprocalGammaSeries.length - 2; k >= 0; k -= 2) {
    odd = odd * square + reciprocalGammaSeries[k];
    even = even * square + reciprocalGammaSeries[k + 1];
  }
  return { odd, even };
}

/** Γ(x + shift) for a whole shift, with no rounding of the sum. It takes about |x| products. */
export function shiftedGamma(x: number, shift: number): number {
  const mu = x - Math.round(x);
  const whole = Math.round(x) + shift;
  const { odd, even } = reciprocalGammaParts(mu);
  let value = 1 / (1 + mu * (odd + mu * even));
  for (let k = 1; k < whole && value < Infinity; k++) value *= mu + k;
  for (let k = 0; k >= whole && value !== 0; k--) value /= mu + k;
  return value;
}

/** Γ(x), for any x but 0 and the negative integers. It overflows to Infinity above 171.6. */
export function gamma(x: number): number {
  checkNumber("x", x);
  if (x <= 0 && Number.isInteger(x)) throw invalidArgument("x", x, "a number other than 0, -1, -2, …");
  return shiftedGamma(x, 0);
}
