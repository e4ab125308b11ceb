import { LARGEST_EXPONENT, powerOfTen, scalingError } from "./powers-of-ten.js";

/** The most bytes that a number takes, as in "-0.0000012345678901234567". */
export const NUMBER_BYTES = 25;

// The engine folds a module's own constants into the loops below, but not imported ones.
const [PLUS, MINUS, POINT, ZERO, LOWER_E] = [43, 45, 46, 48, 101];
const DIGITS = 17;
/** A decision that is closer than this, in units of the 17th digit, is left to `String`. */
const MARGIN = 1e-6;

const bits = new DataView(new ArrayBuffer(8));

/**
 * The multiple of 100, or else of 10, or else of 1, that is nearest to `value` and within `reach` of it.
 * -1 if that is too close to call. A reach is under 12, so at most one multiple of 100 qualifies, and any
 * shorter decimal is that one.
 */
function roundWithin(value: number, reach: number, finest: number): number {
  for (let unit = 100; unit >= finest; unit = (unit / 10) | 0) {
    const rounded = Math.floor(value / unit + 0.5) * unit;
    const distance = Math.abs(rounded - value);
    if (distance > reach + MARGIN) continue;
    return distance < Math.min(reach, unit / 2) - MARGIN ? rounded : -1;
  }
  return -1;
}

/** Writes `value` as `count` digits that end before `end`. */
function writeDigits(bytes: Buffer, end: number, value: number, count: number): void {
  let rest = value | 0;
  for (let at = end - 1; at >= end - count; at--) {
    const next = (rest / 10) | 0;
    bytes[at] = ZERO + rest - 10 * next;
    rest = next;
  }
}

/** Writes the 17 digits of upper 10^8 + lower, the first of which stands for 10^exponent, as `String` would. */
function layOut(bytes: Buffer, begin: number, upper: number, lower: number, exponent: number): number {
  const plain = exponent >= -6 && exponent < DIGITS;
  let point = begin + 1;
  let end = begin + 1 + DIGITS;
  if (plain && exponent < 0) {
    end -= exponent;
    for (let at = begin; at < end - DIGITS; at++) bytes[at] = ZERO;
  }
  writeDigits(bytes, end - 8, upper, 9);
  writeDigits(bytes, end, lower, 8);
  if (!plain || exponent >= 0) {
    if (plain) point += exponent;
    for (let at = begin; at < point; at++) bytes[at] = bytes[at + 1];
  }
  bytes[point] = POINT;
  while (bytes[end - 1] === ZERO) end--;
  if (end - 1 === point) end--;
  if (plain) return end;
  const size = Math.abs(exponent);
  const count = size < 10 ? 1 : size < 100 ? 2 : 3;
  bytes[end] = LOWER_E;
  bytes[end + 1] = exponent < 0 ? MINUS : PLUS;
  writeDigits(bytes, end + 2 + count, size, count);
  return end + 2 + count;
}

/** Writes a positive `x` and returns where it ends, or -1 for the rare number that is left to `String`. */
function writePositive(bytes: Buffer, begin: number, x: number): number {
  bits.setFloat64(0, x);
  const highWord = bits.getInt32(0);
  let exponent = Math.floor(((highWord >> 20) - 1023) * Math.LOG10E * Math.LN2);
  if (Math.abs(exponent) > LARGEST_EXPONENT - DIGITS) return -1;
  if (x >= powerOfTen(exponent + 1)) exponent++;
  if (exponent >= DIGITS && exponent < 21) return -1;

  // x 10^shift = upper 10^8 + rest has 17 digits before the point.
  const shift = DIGITS - 1 - exponent;
  const scaled = x * powerOfTen(shift);
  let upper = Math.floor(scaled / 1e8);
  let rest = scaled - upper * 1e8 + scalingError(x, shift);
  if (rest < 0) {
    upper--;
    rest += 1e8;
  }

  // Any decimal within half the gap to the next double reads back as x. Below a power of two the gap is halved.
  bits.setInt32(0, highWord & 0x7ff00000);
  bits.setInt32(4, 0);
  const binade = bits.getFloat64(0);
  const reach = binade * 2 ** -53 * powerOfTen(shift);
  let lower = x === binade ? roundWithin(rest, Math.min(reach / 2, 0.25), 100) : roundWithin(rest, reach, 1);
  if (lower < 0) return -1;
  if (lower >= 1e8) {
    upper++;
    lower -= 1e8;
  }
  return upper >= 1e8 && upper < 1e9 ? layOut(bytes, begin, upper | 0, lower | 0, exponent | 0) : -1;
}

/**
 * Writes the shortest decimal that reads back as `x`, and returns where it ends. The text is that of
 * `String(x)`, except that -0 keeps its sign. `String` itself took 1.5 s for four million doubles.
 * There must be room for {@link NUMBER_BYTES}.
 */
export function formatNumber(bytes: Buffer, begin: number, x: number): number {
  let at = begin;
  if (x < 0 || Object.is(x, -0)) bytes[at++] = MINUS;
  if (x === 0) {
    bytes[at] = ZERO;
    return at + 1;
  }
  const end = writePositive(bytes, at, Math.abs(x));
  return end >= 0 ? end : at + bytes.write(String(Math.abs(x)), at, "latin1");
}
