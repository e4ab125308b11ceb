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

/** Reads "e-5", "D+05", or "-105" as Fortran writes an exponent of three digits. NaN for anything else. */
function parseExponent(bytes: Buffer, begin: number, end: number, hasMark: boolean): number {
  let at = begin;
  const letter = bytes[at] | CASE_BIT;
  const hasLetter = letter === LOWER_E || letter === LOWER_D;
  if (hasLetter) at++;
  const negative = bytes[at] === MINUS;
  if (negative || bytes[at] === PLUS) at++;
  if (at >= end) return NaN;
  if (!hasLetter && !(hasMark && end - at === 3 && bytes[at] !== ZERO)) return NaN;
  let exponent = 0;
  for (; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) return NaN;
    exponent = Math.min(exponent * 10 + digit, 1e8);
  }
  return negative ? 0 - exponent : exponent;
}

function parseSlowly(bytes: Buffer, begin: number, end: number, exponent: number): number {
  return Number(`${bytes.toString("latin1", begin, end).replace(",", ".")}e${exponent}`);
}

/**
 * The correctly rounded value of the decimal number from `begin` up to `end`, or NaN if those bytes are
 * anything else. `mark` is the decimal mark. Ties and extreme exponents are left to `Number`.
 */
export function parseNumber(bytes: Buffer, begin: number, end: number, mark: number = POINT): number {
  if (begin >= end) return NaN;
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
  if (at - first === (hasMark ? 1 : 0)) return NaN;
  const exponent = at < end ? parseExponent(bytes, at, end, hasMark) : 0;
  if (Number.isNaN(exponent)) return NaN;
  const decimals = hasMark ? at - markAt - 1 : 0;
  let value = scale(head, tail, tailDigits, exponent - decimals + dropped);
  if (Number.isNaN(value)) value = parseSlowly(bytes, first, at, exponent);
  return value * (1 - 2 * minus);
}
