// The choice of method for ν >= 0 and finite x > 0. No method's work grows without bound in ν or x.
//
//   |x - ν| >= 8.5 ∛max(x, ν)   Debye's expansions, with the phase in double-double arithmetic (Matviyenko 1994)
//   otherwise, x >= 150         Olver's expansion in Airy functions
//   otherwise                   Temme's method at the lowest order, and at most 200 steps of recurrence
import { cis, cisPi, multiply, times, type Complex } from "../complex.js";
import { shiftedGamma } from "../gamma.js";
import { DEBYE_GAP, DEBYE_RADIUS, debyeModified, debyeMonotonic, debyeOscillating } from "./debye.js";
import { olver, OLVER_FROM } from "./olver.js";
import { lowOrderK } from "./temme.js";

/** Taylor's series of J (`sign` -1) or of I (`sign` 1). */
function taylor(order: number, x: number, sign: 1 | -1): number {
  const step = (sign * x * x) / 4;
  let sum = 0;
  for (let k = 1, term = 1; Math.abs(term) > 1e-17 * Math.abs(sum); k++) {
    sum += term;
    term *= step / (k * (order + k));
  }
  // Halving the very smallest numbers would round them.
  const power = x > 1e-300 ? (x / 2) ** order : x ** order / 2 ** order;
  return power * (sum / shiftedGamma(order, 1));
}

/** J + iY at two consecutive orders. */
interface Start {
  readonly order: number;
  readonly value: Complex;
  readonly next: Complex;
}

/** The lowest orders that are a whole number below `order`. */
function startBelow(order: number, x: number): Start {
  // H_ν(x) = (2/πi) exp(-iπν/2) K_ν(-ix).
  const mu = order - Math.round(order);
  const { value, next } = lowOrderK(mu, { re: 0, im: -x });
  const factor = times(multiply(cis(x), cisPi(-(mu + 1) / 2)), 2 / Math.PI);
  const { re, im } = multiply(factor, next);
  return { order: mu, value: multiply(factor, value), next: { re: re / x, im: im / x } };
}

/** 1 - J_(ν+1) / J_ν for ν >= x, by the recurrence downward from an order at which J is negligible. */
export function ratioDefect(order: number, x: number): number {
  let value = 1;
  let difference = 1;
  for (let k = Math.ceil(7.6 * Math.cbrt(x)) + 3; k > 0; k--) {
    difference += ((2 * (order - x + k)) / x) * value;
    value += difference;
    if (value > 1e100) {
      difference /= value;
      value = 1;
    }
  }
  return difference / value;
}

/**
 * The recurrence upward, written for the differences of neighbouring orders. Near ν = x its usual coefficient is
 * 2 plus a little, and the little would be rounded away.
 */
function byRecurrence(order: number, x: number): Complex {
  const start = startBelow(order, x);
  let { re: j, im: y } = start.value;
  let jRise = start.next.re - j;
  let yRise = start.next.im - y;
  for (let nu = start.order + 1; nu <= order; nu++) {
    j += jRise;
    y += yRise;
    const excess = (2 * (nu - x)) / x;
    jRise += excess * j;
    yRise += excess * y;
  }
  // Past the turning point the recurrence loses J, and the Wronskian restores it.
  if (suitsTaylor(order, x)) j = taylor(order, x, -1);
  else if (order > x) j = -2 / (Math.PI * x * (yRise + ratioDefect(order, x) * y));
  return { re: j, im: y };
}

/** The terms of J's series fall from the first, so they hardly cancel. */
function suitsTaylor(order: number, x: number): boolean {
  return x * x <= 4 * (order + 1);
}

function suitsDebye(order: number, x: number): boolean {
  const gap = Math.abs(x - order) / DEBYE_GAP;
  return gap * gap * gap >= Math.max(x, order);
}

/** J + iY. */
export function realHankel(order: number, x: number): Complex {
  if (suitsDebye(order, x)) return order < x ? debyeOscillating(order, x) : debyeMonotonic(order, x);
  return x < OLVER_FROM ? byRecurrence(order, x) : olver(order, x);
}

export function realJ(order: number, x: number): number {
  return suitsTaylor(order, x) && !suitsDebye(order, x) ? taylor(order, x, -1) : realHankel(order, x).re;
}

/** I exp(-shift), for a shift of 0 or x. */
export function realI(order: number, x: number, shift: number): number {
  if (order * order + x * x >= DEBYE_RADIUS ** 2) return debyeModified(order, x, shift).i;
  return taylor(order, x, 1) * Math.exp(-shift);
}

/** K exp(shift), for a shift of 0 or ±x. */
export function realK(order: number, x: number, shift: number): number {
  if (order * order + x * x >= DEBYE_RADIUS ** 2) return debyeModified(order, x, shift).k;
  const mu = order - Math.round(order);
  const start = lowOrderK(mu, { re: x, im: 0 });
  let value = start.value.re;
  let next = start.next.re / x;
  for (let nu = mu + 1; nu <= order; nu++) {
    const above = value + ((2 * nu) / x) * next;
    value = next;
    next = above;
  }
  return value * Math.exp(shift - x);
}
