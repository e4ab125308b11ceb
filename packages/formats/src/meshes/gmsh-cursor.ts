import { checkCount, limits } from "../limits.js";
import { atLine, invalidFile, quote } from "../messages.js";
import { LINE_FEED, RETURN, SPACE } from "../text/ascii.js";
import { describeBadNumber } from "../text/number-reader.js";
import { parseNumber } from "../text/parse-number.js";

export interface BinaryLayout {
  readonly littleEndian: boolean;
  /** The bytes of the writer's `size_t`. */
  readonly sizeBytes: number;
}

/** Reads a Gmsh file value by value. Its text and binary forms have the same values, so one parser serves both. */
export class GmshCursor {
  /** Set once the header has declared a binary file. */
  binary: BinaryLayout | undefined;
  private at = 0;
  private readonly view: DataView;

  constructor(
    private readonly path: string,
    private readonly bytes: Buffer,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** Where the latest value is. It counts the lines, so it is only for errors. */
  readonly place = (): string => {
    if (this.binary) return `${this.path}, byte ${this.at}`;
    const endsLine = (byte: number, k: number): boolean =>
      byte === LINE_FEED || (byte === RETURN && this.bytes[k + 1] !== LINE_FEED);
    return atLine(
      this.path,
      this.bytes.subarray(0, this.at).reduce((n, byte, k) => n + Number(endsLine(byte, k)), 1),
    );
  };

  error(problem: string): Error {
    return invalidFile(this.place(), problem);
  }

  /** The next run of characters, or "" at the end of the file. */
  word(): string {
    const begin = this.skipWord();
    return this.bytes.toString("latin1", begin, Math.min(this.at, begin + 100));
  }

  expect(word: string): void {
    const found = this.word();
    if (found !== word)
      throw this.error(`${found ? `found ${quote(found)}` : "is cut short"}; expected "${word}"`);
  }

  /** Binary data starts right after the line feed, and may itself begin with a blank. */
  finishLine(): void {
    if (this.binary) this.at = this.bytes.indexOf(LINE_FEED, this.at) + 1 || this.bytes.length;
  }

  skipPast(word: string): void {
    const found = this.bytes.indexOf(word, this.at, "latin1");
    if (found < 0) throw this.error(`is cut short; expected ${quote(word)}`);
    this.at = found + word.length;
  }

  /** A number that is text in either form. */
  spelled(name: string): number {
    const begin = this.skipWord();
    if (begin === this.at) throw this.error(`is cut short; expected ${name}`);
    const value = parseNumber(this.bytes, begin, this.at);
    if (Number.isFinite(value)) return value;
    throw this.error(
      `${name} ${describeBadNumber(this.bytes.toString("utf8", begin, Math.min(this.at, begin + 100)))}`,
    );
  }

  real(name: string): number {
    if (!this.binary) return this.spelled(name);
    const value = this.view.getFloat64(this.take(8, name), this.binary.littleEndian);
    if (Number.isFinite(value)) return value;
    throw this.error(`${name} is ${value}; expected a finite number`);
  }

  /** An `int`. */
  integer(name: string): number {
    if (this.binary) return this.view.getInt32(this.take(4, name), this.binary.littleEndian);
    const value = this.spelled(name);
    if (Number.isSafeInteger(value)) return value;
    throw this.error(`${name} is ${value}; expected an integer`);
  }

  /** A `size_t`. */
  size(name: string): number {
    if (this.binary?.sizeBytes !== 8) return this.integer(name);
    return Number(this.view.getBigUint64(this.take(8, name), this.binary.littleEndian));
  }

  /** Checks a claimed number of items, each of which takes at least two bytes. */
  claim(count: number, noun: string): number {
    if (!Number.isInteger(count) || count < 0) throw this.error(`claims ${count} ${noun}; expected a count`);
    if (2 * count > this.bytes.length - this.at) {
      throw this.error(`claims ${count} ${noun}, which is more than the rest of the file can hold`);
    }
    checkCount(this.path, count, noun, limits.meshItems);
    return count;
  }

  /** Returns where the word begins. */
  private skipWord(): number {
    const { bytes } = this;
    while (this.at < bytes.length && bytes[this.at] <= SPACE) this.at++;
    const begin = this.at;
    while (this.at < bytes.length && bytes[this.at] > SPACE) this.at++;
    return begin;
  }

  private take(length: number, name: string): number {
    if (this.at + length > this.bytes.length) throw this.error(`is cut short; expected ${name}`);
    this.at += length;
    return this.at - length;
  }
}
