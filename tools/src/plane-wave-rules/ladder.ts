import { chooseAngles, measureError } from "./angular.js";
import { radialRules, type RadialRule } from "./radial.js";

export interface GeneratedRule {
  readonly error: number;
  readonly nodes: readonly number[];
  readonly weights: readonly number[];
  readonly angles: readonly number[];
}

/** Angles cost little to add and nodes much, so the angular error gets only this factor over the radial one. */
const angularAllowance = 1.5;

/** Rounds an error up to two digits. */
function roundUp(error: number): number {
  const unit = 10 ** (Math.floor(Math.log10(error)) - 1);
  return Number((Math.ceil(error / unit) * unit).toPrecision(2));
}

/** Drops the digits that are far below the rule's error, which keeps the table short. */
function trimDigits(rule: RadialRule): RadialRule {
  const digits = Math.min(Math.ceil(4 - Math.log10(rule.error)), 17);
  const trim = (value: number): number => Number(value.toPrecision(digits));
  return { nodes: rule.nodes.map(trim), weights: rule.weights.map(trim), error: rule.error };
}

/** The rules of 4, 5, 6, ... nodes, down to the first with an error under `finest`. Each node gains a factor 2.2. */
export function* ladder(finest: number): Generator<GeneratedRule> {
  for (const fitted of radialRules()) {
    if (fitted.nodes.length < 4) continue;
    const rule = trimDigits(fitted);
    const angles = chooseAngles(rule, angularAllowance * rule.error);
    const error = roundUp(measureError(rule, angles));
    yield { error, nodes: [...rule.nodes], weights: [...rule.weights], angles };
    if (error < finest) return;
  }
}
