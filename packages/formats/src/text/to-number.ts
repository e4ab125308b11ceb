// Numbers from strings. Rows of a file are parsed from their bytes, which is faster.
import { POINT } from "./ascii.js";
import { parseNumber } from "./parse-number.js";

/** NaN unless the whole text, but for blanks around it, is a decimal number. Its minus may be a word processor's. */
export function toNumber(text: string, mark: number = POINT): number {
  const bytes = Buffer.from(text.trim().replaceAll("\u2212", "-"));
  return parseNumber(bytes, 0, bytes.length, mark);
}

/**
 * The parts of a number with an imaginary term, as NumPy, MATLAB, R and Julia write it: "(1-2j)", "1e3+2i", "1-i".
 * A lone "i" or "j" is not one, since it more often names a column.
 */
export function parseComplex(text: string): [real: number, imaginary: number] | undefined {
  const written = /^\(?([^()]{1,100}?)(?:[ij]|im)\)?$/.exec(text)?.[1];
  if (written === undefined) return undefined;
  const terms = written
    .replace(/\u2212/g, "-")
    .replace(/ *([+-]) */g, "$1")
    .replace("+-", "-")
    .replace(/(?<![eEdD])[+-]$/, (sign) => `${sign}1`);
  const cut = terms.search(/(?<=[\d.])[+-]/);
  const real = cut < 0 ? 0 : toNumber(terms.slice(0, cut));
  const imaginary = toNumber(terms.slice(Math.max(cut, 0)));
  return Number.isFinite(real) && Number.isFinite(imaginary) ? [real, imaginary] : undefined;
}
