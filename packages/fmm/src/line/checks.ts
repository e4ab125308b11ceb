import { checkFinite, invalidArgument, toFloat64, type Numbers } from "@farfield/core/internal";
import { checkCoordinates } from "@farfield/tree/internal";
import { checkEps } from "../sum/options.js";
import { finishFields } from "../sum/problem.js";

const SMALLEST_EPS = 1e-13;

/** `rounding` is the problem's own least error, if that may be larger than usual. */
export const checkLineEps = (eps: unknown = 1e-6, rounding = 0): number =>
  checkEps(eps, Math.max(SMALLEST_EPS, Number(rounding.toPrecision(2))));

export function toLinePoints(name: string, values: Numbers): Float64Array {
  const points = toFloat64(name, values);
  checkCoordinates(name, points);
  return points;
}

/** One finite number for each of `count` points. */
export function toPointValues(name: string, values: Numbers, count: number): Float64Array {
  const numbers = toFloat64(name, values);
  if (numbers.length !== count)
    throw invalidArgument(`the length of ${name}`, numbers.length, `${count}, one for each point`);
  checkFinite(name, numbers);
  return numbers;
}

export function refuseOverflow(sums: Float64Array): Float64Array {
  finishFields(sums, 1, { first: 0, count: sums.length });
  return sums;
}
