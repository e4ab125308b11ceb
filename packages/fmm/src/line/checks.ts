import { checkEps } from "@farfield/core/internal";
import { finishFields } from "../sum/fields.js";

const SMALLEST_EPS = 1e-13;

/** `rounding` is the problem's own least error, if that may be larger than usual. */
export const checkLineEps = (eps: unknown = 1e-6, rounding = 0): number =>
  checkEps(eps, Math.max(SMALLEST_EPS, Number(rounding.toPrecision(2))));

export function refuseOverflow(sums: Float64Array): Float64Array {
  finishFields(sums, 1, { first: 0, count: sums.length });
  return sums;
}
