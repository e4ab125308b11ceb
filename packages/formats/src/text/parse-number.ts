import { LARGEST_EXPONENT, powerOfTen, scalingError } from "./powers-of-ten.js";
import { fourDigits, wordsOf } from "./words.js";

// The engine folds a module's own constants into the loops below, but not imported ones.
const [PLUS, MINUS, POINT, ZERO] = [43, 45, 46, 48];
const [LOWER_D, LOWER_E, CASE_BIT] = [100, 101, 32];

/** An integer below this takes one more digit and is still exact as a double. */
const ROOM_FOR_DIGIT = 1e14;
const ROOM_FOR_WORD = 1e11;
const TAIL_DIGITS = 15;
/** Far above the relative error of `scale`, which is about 2^-96 from dropped digits and from rounding. */
const MARGIN = 2 ** -88;

/**
 * The double nearest to (head 10^tailDigits + tail) 10^exponent, or NaN if that is too close to call.
 * The product is formed in two doubles, and accepted if both ends of its error bound round alike (Ziv, 1991).
 */
function scale(head: number, tail: number, tailDigits: number, exponent: number): number {
  if (Math.abs(exponent) + tailDigits > LARGEST_EXPONENT) return NaN;
  if (tailDigits === 0 && Math.abs(exponent) <= 22) {
    // Both operands are exact, so the one rounding is right (Clinger, 1990).
    return exponent < 0 ? head / powerOfTen(-exponent) : head * powerOfTen(exponent);
  }
  const high = head * powerOfTen(exponent + tailDigits);
  // The tail is under 1e-14 of the whole, so its own rounding does not count.
  const low = scalingError(head, exponent + tailDigits, high) + tail * powerOfTen(exponent);
  const above = high + (low + high * MARGIN);
  return above === high + (low - high * MARGIN) ? above : NaN;
}

/** Where "e-5", "D+05", or "-105" as Fortran writes an exponent of three digits, ends. `begin` if none is there. */
function skipExponent(bytes: Buffer, begin: number, end: number, hasMark: boolean): number {
  const letter = bytes[begin] | CASE_BIT;
  const hasLetter = letter === LOWER_E || letter === LOWER_D;
  let first = hasLetter ? begin + 1 : begin;
  if (first < end && (bytes[first] === MINUS || bytes[first] === PLUS)) first++;
  let at = first;
  while (at < end && bytes[at] >= ZERO && bytes[at] <= ZERO + 9) at++;
  const isExponent = hasLetter ? at > first : hasMark && at - first === 3 && bytes[first] !== ZERO;
  return isExponent ? at : begin;
}

function exponentValue(bytes: Buffer, begin: number, end: number): number {
  let size = 0;
  let negative = false;
  for (let at = begin; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >= 0 && digit <= 9) size = Math.min(size * 10 + digit, 1e8);
    else negative = bytes[at] === MINUS;
  }
  return negative ? 0 - size : size;
}

function parseSlowly(bytes: Buffer, begin: number, end: number, exponent: number): number {
  return Number(`${bytes.toString("latin1", begin, end).replace(",", ".")}e${exponent}`);
}

/**
 * Stores in `values[slot]` the correctly rounded value of the decimal number that starts at `begin`, and returns
 * where it ends, or -1 if there is none. `mark` is the decimal mark. Ties and extreme exponents are left to `Number`.
 */
export function scanNumber(
  bytes: Buffer,
  begin: number,
  end: number,
  mark: number,
  values: Float64Array,
  slot: number,
): number {
  if (begin >= end) return -1;
  // Signs are as good as random, so a branch on one is mispredicted half of the time.
  const minus = +(bytes[begin] === MINUS);
  const first = begin + minus + +(bytes[begin] === PLUS);
  let head = 0;
  let tail = 0;
  let tailDigits = 0;
  let dropped = 0;
  let markAt = -1;
  let at = first;
  for (; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) {
      if (bytes[at] !== mark || markAt >= 0) break;
      markAt = at;
      // Most digits follow the mark, and are taken four at a time.
      const words = wordsOf(bytes);
      for (; at + 4 < end && head < ROOM_FOR_WORD; at += 4) {
        const digits = fourDigits(words.getInt32(at + 1, true));
        if (digits < 0) break;
        head = head * 1e4 + digits;
      }
    } else if (head < ROOM_FOR_DIGIT) {
      head = head * 10 + digit;
    } else if (tailDigits < TAIL_DIGITS) {
      tail = tail * 10 + digit;
      tailDigits++;
    } else {
      dropped++;
    }
  }
  const hasMark = markAt >= 0;
  if (at - first === (hasMark ? 1 : 0)) return -1;
  const stop = at < end ? skipExponent(bytes, at, end, hasMark) : at;
  const exponent = stop > at ? exponentValue(bytes, at, stop) : 0;
  const decimals = hasMark ? at - markAt - 1 : 0;
  const size = scale(head, tail, tailDigits, exponent - decimals + dropped);
  values[slot] = (Number.isNaN(size) ? parseSlowly(bytes, first, at, exponent) : size) * (1 - 2 * minus);
  return stop;
}

const scanned = new Float64Array(1);

/** The number from `begin` up to `end`, or NaN if those bytes are anything else. */
export function parseNumber(bytes: Buffer, begin: number, end: number, mark: number = POINT): number {
  return scanNumber(bytes, begin, end, mark, scanned, 0) === end ? scanned[0] : NaN;
}
