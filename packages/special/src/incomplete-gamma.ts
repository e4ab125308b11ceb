import { checkNumber, checkPositive } from "@farfield/core/internal";
import { reciprocalGammaParts, shiftedGamma } from "./gamma.js";
import * as dd from "./precision/double-double.js";
import { longLog, timesExp } from "./precision/elementary.js";

const LARGEST_PARAMETER = 1e6;

/** factor x^a exp(-x). */
function timesKernel(factor: number, a: number, x: number): number {
  return timesExp(factor, dd.plus(dd.times(longLog(dd.from(x)), a), -x));
}

/** γ(a, x) = x^a exp(-x) Σ x^n / (a (a + 1) … (a + n)), whose terms are all positive. */
function lowerBySeries(a: number, x: number): number {
  let sum = 0;
  for (let n = 1, term = 1; term > 1e-17 * sum; n++) {
    sum += term;
    term *= x / (a + n);
  }
  return timesKernel(sum, a, x) / a;
}

/** Γ(a, x) by Legendre's continued fraction. It is summed from the bottom, which keeps rounding from piling up. */
function upperByFraction(a: number, x: number): number {
  const depth = a < -30 ? 60 : Math.ceil(12 + 120 / x + 9 * Math.cbrt(Math.abs(a)) + Math.sqrt(Math.abs(a)));
  let tail = 0;
  for (let n = depth; n > 0; n--) tail = (n * (n - a)) / (x - a + 2 * n + 1 - tail);
  return timesKernel(1 / (x - a + 1 - tail), a, x);
}

/**
 * Γ(a, x) for x < 1 and a <= 1/2 (Gautschi 1979). At the nearest μ = a + m to 0, the poles of Γ(μ) and of the
 * series for γ(μ, x) are cancelled by hand. From there a recurrence descends to a.
 */
function upperNearZero(a: number, x: number): number {
  const steps = Math.max(0, -Math.round(a));
  const mu = a + steps;
  const { odd, even } = reciprocalGammaParts(mu);
  const slope = odd + mu * even;
  const power = x ** mu;
  const exponent = mu * Math.log(x);
  const powerLessOne = Math.abs(exponent) < 1 ? Math.expm1(exponent) : power - 1;
  let series = 0;
  for (let n = 1, term = -x; n < 20; term *= -x / ++n) series += term / (mu + n);
  const logarithmic = Math.abs(mu) < 1e-100 ? Math.log(x) : powerLessOne / mu;
  const value = -slope / (1 + mu * slope) - logarithmic - power * series;
  if (steps === 0) return value;

  let scaled = (value * Math.exp(x)) / power;
  for (let k = 1; k <= steps; k++) scaled = (x * scaled - 1) / (mu - k);
  return timesKernel(scaled, a, x);
}

/** Γ(a) less a part of it that is not nearly the whole. */
function complement(a: number, part: number): number {
  const whole = shiftedGamma(a, 0);
  return whole === Infinity ? whole : whole - part;
}

function checkArguments(a: number, x: number): void {
  checkNumber("a", a, -LARGEST_PARAMETER, LARGEST_PARAMETER);
  if (x !== Infinity) checkNumber("x", x, 0);
}

/**
 * Γ(a, x), the integral of t^(a-1) exp(-t) from x to infinity, for x >= 0 and a of either sign. It is not divided
 * by Γ(a). Γ(0, x) is the exponential integral E1(x).
 */
export function upperIncompleteGamma(a: number, x: number): number {
  checkArguments(a, x);
  if (x > 1e100) return 0;
  if (x === 0) return a > 0 ? shiftedGamma(a, 0) : Infinity;
  if (x >= Math.max(1, a) || a < -30) return upperByFraction(a, x);
  return a <= 0.5 ? upperNearZero(a, x) : complement(a, lowerBySeries(a, x));
}

/** γ(a, x), the integral of t^(a-1) exp(-t) from 0 to x, for x >= 0 and a > 0. It is not divided by Γ(a). */
export function lowerIncompleteGamma(a: number, x: number): number {
  checkArguments(a, x);
  checkPositive("a", a);
  if (x === 0) return 0;
  return x < a + 1 ? lowerBySeries(a, x) : complement(a, upperIncompleteGamma(a, x));
}
