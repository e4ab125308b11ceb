import { LARGEST_EXPONENT, powerOfTen, scalingError } from "./powers-of-ten.js";
import { spellFourDigits, wordsOf } from "./words.js";

/** The most bytes that a number takes, as in "-0.0000012345678901234567". */
export const NUMBER_BYTES = 25;

// The engine folds a module's own constants into the loops below, but not imported ones.
const [PLUS, MINUS, POINT, ZERO, LOWER_E] = [43, 45, 46, 48, 101];
const DIGITS = 17;
/** log10(2) times 2^18. */
const LOG10_2_FIXED = 78913;
/** A decision that is closer than this, in units of the 17th digit, is left to `String`. */
const MARGIN = 1e-6;

/** The 17 digits of upper 10^8 + lower, the first of which stands for 10^exponent. Reused for every number. */
const decimal = { upper: 0, lower: 0, exponent: 0 };
const bits = new DataView(new ArrayBuffer(8));
/** The power of two for each value of a double's exponent field, filled in as they are met. */
const powersOfTwo = new Float64Array(2048);

/**
 * The multiple of 100, or else of 10, or else of 1, that is nearest to `value` and within `reach` of it.
 * -1 if that is too close to call. A reach is between 0.55 and 12, so some integer qualifies, at most one
 * multiple of 100 does, and any shorter decimal is that one.
 */
function roundWithin(value: number, reach: number): number {
  const hundreds = Math.floor(value * 0.01 + 0.5) * 100;
  const tens = Math.floor(value * 0.1 + 0.5) * 10;
  const ones = Math.floor(value + 0.5);
  const toHundreds = Math.abs(hundreds - value);
  const toTens = Math.abs(tens - value);
  if (toHundreds < reach - MARGIN) return hundreds;
  if (toHundreds < reach + MARGIN || Math.abs(toTens - reach) < MARGIN) return -1;
  if (toTens > 5 - MARGIN || Math.abs(ones - value) > 0.5 - MARGIN) return -1;
  // Either case is as likely as the other, so a branch would be mispredicted.
  return ones + (tens - ones) * +(toTens < reach);
}

/** Writes a `value` below 10^8 as eight digits. */
function writeEightDigits(words: DataView, at: number, value: number): void {
  const high = (value / 10_000) | 0;
  words.setInt32(at, spellFourDigits(high), true);
  words.setInt32(at + 4, spellFourDigits(value - high * 10_000), true);
}

function writeExponent(bytes: Buffer, begin: number, exponent: number): number {
  const size = Math.abs(exponent);
  let at = begin;
  bytes[at++] = LOWER_E;
  bytes[at++] = exponent < 0 ? MINUS : PLUS;
  if (size >= 100) bytes[at++] = ZERO + ((size / 100) | 0);
  if (size >= 10) bytes[at++] = ZERO + (((size / 10) | 0) % 10);
  bytes[at++] = ZERO + (size % 10);
  return at;
}

/** Writes `decimal` as `String` would. */
function layOut(bytes: Buffer, begin: number): number {
  const { upper, lower, exponent } = decimal;
  const plain = exponent >= -6 && exponent < DIGITS;
  let point = begin + 1;
  let end = begin + 1 + DIGITS;
  if (plain && exponent < 0) {
    end -= exponent;
    for (let at = begin; at < end - DIGITS; at++) bytes[at] = ZERO;
  }
  const words = wordsOf(bytes);
  const leading = (upper / 100_000_000) | 0;
  bytes[end - DIGITS] = ZERO + leading;
  writeEightDigits(words, end - 16, upper - leading * 100_000_000);
  writeEightDigits(words, end - 8, lower);
  if (!plain || exponent >= 0) {
    if (plain) point += exponent;
    for (let at = begin; at < point; at++) bytes[at] = bytes[at + 1];
  }
  bytes[point] = POINT;
  while (bytes[end - 1] === ZERO) end--;
  if (end - 1 === point) end--;
  return plain ? end : writeExponent(bytes, end, exponent);
}

/** Sets `decimal` to a positive `x`, or returns false for the rare number that is left to `String`. */
function findDecimal(x: number): boolean {
  bits.setFloat64(0, x);
  const field = bits.getInt32(0) >> 20;
  let exponent = ((field - 1023) * LOG10_2_FIXED) >> 18;
  if (Math.abs(exponent) > LARGEST_EXPONENT - DIGITS) return false;
  exponent += +(x >= powerOfTen(exponent + 1));
  if (exponent >= DIGITS && exponent < 21) return false;

  // x 10^shift = upper 10^8 + rest has 17 digits before the point.
  const shift = DIGITS - 1 - exponent;
  const scaled = x * powerOfTen(shift);
  let upper = Math.floor(scaled * 1e-8);
  let rest = scaled - upper * 1e8 + scalingError(x, shift, scaled);
  if (rest < 0) {
    upper--;
    rest += 1e8;
  }

  // Any decimal within half the gap to the next double reads back as x.
  if (powersOfTwo[field] === 0) powersOfTwo[field] = 2 ** (field - 1023);
  let lower = roundWithin(rest, powersOfTwo[field] * 2 ** -53 * powerOfTen(shift));
  // Below a power of two the gap is halved, so only a decimal that is all but exact will do.
  if (lower < 0 || (x === powersOfTwo[field] && Math.abs(lower - rest) > MARGIN)) return false;
  if (lower >= 1e8) {
    upper++;
    lower -= 1e8;
  }
  decimal.upper = upper | 0;
  decimal.lower = lower | 0;
  decimal.exponent = exponent;
  return upper >= 1e8 && upper < 1e9;
}

/**
 * Writes the shortest decimal that reads back as `x`, and returns where it ends. The text is that of
 * `String(x)`, except that -0 keeps its sign. `String` itself took 1.5 s for four million doubles.
 * There must be room for {@link NUMBER_BYTES}.
 */
export function formatNumber(bytes: Buffer, begin: number, x: number): number {
  // The sign stays only if x is negative or -0. A branch on it would be mispredicted half of the time.
  bytes[begin] = MINUS;
  const at = begin + +(x + 1 / x < 0);
  if (x === 0) {
    bytes[at] = ZERO;
    return at + 1;
  }
  const size = Math.abs(x);
  return findDecimal(size) ? layOut(bytes, at) : at + bytes.write(String(size), at, "latin1");
}
