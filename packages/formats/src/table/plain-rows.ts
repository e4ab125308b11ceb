import { LINE_FEED, RETURN, SPACE } from "../text/ascii.js";
import type { Run } from "../text/lines.js";
import { scanNumber } from "../text/parse-number.js";

/** Takes a row as numbers, one for each column. The array is reused for the next row. */
export type AddNumbers = (row: Float64Array) => void;

/**
 * The fast path for rows that hold finite numbers and nothing else. It passes over their bytes once, where
 * splitting into lines, then fields, then parsing takes three passes.
 */
export class PlainRows {
  private readonly row: Float64Array;

  constructor(
    width: number,
    private readonly separator: number,
    private readonly mark: number,
    private readonly addNumbers: AddNumbers,
  ) {
    this.row = new Float64Array(width);
  }

  read(bytes: Buffer, begin: number, end: number): Run {
    const run = { end: begin, lines: 0 };
    while (run.end < end) {
      const next = this.scanRow(bytes, run.end, end);
      if (next < 0) break;
      this.addNumbers(this.row);
      run.end = next;
      run.lines++;
    }
    return run;
  }

  /** Fills `row` and returns where the next line begins, or -1. The line feed before `end` stops every loop. */
  private scanRow(bytes: Buffer, begin: number, end: number): number {
    const { row, separator, mark } = this;
    let at = begin;
    for (let column = 0; column < row.length; column++) {
      if (column > 0 && bytes[at++] !== separator) return -1;
      while (bytes[at] === SPACE) at++;
      at = scanNumber(bytes, at, end, mark, row, column);
      if (at < 0 || !Number.isFinite(row[column])) return -1;
    }
    while (bytes[at] === SPACE) at++;
    if (bytes[at] === RETURN) at++;
    return bytes[at] === LINE_FEED ? at + 1 : -1;
  }
}
