import { atLine, counted, invalidFile, quote } from "../messages.js";
import { LINE_FEED, PERCENT, POINT, RETURN, skipBlanks, SPACE, ZERO } from "../text/ascii.js";
import { Fields } from "../text/fields.js";
import type { Line, Run } from "../text/lines.js";
import { NumberReader } from "../text/number-reader.js";
import { scanNumber } from "../text/parse-number.js";
import { withoutZeros, type MatrixEntries } from "./entries.js";
import { firstRow, type MarketHeader } from "./market-header.js";

/** What the numbers of a line are: first its indices, then the parts of its value. */
export function fieldNames({ array, vector, pattern, complex }: MarketHeader): {
  indices: string[];
  parts: string[];
} {
  const indices = array ? [] : ["row", "column"].slice(0, vector ? 1 : 2);
  if (pattern) return { indices, parts: [] };
  return { indices, parts: complex ? ["real part", "imaginary part"] : ["value"] };
}

/** Reads the lines after the header into `entries`, which has room for as many as the header claims. */
export class MarketEntries {
  private count = 0;
  private readonly names: ReturnType<typeof fieldNames>;
  private readonly targets: readonly Int32Array[];
  private readonly sizes: readonly number[];
  private readonly fields = new Fields();
  private readonly numbers: NumberReader;

  constructor(
    private readonly path: string,
    private readonly header: MarketHeader,
    private readonly entries: MatrixEntries,
  ) {
    this.names = fieldNames(header);
    this.targets = [entries.rowIndices, entries.columnIndices];
    this.sizes = [header.rows, header.columns];
    this.numbers = new NumberReader(path);
  }

  /** Any line that is not a comment. This is where a wrong one gets its message. */
  read(line: Line): void {
    const { indices, parts } = this.names;
    const place = atLine(this.path, line.number);
    if (this.count === this.header.count) {
      throw invalidFile(place, `has an entry beyond the ${this.header.count} that the header claims`);
    }
    const comment = line.bytes.subarray(line.begin, line.end).indexOf(PERCENT);
    const fields = this.fields.split(comment < 0 ? line : { ...line, end: line.begin + comment }, SPACE);
    if (fields.count !== indices.length + parts.length) {
      const expected = [...indices, ...parts].join(", ");
      throw invalidFile(place, `has ${counted(fields.count, "field")}; the banner calls for ${expected}`);
    }
    indices.forEach((name, axis) => {
      const index = this.numbers.read(fields, axis, `the ${name}`);
      if (!Number.isInteger(index) || index < 1 || index > this.sizes[axis]) {
        const expected = `an integer from 1 to ${this.sizes[axis]}${index === 0 ? ", since Matrix Market counts from 1" : ""}`;
        throw invalidFile(place, `the ${name} is ${quote(fields.text(axis))}; expected ${expected}`);
      }
      this.targets[axis][this.count] = index - 1;
    });
    parts.forEach((name, part) => {
      const value = this.numbers.read(fields, indices.length + part, `the ${name}`);
      this.entries.values[parts.length * this.count + part] = value;
    });
    this.count++;
  }

  /** The fast path, for lines that are plainly right. */
  readRun(bytes: Buffer, begin: number, end: number): Run {
    const run = { end: begin, lines: 0 };
    while (run.end < end && this.count < this.header.count) {
      const next = this.scanLine(bytes, run.end, end);
      if (next < 0) break;
      run.end = next;
      run.lines++;
      this.count++;
    }
    return run;
  }

  finish(): MatrixEntries {
    const { header, entries } = this;
    this.numbers.finish();
    if (this.count < header.count) {
      throw invalidFile(
        this.path,
        `is cut short: it has ${this.count} of the ${header.count} entries that its header claims`,
      );
    }
    if (header.pattern) entries.values.fill(1);
    if (!header.array) return entries;
    for (let column = 0, k = 0; k < header.count; column++) {
      for (let row = firstRow(header, column); row < header.rows; row++, k++) {
        entries.rowIndices[k] = row;
        entries.columnIndices[k] = column;
      }
    }
    return withoutZeros(entries);
  }

  /** Stores the next entry and returns where the next line begins, or -1. A line feed stops every loop. */
  private scanLine(bytes: Buffer, begin: number, end: number): number {
    const { count, names } = this;
    const { values } = this.entries;
    let at = begin;
    for (let axis = 0; axis < names.indices.length; axis++) {
      at = skipBlanks(bytes, at, end);
      let index = 0;
      for (let digit = bytes[at] - ZERO; digit >= 0 && digit <= 9; digit = bytes[++at] - ZERO)
        index = 10 * index + digit;
      if (index < 1 || index > this.sizes[axis] || bytes[at] > SPACE) return -1;
      this.targets[axis][count] = index - 1;
    }
    for (let slot = names.parts.length * count; slot < names.parts.length * (count + 1); slot++) {
      at = scanNumber(bytes, skipBlanks(bytes, at, end), end, POINT, values, slot);
      if (at < 0 || !Number.isFinite(values[slot]) || bytes[at] > SPACE) return -1;
    }
    at = skipBlanks(bytes, at, end);
    if (bytes[at] === RETURN) at++;
    return bytes[at] === LINE_FEED ? at + 1 : -1;
  }
}
