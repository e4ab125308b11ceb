export const TAB = 9;
export const LINE_FEED = 10;
export const RETURN = 13;
export const SPACE = 32;
export const QUOTE = 34;
export const HASH = 35;
export const PERCENT = 37;
export const COMMA = 44;
export const MINUS = 45;
export const POINT = 46;
export const ZERO = 48;
export const SEMICOLON = 59;
/** Letters, and the bytes of all that is not ASCII, are at or above this. */
export const LETTERS = 65;
export const BAR = 124;

const FORM_FEED = 12;
/** The mark that DOS programs leave at the end of a file. */
const CONTROL_Z = 26;

export function isBlank(byte: number): boolean {
  return byte <= SPACE && (byte === SPACE || byte === TAB || byte === FORM_FEED || byte === CONTROL_Z);
}

export function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}

/** Where the first byte that is not blank is, or `end`. */
export function skipBlanks(bytes: Uint8Array, begin: number, end: number): number {
  let at = begin;
  while (at < end && isBlank(bytes[at])) at++;
  return at;
}

/** Whether `byte` occurs from `begin` up to `end`. For short ranges, where a native search costs more. */
export function contains(bytes: Uint8Array, begin: number, end: number, byte: number): boolean {
  for (let at = begin; at < end; at++) if (bytes[at] === byte) return true;
  return false;
}
