// Phases and exponents that are large, and yet must be right to 1e-16 absolutely. The logarithm and the
// arctangent step to the nearest entry of a table, and sum a short series whose first two terms alone are long.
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

/** r (1 + s/3 + s²/5 + …) for s = sign r², which is atanh r or, with `sign` -1, atan r. It needs |r| <= 1/64. */
function oddSeries({ hi, lo }: DoubleDouble, sign: 1 | -1): DoubleDouble {
  const s = sign * hi * hi;
  const cube = s * hi;
  const third = cube / 3;
  const cubeError = dd.productError(s, hi, cube) + hi * dd.productError(sign * hi, hi, s);
  // Both subtractions are exact, and leave what the division rounded away.
  const thirdError = (cube - 2 * third - third + cubeError) / 3;
  const tail = cube * s * (1 / 5 + s * (1 / 7 + s * (1 / 9 + s * (1 / 11 + s / 13))));
  const head = hi + third;
  return dd.sum(head, hi - head + third + thirdError + lo * (1 + s) + tail);
}

/** The natural logarithm of a positive number, to an absolute 1e-24. */
export function longLog(x: DoubleDouble): DoubleDouble {
  const exponent = binaryExponent(x.hi);
  const mantissa = { hi: timesPowerOfTwo(x.hi, -exponent), lo: timesPowerOfTwo(x.lo, -exponent) };
  const k = Math.round((mantissa.hi - 1) * TABLE_STEPS) | 0;
  const nearest = 1 + k / TABLE_STEPS;
  const r = dd.divide(dd.plus(mantissa, -nearest), dd.plus(mantissa, nearest));
  const half = oddSeries(r, 1);
  const whole = dd.add(dd.times(LN2, exponent), entry(logarithms, k));
  return dd.add(whole, { hi: 2 * half.hi, lo: 2 * half.lo });
}

/** The angle of the point (x, y) in the first quadrant, to an absolute 1e-24. */
export function longAngle(y: DoubleDouble, x: DoubleDouble): DoubleDouble {
  if (y.hi > x.hi) return dd.subtract(HALF_PI, longAngle(x, y));
  if (y.hi < 1e-40 * x.hi) return dd.from(y.hi / x.hi);
  const k = Math.round((y.hi / x.hi) * TABLE_STEPS);
  const nearest = k / TABLE_STEPS;
  const r = dd.divide(dd.subtract(y, dd.times(x, nearest)), dd.add(x, dd.times(y, nearest)));
  return dd.add(entry(arctangents, k), oddSeries(r, -1));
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
