import { atLine, invalidFile, quote } from "../../messages.js";
import { contains, isBlank, isDigit, LETTERS, MINUS, POINT, skipBlanks } from "../../text/ascii.js";
import { lineText, type Line } from "../../text/lines.js";
import { describeBadNumber } from "../../text/number-reader.js";
import { parseNumber } from "../../text/parse-number.js";

const NAMES = ["x", "y", "z", "the charge", "the radius"];

// In the PDB format the coordinates take 8 columns each, from the 31st on, with 3 decimals.
const X_COLUMN = 30;
const COORDINATE_WIDTH = 8;
const COORDINATES_END = X_COLUMN + 3 * COORDINATE_WIDTH;
const POINT_IN_COORDINATE = 4;

/**
 * Reads x, y, z and the charge from ATOM and HETATM records. PQR has no fixed layout: producers differ in
 * widths, leave out the chain, add the element, and let wide numbers touch.
 */
export class AtomRecord {
  readonly values = new Float64Array(NAMES.length);
  private readonly begins: number[] = [];
  private readonly ends: number[] = [];
  private count = 0;

  constructor(private readonly path: string) {}

  read(line: Line): void {
    this.count = 0;
    this.addWords(line.bytes, line.begin, line.end);
    if (this.readDecimals(line)) return;
    if (hasPdbColumns(line)) this.readPdbColumns(line);
    else this.readByCount(line);
  }

  /** A minus sign after a digit starts a word, as in "62.269-123.283". */
  private addWords(bytes: Buffer, begin: number, end: number): void {
    for (let at = skipBlanks(bytes, begin, end); at < end; at = skipBlanks(bytes, at, end)) {
      const start = at;
      at++;
      while (at < end && !isBlank(bytes[at]) && !(bytes[at] === MINUS && isDigit(bytes[at - 1]))) at++;
      this.addWord(start, at);
    }
  }

  private addWord(begin: number, end: number): void {
    this.begins[this.count] = begin;
    this.ends[this.count++] = end;
  }

  private number({ bytes }: Line, word: number): number {
    return parseNumber(bytes, this.begins[word], this.ends[word]);
  }

  private word({ bytes }: Line, word: number): string {
    return bytes.toString("utf8", this.begins[word], this.ends[word]);
  }

  /** The last words that are numbers with a decimal point must be a run of exactly five. */
  private readDecimals(line: Line): boolean {
    const isDecimal = (word: number): boolean =>
      line.bytes[this.begins[word]] < LETTERS &&
      contains(line.bytes, this.begins[word], this.ends[word], POINT);
    let end = this.count;
    while (end > 0 && !isDecimal(end - 1)) end--;
    const first = end - NAMES.length;
    if (first < 1 || isDecimal(first - 1)) return false;
    return NAMES.every((_, k) => {
      this.values[k] = this.number(line, first + k);
      return isDecimal(first + k) && Number.isFinite(this.values[k]);
    });
  }

  /** Coordinates of 1000 and more touch with no sign between them, and only their columns part them. */
  private readPdbColumns(line: Line): void {
    const { bytes, begin, end } = line;
    this.count = 0;
    for (let at = begin + X_COLUMN; at < begin + COORDINATES_END; at += COORDINATE_WIDTH) {
      this.addWord(skipBlanks(bytes, at, at + COORDINATE_WIDTH), at + COORDINATE_WIDTH);
    }
    this.addWords(bytes, begin + COORDINATES_END, end);
    this.dropTrailingLabels(line, NAMES.length);
    if (this.count !== NAMES.length) throw this.malformed(line);
    this.readFive(line, 0);
  }

  /** Numbers without a point are told from the residue number by their place: record, serial, atom, residue. */
  private readByCount(line: Line): void {
    const before = /^(?:ATOM|HETATM)$/i.test(this.word(line, 0)) ? 4 : 3;
    this.dropTrailingLabels(line, before + 1 + NAMES.length);
    const first = this.count - NAMES.length;
    const hasPlace = first === before + 1 || first === before + 2;
    if (!hasPlace || !/^[A-Z]?-?\d+[A-Z]?$/i.test(this.word(line, first - 1))) throw this.malformed(line);
    this.readFive(line, first);
  }

  private dropTrailingLabels(line: Line, least: number): void {
    while (this.count > least && /^[A-Z]{1,2}(?:\d?[+-])?$/i.test(this.word(line, this.count - 1)))
      this.count--;
  }

  private readFive(line: Line, first: number): void {
    for (const [k, name] of NAMES.entries()) {
      this.values[k] = this.number(line, first + k);
      if (Number.isFinite(this.values[k])) continue;
      throw invalidFile(
        atLine(this.path, line.number),
        `${name} ${describeBadNumber(this.word(line, first + k))}`,
      );
    }
  }

  private malformed(line: Line): Error {
    const found = quote(lineText(line).replace(/\s+/g, " "));
    const expected = "a residue number and then five numbers: x, y, z, charge and radius";
    return invalidFile(atLine(this.path, line.number), `found ${found}; expected it to end with ${expected}`);
  }
}

function hasPdbColumns({ bytes, begin, end }: Line): boolean {
  const after = begin + COORDINATES_END;
  if (after > end || (after < end && isDigit(bytes[after])) || !isBlank(bytes[begin + X_COLUMN - 1]))
    return false;
  return [0, 1, 2].every(
    (axis) => bytes[begin + X_COLUMN + axis * COORDINATE_WIDTH + POINT_IN_COORDINATE] === POINT,
  );
}

/** Whether the two numbers after the coordinates lie as PDB's occupancy and temperature factor do. */
export function hasPdbOccupancy(line: Line): boolean {
  const after = line.bytes.toString("latin1", Math.min(line.begin + COORDINATES_END, line.end), line.end);
  return /^ {2}(?:1\.00|0\.(?!00)\d\d)[ \d]{3}\.\d\d(?!\d)/.test(after) && hasPdbColumns(line);
}
