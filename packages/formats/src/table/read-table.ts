import { atLine, counted, invalidFile, quote } from "../messages.js";
import { COMMA, SEMICOLON, SPACE } from "../text/ascii.js";
import { isComment } from "../text/comments.js";
import type { Text } from "../text/decode.js";
import { Fields } from "../text/fields.js";
import { checkLineLength, lineText, readLines, type Line, type LineReader, type Run } from "../text/lines.js";
import { NumberReader } from "../text/number-reader.js";
import type { KnowsName } from "./header.js";
import { findLayout, type Layout } from "./layout.js";
import { PlainRows, type AddNumbers } from "./plain-rows.js";
import { splitLine } from "./separator.js";

/** Takes the rows of a table. `fields` has one for each column, and is reused for the next row. */
export interface RowReader {
  add(fields: Fields): void;
  /** Hears, in order, of the lines below the names, or else the first row, that are blank or have only empty fields. */
  skipEmpty?(line: number): void;
  /** The fast path: it may be called in place of `add`, for a row that has only numbers. */
  readonly addNumbers?: AddNumbers;
}

export interface TableOptions<Reader extends RowReader> {
  readonly knows: KnowsName;
  /** Whether the first line is a title, even if it could pass for a row. */
  readonly isTitle?: (line: Line) => boolean;
  /** Called once, before the first row. `numbers` is for reading the fields. */
  readonly start: (layout: Layout, numbers: NumberReader) => Reader;
}

// The layout is taken from this many lines that are not comments, or from this many bytes if that is less.
const SAMPLE_LINES = 100;
const SAMPLE_BYTES = 2 ** 19;

const totalLabel = /^(?:(?:grand |sub)?totals?|sum|mean|average):?$/i;

/** Passes on the rows of a table whose layout is known. */
class Rows<Reader extends RowReader> implements LineReader {
  readonly reader: Reader;
  private readonly numbers: NumberReader;
  private readonly fields = new Fields();
  private count = 0;
  private plain: PlainRows | undefined;
  /** The first and the latest row that came as fields, and so may have labels. */
  private first: Line | undefined;
  private last: Line | undefined;
  /** A row that stopped inside quotes. */
  private open: Line | undefined;
  /** The first comment that has the fields of a row. It may be one, with a label such as "#1". */
  private rowLikeComment: number | undefined;

  constructor(
    private readonly path: string,
    private readonly layout: Layout,
    start: TableOptions<Reader>["start"],
  ) {
    // Spreadsheets put semicolons between the fields where the comma is the decimal mark.
    this.numbers = new NumberReader(path, layout.separator === SEMICOLON);
    this.reader = start(layout, this.numbers);
  }

  read(line: Line): void {
    const { separator, width, firstRow } = this.layout;
    if (this.open === undefined) {
      if (isComment(line)) return this.skipComment(line);
      if (line.number < firstRow && this.fields.split(line, separator).filled > 0) return;
    }
    const row = this.open ? this.join(this.open, line) : line;
    const fields = this.fields.split(row, separator);
    this.open = fields.unclosed ? row : undefined;
    const { filled } = fields;
    if (fields.unclosed) return;
    if (filled === 0) return this.onBlank(line.number);
    if (fields.count < width || filled > width) throw this.wrongWidth(row, filled);
    this.reader.add(fields);
    this.first ??= row;
    this.last = row;
    this.count++;
  }

  onBlank(number: number): void {
    const { header, firstRow } = this.layout;
    const start = header && !header.inComment ? header.line : firstRow;
    if (number > start && this.open === undefined) this.reader.skipEmpty?.(number);
  }

  readRun(bytes: Buffer, begin: number, end: number): Run | undefined {
    const { separator, width, numeric } = this.layout;
    const { addNumbers } = this.reader;
    const mark = this.numbers.certainMark;
    if (!addNumbers || this.open || numeric.length !== width) return undefined;
    if (mark === undefined || mark === separator) return undefined;
    this.plain ??= new PlainRows(width, separator, mark, addNumbers);
    const run = this.plain.read(bytes, begin, end);
    this.count += run.lines;
    return run;
  }

  /** Returns the notes for the user. */
  finish(): string[] {
    const { path, layout, count } = this;
    if (this.open) throw this.unclosedQuote(this.open);
    this.numbers.finish();
    this.checkNoTotal();
    const notes = [...layout.notes];
    if (layout.statedRows !== undefined && layout.statedRows !== count) {
      notes.push(`${path}: starts with the number ${layout.statedRows}, but has ${counted(count, "row")}`);
    }
    if (this.rowLikeComment !== undefined) {
      notes.push(`${atLine(path, this.rowLikeComment)}: skipped as a comment, though it looks like a row`);
    }
    return notes;
  }

  /** A spreadsheet's row of totals would pass for one more particle or sample. */
  private checkNoTotal(): void {
    const { path, layout, first, last } = this;
    if (!first || !last) return;
    const labelIn = (row: Line): string | undefined =>
      splitLine(row, layout.separator).find((field) => totalLabel.test(field));
    const label = labelIn(last);
    if (label === undefined || labelIn(first) !== undefined) return;
    const advice = 'start it with "#", or rename it if it is a row like the others';
    throw invalidFile(atLine(path, last.number), `${quote(label)} seems to sum up the rows above; ${advice}`);
  }

  private skipComment(line: Line): void {
    if (this.rowLikeComment !== undefined) return;
    const { separator, width } = this.layout;
    const fields = this.fields.split(line, separator);
    if (fields.filled === width && /\d$/.test(fields.text(width - 1))) this.rowLikeComment = line.number;
  }

  private join(first: Line, next: Line): Line {
    const MOST_LINES = 100;
    if (next.number - first.number > MOST_LINES) throw this.unclosedQuote(first);
    const parts = [first.bytes.subarray(first.begin, first.end), next.bytes.subarray(next.begin, next.end)];
    const bytes = Buffer.concat([parts[0], Buffer.of(SPACE), parts[1]]);
    checkLineLength(this.path, first.number, bytes.length);
    return { bytes, begin: 0, end: bytes.length, number: first.number };
  }

  private unclosedQuote(line: Line): Error {
    return invalidFile(atLine(this.path, line.number), "a quote opens here and is not closed");
  }

  private wrongWidth(row: Line, found: number): Error {
    const { separator, width, header } = this.layout;
    const like = header ? `line ${header.line} names` : "the other rows have";
    let advice = 'If it is no row, start it with "#"';
    if (separator === COMMA && found > width) advice = "A comma inside a number or a label would cause this";
    if (/[^\S \t]/.test(lineText(row))) advice = "Replace its no-break spaces with plain ones";
    const problem = `has ${counted(found, "field")}, but ${like} ${width}. ${advice}`;
    return invalidFile(atLine(this.path, row.number), problem);
  }
}

/** Streams a table whose fields are separated by commas, semicolons, tabs, bars or blanks. */
export async function readTable<Reader extends RowReader>(
  text: Text,
  { knows, isTitle, start }: TableOptions<Reader>,
): Promise<{ reader: Reader; notes: string[] }> {
  const sample: Line[] = [];
  /** The first blank line after each line of the sample. */
  const blanks: (number | undefined)[] = [];
  let sampleLines = 0;
  let sampleBytes = 0;
  let rows: Rows<Reader> | undefined;
  function startRows(): Rows<Reader> {
    const started = new Rows(text.path, findLayout(text.path, sample, knows), start);
    for (const [k, line] of sample.splice(0).entries()) {
      started.read(line);
      if (blanks[k] !== undefined) started.onBlank(blanks[k]);
    }
    return started;
  }
  function read(line: Line): void {
    if (rows) return rows.read(line);
    if (line.number === 1 && isTitle?.(line)) return;
    sample.push(line);
    sampleBytes += line.end - line.begin;
    if (!isComment(line)) sampleLines++;
    if (sampleLines === SAMPLE_LINES || sampleBytes > SAMPLE_BYTES) rows = startRows();
  }
  function onBlank(number: number): void {
    if (rows) rows.onBlank(number);
    else if (sample.length > 0) blanks[sample.length - 1] ??= number;
  }
  await readLines(text, { read, onBlank, readRun: (bytes, begin, end) => rows?.readRun(bytes, begin, end) });
  rows ??= startRows();
  return { reader: rows.reader, notes: rows.finish() };
}
