// I and K at consecutive orders, for w in the right half-plane. K is stable upward and the ratios of I downward,
// and the Wronskian, I_ν K_(ν+1) + I_(ν+1) K_ν = 1/w, turns the ratios into values.
import { FarfieldError } from "@farfield/core";
import { abs, add, cis, cisPi, divide, multiply, ONE, times, ZERO, type Complex } from "../complex.js";
import { lowOrderK } from "./temme.js";
import { narrow, widen, type Wide } from "./wide.js";

const MOST_STEPS = 1e8;

/** exp(w) K_ν(w), and w exp(w) K_(ν+1)(w) with the same exponent. */
export interface Rung extends Wide {
  readonly next: Complex;
}

/** The rungs of orders `first`, `first` + 1, …, for `first` >= 0. Costs O(first + count). */
export function ladderOfK(first: number, count: number, w: Complex): Rung[] {
  const wide = widen(w);
  const below = Math.round(first);
  const rungs: Rung[] = [];
  let { value, next } = lowOrderK(first - below, w);
  let exponent = 0;
  for (let k = -below; k < count; k++) {
    if (k >= 0) rungs.push({ re: value.re, im: value.im, exponent, next });
    // K_(ν+1) = next / w, and then w K_(ν+2) = 2 (ν + 1) K_(ν+1) + w K_ν.
    const above = widen(divide(next, wide), -wide.exponent);
    const product = multiply(wide, value);
    const older = narrow({ re: product.re, im: product.im, exponent: wide.exponent }, above.exponent);
    next = add(times(above, 2 * (first + k + 1)), older);
    value = above;
    exponent += above.exponent;
  }
  return rungs;
}

/** Hankel's series Σ a_k(ν) / w^k, for |w| above both 50 and ν²/2. */
function hankelSeries(order: number, w: Complex): Complex {
  const inverse = divide(ONE, w);
  let sum = ONE;
  for (let k = 1, term = ONE; abs(term) > 1e-17; k++) {
    term = times(multiply(term, inverse), ((order - k + 0.5) * (order + k - 0.5)) / (2 * k));
    sum = add(sum, term);
  }
  return sum;
}

/** √(2πw) exp(-w) I_ν(w), by Hankel's expansion. Its second exponential matters near the imaginary axis. */
function hankelI(order: number, w: Complex): Complex {
  const half = times(cis(-w.im), Math.exp(-w.re));
  const side = w.im < 0 ? -1 : 1;
  const factor = multiply(multiply(half, half), multiply(cisPi(side * order), { re: 0, im: side }));
  return add(hankelSeries(order, times(w, -1)), multiply(factor, hankelSeries(order, w)));
}

/** From q = w I_(ν+1) / I_ν to the same ratio one order lower. */
function lowerRatio(order: number, q: Complex, w: Complex): Complex {
  // At a zero of I the sum may vanish, and any number within its rounding error serves as well.
  const sum = { re: 2 * order + q.re || 1e-17 * order, im: q.im };
  return multiply(w, divide(w, sum));
}

/** w I_(ν+1) / I_ν. */
function topRatio(order: number, w: Complex): Complex {
  const size = abs(w);
  if (size > Math.max(50, (order + 1) ** 2 / 2)) {
    return multiply(w, divide(hankelI(order + 1, w), hankelI(order, w)));
  }
  // I/K falls steeply past the order |w|, and before it like exp(-ν² Re(1/w)).
  const pastTurning = Math.max(0, size - order) + 7.6 * Math.cbrt(size);
  const byDamping = w.re > 0 ? size * Math.sqrt(50 / w.re) : Infinity;
  const steps = Math.ceil(Math.min(pastTurning, byDamping)) + 25;
  if (steps > MOST_STEPS) {
    const found = `a complex argument of modulus ${size} with the order ${order}`;
    throw new FarfieldError(
      "TOO_LARGE",
      `found ${found}; expected a modulus below ${MOST_STEPS} or above order²/2`,
    );
  }
  let q = ZERO;
  for (let k = steps; k > 0; k--) q = lowerRatio(order + k, q, w);
  return q;
}

/** exp(-w) I_ν(w) at the orders of the rungs. Costs at most O(count + min(|w|, ν²)). */
export function ladderOfI(first: number, rungs: readonly Rung[], w: Complex): Wide[] {
  const values = new Array<Wide>(rungs.length);
  let q = topRatio(first + rungs.length - 1, w);
  for (let k = rungs.length - 1; k >= 0; k--) {
    const rung = rungs[k];
    values[k] = widen(divide(ONE, add(rung.next, multiply(q, rung))), -rung.exponent);
    if (k > 0) q = lowerRatio(first + k, q, w);
  }
  return values;
}
