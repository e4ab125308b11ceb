// The order is the one setting of accuracy for 1/r, and the others follow from it. As a result the plane waves are in
// single precision for an `eps` from 1e-6 up, and most near pairs too from 1e-4 up.
import type { Costs, Shape } from "../operators.js";
import { planeWaveRules, type PlaneWaveRule } from "./plane-wave-table.js";

export const LARGEST_ORDER = 72;

/**
 * The tolerance that an order is trusted with. It is measured, not bounded: scattered points give about a third
 * of it in the gradient, and less in the potential. Points near corners slow the convergence at high orders. It fails for
 * a heavy body or a tight cluster in a corner, which is what `translationError` lets a sum allow for.
 */
function toleranceOf(order: number): number {
  return 10 ** -Math.min((order + 1.5) / 3, (order + 8) / 4);
}

export function orderFor(eps: number, { strengthWidth, fieldWidth }: Shape): number {
  let order = 3;
  while (toleranceOf(order) > eps * 1.0001) order++;
  return order + (strengthWidth > 1 ? 1 : 0) + (fieldWidth > 4 ? 1 : 0);
}

/** A rule's error is its largest, and sums see a tenth of that; of the short rules, charges of one sign see more. */
export function ruleFor(order: number): PlaneWaveRule {
  const allowed = (order < 12 ? 0.9 : 2.5) * toleranceOf(order);
  return planeWaveRules.find((rule) => rule.error <= allowed) ?? planeWaveRules[planeWaveRules.length - 1];
}

/**
 * Measured for the potential and the gradient. The error is a ripple, which each derivative steepens. A short rule's
 * has so few crests that one heavy source can meet it in step at most of its targets.
 */
export function translationError(order: number, k: number): number {
  return (order < 10 ? 0.24 : 0.12) * 8 ** k * ruleFor(order).error;
}

/** A gradient triples the error of 1/r, and near terms may cancel. */
export function pairTolerance(order: number): number {
  return toleranceOf(order) / 20;
}

/** The rounding of floats in the waves, about 1e-7 of a far pair's field, hides under the error of these rules. */
export function hasSingleWaves(order: number): boolean {
  return ruleFor(order).error > 1e-6;
}

/**
 * Floats place a point to 1e-7 of the extent of its neighbourhood, so they serve the pairs that are farther apart
 * than this fraction of it. It is 0, for no floats, where too many pairs would be left for doubles.
 */
export function closestSinglePair(tolerance: number): number {
  return tolerance > 1e-6 ? Math.max(5e-8 / tolerance, 1e-4) : 0;
}

/**
 * Measured with AVX2. A box's cost includes making its lists, and a pair's includes gathering its source. With waves in
 * single precision it errs high, as the best time is flat and fewer boxes need less memory.
 */
export function costs(order: number): Costs {
  const terms = (order + 1) ** 2;
  const box = 4000 + 2.3 * terms * (order + 30);
  const pair = closestSinglePair(pairTolerance(order)) > 0 ? 0.7 : 1 + 0.02 * order;
  return { pair, point: 10 + 0.35 * terms, box, setUp: 2e6 };
}
