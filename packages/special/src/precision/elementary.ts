// Phases and exponents that are large, and yet must be right to 1e-16 absolutely. The logarithm and the
// arctangent step to the nearest entry of a table, and sum a short series whose first term alone is long.
import type { Complex } from "../complex.js";
import { arctangents, logarithms, TABLE_STEPS } from "../tables.js";
import { binaryExponent, timesPowerOfTwo } from "./binary.js";
import * as dd from "./double-double.js";
import type { DoubleDouble } from "./double-double.js";

function entry(table: readonly number[], k: number): DoubleDouble {
  return { hi: table[2 * k], lo: table[2 * k + 1] };
}

export const QUARTER_PI = entry(arctangents, TABLE_STEPS);
export const LN2 = entry(logarithms, TABLE_STEPS);
const HALF_PI = dd.times(QUARTER_PI, 2);

/** r (1 + s/3 + s²/5 + …), which is atanh r for s = r² and atan r for s = -r². It needs |r| <= 1/64. */
function oddSeries(r: DoubleDouble, s: number): DoubleDouble {
  const tail = s * (1 / 3 + s * (1 / 5 + s * (1 / 7 + s * (1 / 9 + s / 11))));
  return dd.sum(r.hi, r.lo * (1 + s) + r.hi * tail);
}

/** The natural logarithm of a positive number, to an absolute 1e-22. */
export function longLog(x: DoubleDouble): DoubleDouble {
  const exponent = binaryExponent(x.hi);
  const mantissa = { hi: timesPowerOfTwo(x.hi, -exponent), lo: timesPowerOfTwo(x.lo, -exponent) };
  const k = Math.round((mantissa.hi - 1) * TABLE_STEPS) | 0;
  const nearest = 1 + k / TABLE_STEPS;
  const r = dd.divide(dd.plus(mantissa, -nearest), dd.plus(mantissa, nearest));
  const half = oddSeries(r, r.hi * r.hi);
  const whole = dd.add(dd.times(LN2, exponent), entry(logarithms, k));
  return dd.add(whole, { hi: 2 * half.hi, lo: 2 * half.lo });
}

/** The angle of the point (x, y) in the first quadrant, to an absolute 1e-21. */
export function longAngle(y: DoubleDouble, x: DoubleDouble): DoubleDouble {
  if (y.hi > x.hi) return dd.subtract(HALF_PI, longAngle(x, y));
  if (y.hi < 1e-40 * x.hi) return dd.from(y.hi / x.hi);
  const k = Math.round((y.hi / x.hi) * TABLE_STEPS);
  const nearest = k / TABLE_STEPS;
  const r = dd.divide(dd.subtract(y, dd.times(x, nearest)), dd.add(x, dd.times(y, nearest)));
  return dd.add(entry(arctangents, k), oddSeries(r, -r.hi * r.hi));
}

/** exp(i angle). */
export function longCis({ hi, lo }: DoubleDouble): Complex {
  const isSlight = Math.abs(lo) < 1e-9;
  const cosLow = isSlight ? 1 : Math.cos(lo);
  const sinLow = isSlight ? lo : Math.sin(lo);
  const cos = Math.cos(hi);
  const sin = Math.sin(hi);
  return { re: cos * cosLow - sin * sinLow, im: sin * cosLow + cos * sinLow };
}

/** factor exp(exponent), with no overflow or underflow on the way to a result in range. */
export function timesExp(factor: number, { hi, lo }: DoubleDouble): number {
  const half = Math.exp(hi / 2);
  return half * (Math.abs(lo) < 1e-9 ? factor + factor * lo : factor) * half;
}
