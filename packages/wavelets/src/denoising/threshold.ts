import {
  checkChoice,
  checkFinite,
  checkNumber,
  checkOptions,
  toFloat64,
  type Numbers,
} from "@farfield/core/internal";

/** What becomes of an x that is not under the threshold t: x - t sign x, or x, or x - t²/x. */
export type ThresholdRule = "soft" | "hard" | "garrote";

export function checkRule(rule: unknown = "soft"): ThresholdRule {
  return checkChoice("rule", rule, ["soft", "hard", "garrote"]);
}

export function shrinkInPlace(values: Float64Array, t: number, rule: ThresholdRule): void {
  if (t === 0) return;
  for (let i = 0; i < values.length; i++) {
    const x = values[i];
    if (Math.abs(x) < t) values[i] = 0;
    else if (rule === "soft") values[i] = x > 0 ? x - t : x + t;
    else if (rule === "garrote") values[i] = x - t * (t / x);
  }
}

/** A copy in which magnitudes under `value` are zero, and the others follow the rule: by default, "soft". */
export function threshold(
  values: Numbers,
  value: number,
  options: { readonly rule?: ThresholdRule } = {},
): Float64Array {
  checkOptions("options", options, ["rule"]);
  const shrunk = Float64Array.from(toFloat64("values", values));
  checkFinite("values", shrunk);
  shrinkInPlace(shrunk, checkNumber("the threshold", value, 0), checkRule(options.rule));
  return shrunk;
}
