// Terms are cheap in the plane, so the order is the one that serves the worst pair of points, wherever they lie: a
// source in the corner of its box, and the nearest target. It thus holds on curves, grids and tight clusters alike, and
// scattered points come out far better than asked. For charges with the gradient it is 19 at 1e-6 and 37 at 1e-12.
import type { Costs } from "../operators.js";

export const LARGEST_ORDER = 64;
/** The Hessian of a Cauchy dipole is the fourth derivative of the logarithm, and each derivative uses up a term. */
const MOST_DERIVATIVES = 4;

/** What each term gains at worst, between boxes at this offset: a corner's radius over that of the nearest target. */
function ratioAt(x: number, y: number): number {
  return Math.SQRT1_2 / Math.hypot(Math.max(Math.abs(x) - 0.5, 0), Math.max(Math.abs(y) - 0.5, 0));
}

/** The first term left out of the logarithm's k-th derivative, relative to that derivative. */
function firstOmitted(order: number, k: number): number {
  let term = ratioAt(2, 0) ** (order + 1 - k) / (k === 0 ? order + 1 : 1);
  for (let n = 1; n < k; n++) term *= (order + 1 - n) / n;
  return term;
}

/** The order at which the logarithm's k-th derivative is good to `tolerance`. */
export function orderForDerivative(tolerance: number, k: number): number {
  let order = MOST_DERIVATIVES;
  while (order < LARGEST_ORDER && firstOmitted(order, k) > tolerance) order++;
  return order;
}

/** The order that is as good at this offset as `order` is between the nearest boxes. */
export function orderAtOffset(order: number, x: number, y: number): number {
  const share = Math.log(ratioAt(2, 0)) / Math.log(ratioAt(x, y));
  return Math.min(order, MOST_DERIVATIVES + Math.ceil(share * (order - MOST_DERIVATIVES)));
}

/** Measured with AVX2. A box's cost includes making its lists, and a pair's includes gathering its source. */
export function costs(order: number): Costs {
  return { pair: 1.3, point: 6 + 0.3 * order, box: 2500 + 2.5 * order * (order + 20), setUp: 2e6 };
}
