import { atLine, invalidFile, quote } from "../messages.js";
import { GrowingRows } from "../table/growing-rows.js";
import type { Layout } from "../table/layout.js";
import { describeIntegerPairs, describeLeftOut } from "../table/notes.js";
import { readTable, type RowReader } from "../table/read-table.js";
import type { Text } from "../text/decode.js";
import type { Fields } from "../text/fields.js";
import type { NumberReader } from "../text/number-reader.js";
import { plainName } from "../text/plain-name.js";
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
  /** The first empty line below a row. Only a later row makes it a gap. */
  private emptyLine: number | undefined;
  gap: number | undefined;

  constructor(
    path: string,
    readonly layout: Layout,
    private readonly numbers: NumberReader,
  ) {
    checkName(path, layout);
    this.used = layout.numeric;
    this.values = new GrowingRows(path, 1);
  }

  add(fields: Fields): void {
    this.gap = this.emptyLine;
    for (const column of this.used) this.values.push(this.numbers.read(fields, column, "the sample"));
  }

  readonly addNumbers = (row: Float64Array): void => {
    this.gap = this.emptyLine;
    for (const column of this.used) this.values.push(row[column]);
  };

  skipEmpty(line: number): void {
    this.emptyLine ??= line;
  }
}

/** Reads the numeric columns of a text table. */
export async function readSampleTable(text: Text): Promise<Signal & { notes: string[] }> {
  const { path } = text;
  const { reader, notes } = await readTable(text, {
    knows: (name) => usualName.test(plainName(name)),
    start: (layout, numbers) => new Samples(path, layout, numbers),
  });
  const { used, layout, gap } = reader;
  if (used.length === 0) throw invalidFile(path, "has no column of numbers");
  const values = reader.values.toArray();
  if (gap !== undefined) {
    notes.push(
      `${atLine(path, gap)}: skipped as empty; if a sample is missing there, all later ones have moved up`,
    );
  }
  const names = layout.header?.names;
  return {
    values,
    shape: used.length === 1 ? [values.length] : [values.length / used.length, used.length],
    columns: names && used.map((column) => names[column]),
    notes: [...notes, ...describeLeftOut(path, layout, used), ...describeIntegerPairs(path, layout, values)],
  };
}
