import { atLine, invalidFile, quote } from "../messages.js";
import { GrowingRows } from "../particles/growing-rows.js";
import { plainName } from "../particles/roles.js";
import type { Layout } from "../table/layout.js";
import { readTable, type RowReader } from "../table/read-table.js";
import { COMMA, SEMICOLON } from "../text/ascii.js";
import type { Text } from "../text/decode.js";
import type { Fields } from "../text/fields.js";
import { NumberReader } from "../text/number-reader.js";
import type { Signal } from "./read-signal.js";

/** Names that show a comment to be a header. */
const usualName = /^(?:[txyz]|time|index|sample|signal|value|data|ch|channel)\d*$/;

/** R's missing value, or a digit before any letter. */
const damagedNumber = /^(?:NA$|\P{L}*\p{Nd})/u;

/** With one column, nothing else tells a damaged first sample from a name. */
function checkName(path: string, { header, width }: Layout): void {
  if (width > 1 || !header || header.inComment || !damagedNumber.test(header.names[0])) return;
  const problem = `${quote(header.names[0])} may be a damaged sample or the column's name`;
  throw invalidFile(atLine(path, header.line), `${problem}; if it is no sample, start it with "#"`);
}

class Samples implements RowReader {
  readonly used: readonly number[];
  readonly values: GrowingRows;
  readonly numbers: NumberReader;
  /** The first empty line below a row. Only a later row makes it a gap. */
  private emptyLine: number | undefined;
  gap: number | undefined;

  constructor(
    path: string,
    readonly layout: Layout,
  ) {
    checkName(path, layout);
    this.used = layout.numeric.filter((column) => column < layout.width);
    this.values = new GrowingRows(path, 1);
    this.numbers = new NumberReader(path, layout.separator === SEMICOLON);
  }

  get plainMark(): number | undefined {
    return this.numbers.certainMark;
  }

  add(fields: Fields): void {
    this.gap = this.emptyLine;
    for (const column of this.used) this.values.push(this.numbers.read(fields, column, "the sample"));
  }

  addNumbers(row: Float64Array): void {
    this.gap = this.emptyLine;
    for (const column of this.used) this.values.push(row[column]);
  }

  skipEmpty(line: number): void {
    this.emptyLine ??= line;
  }
}

function notesOn(path: string, { layout, used, gap }: Samples, values: Float64Array): string[] {
  const { width, header, separator } = layout;
  const notes = [...Array(width).keys()]
    .filter((column) => !used.includes(column))
    .map(
      (column) =>
        `${path}: left out column ${header ? quote(header.names[column]) : column + 1}, which holds no numbers`,
    );
  if (gap !== undefined) {
    notes.push(
      `${atLine(path, gap)}: skipped as empty; if a sample is missing there, all later ones have moved up`,
    );
  }
  const mayBeDecimals = (value: number, k: number): boolean =>
    Number.isInteger(value) && (k % 2 === 0 || value >= 0);
  if (!header && width === 2 && separator === COMMA && values.every(mayBeDecimals)) {
    notes.push(`${path}: read as two columns of integers; if its commas are decimal marks, make them points`);
  }
  return notes;
}

/** Reads the numeric columns of a text table. */
export async function readSignalTable(text: Text): Promise<Signal & { notes: string[] }> {
  const { path } = text;
  const { reader, notes } = await readTable(text, {
    knows: (name) => usualName.test(plainName(name)),
    start: (layout) => new Samples(path, layout),
  });
  const { used, layout } = reader;
  reader.numbers.finish();
  if (used.length === 0) throw invalidFile(path, "has no column of numbers");
  const source = reader.values.finish();
  const values = source.read(0, source.count);
  const names = layout.header?.names;
  return {
    values,
    shape: used.length === 1 ? [values.length] : [values.length / used.length, used.length],
    columns: names && used.map((column) => names[column]),
    notes: [...notes, ...notesOn(path, reader, values)],
  };
}
