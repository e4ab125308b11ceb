// The order is the one setting of accuracy, and the others follow from it.
import type { Costs, Shape } from "./operators.js";
import { planeWaveRules, type PlaneWaveRule } from "./plane-wave-table.js";

export const LARGEST_ORDER = 72;

/** The tolerance that an order is trusted with. */
function toleranceOf(order: number): number {
  return 10 ** -(0.3 * order + 0.9);
}

export function orderFor(eps: number, { strengthWidth, fieldWidth }: Shape): number {
  let order = 3;
  while (toleranceOf(order) > eps * 1.0001) order++;
  return order + (strengthWidth > 1 ? 1 : 0) + (fieldWidth > 4 ? 1 : 0);
}

export function ruleFor(order: number): PlaneWaveRule {
  const allowed = toleranceOf(order);
  return planeWaveRules.find((rule) => rule.error <= allowed) ?? planeWaveRules[planeWaveRules.length - 1];
}

/** A gradient triples the error of 1/r, and near terms may cancel. */
export function pairTolerance(order: number): number {
  return toleranceOf(order) / 20;
}

export function costs(order: number): Costs {
  const terms = (order + 1) ** 2;
  return {
    pair: 1.2 + 0.015 * order,
    point: 10 + 0.3 * terms,
    box: 2000 + 1.6 * terms * (order + 30),
    setUp: 2e6,
  };
}
