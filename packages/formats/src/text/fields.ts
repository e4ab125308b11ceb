import { HASH, isBlank, QUOTE, skipBlanks, SPACE } from "./ascii.js";
import type { Line } from "./lines.js";
import { parseNumber } from "./parse-number.js";
import { skipPlainWords, wordsOf } from "./words.js";

/**
 * The fields of one line, as ranges of its bytes without quotes or surrounding blanks. One object serves
 * line after line, so splitting makes no strings.
 *
 * csv-parse makes a string of every field. With it a million rows of four doubles took 4.2 s to read, several
 * times as long as here, and it leaves the separator, the titles and the decimal mark to its caller.
 */
export class Fields {
  bytes: Buffer = Buffer.alloc(0);
  /** The number of the line. */
  line = 0;
  count = 0;
  readonly begins: number[] = [];
  readonly ends: number[] = [];
  /** Whether the line ends inside quotes, so that its last field goes on in the next. */
  unclosed = false;

  /** Splits at each `separator`, as in RFC 4180, or at runs of blanks if it is a space. */
  split(line: Line, separator: number): this {
    this.bytes = line.bytes;
    this.line = line.number;
    this.count = 0;
    this.unclosed = false;
    if (separator === SPACE) this.splitAtBlanks(line);
    else this.splitAtSeparator(line, separator);
    return this;
  }

  /** The count of fields without the empty ones at the end. */
  get filled(): number {
    let filled = this.count;
    while (filled > 0 && this.begins[filled - 1] === this.ends[filled - 1]) filled--;
    return filled;
  }

  text(field: number): string {
    return this.bytes.toString("utf8", this.begins[field], this.ends[field]).trim();
  }

  texts(): string[] {
    return Array.from({ length: this.count }, (_, field) => this.text(field));
  }

  private add(begin: number, end: number): void {
    this.begins[this.count] = begin;
    this.ends[this.count++] = end;
  }

  private splitAtBlanks({ bytes, begin, end }: Line): void {
    const words = wordsOf(bytes);
    for (let at = skipBlanks(bytes, begin, end); at < end; at = skipBlanks(bytes, at, end)) {
      if (bytes[at] === HASH && this.count > 0) return;
      const closing = bytes[at] === QUOTE ? closingQuote(bytes, at, end) : end;
      if (closing < end) {
        this.add(at + 1, closing);
        at = closing + 1;
      } else {
        const start = at;
        at = skipPlainWords(words, at, end, SPACE);
        while (at < end && !isBlank(bytes[at])) at++;
        this.add(start, at);
      }
    }
  }

  private splitAtSeparator({ bytes, begin, end }: Line, separator: number): void {
    const words = wordsOf(bytes);
    for (let at = begin; at <= end; at++) {
      while (at < end && bytes[at] !== separator && isBlank(bytes[at])) at++;
      const start = at;
      const quoted = at < end && bytes[at] === QUOTE;
      if (quoted) {
        at = closingQuote(bytes, at, end);
        this.unclosed = at === end;
      }
      const closing = at;
      for (at = skipPlainWords(words, at, end, separator); at < end; at++) {
        const byte = bytes[at];
        if (byte === separator || (byte === HASH && followsNumber(bytes, start, at))) break;
      }
      const stop = trimEnd(bytes, start, at);
      if (quoted && stop === closing + 1) this.add(skipBlanks(bytes, start + 1, closing), closing);
      else this.add(start, stop);
      if (at < end && bytes[at] === HASH) return;
    }
  }
}

function trimEnd(bytes: Buffer, begin: number, end: number): number {
  let stop = end;
  while (stop > begin && isBlank(bytes[stop - 1])) stop--;
  return stop;
}

/** Between separators a "#" may be part of a label, so it starts a comment only after a number and a blank. */
function followsNumber(bytes: Buffer, begin: number, at: number): boolean {
  const LONGEST_NUMBER = 100;
  if (at - begin > LONGEST_NUMBER) return false;
  const stop = trimEnd(bytes, begin, at);
  return stop < at && !Number.isNaN(parseNumber(bytes, begin, stop));
}

/** The quote that closes the one at `opening`, or `end`. Two quotes in a row stand for one. */
function closingQuote(bytes: Buffer, opening: number, end: number): number {
  for (let at = opening + 1; at < end; at++) {
    if (bytes[at] !== QUOTE) continue;
    if (at + 1 === end || bytes[at + 1] !== QUOTE) return at;
    at++;
  }
  return end;
}
