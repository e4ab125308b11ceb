import { entriesOfArray, type MatrixEntries, type ShapeCheck } from "../matrices/entries.js";
import { invalidFile, quoteAll } from "../messages.js";
import { GrowingRows } from "../particles/growing-rows.js";
import { plainName } from "../particles/roles.js";
import type { Layout } from "../table/layout.js";
import { readTable, type RowReader } from "../table/read-table.js";
import { COMMA, SEMICOLON } from "../text/ascii.js";
import type { Text } from "../text/decode.js";
import type { Fields } from "../text/fields.js";
import { NumberReader } from "../text/number-reader.js";
import { parseComplex } from "../text/to-number.js";

const realName = /^(?:re|real)(?:part)?\d*$|\d(?:re|real)$|^[bx](?:re|real)$/;
const imaginaryName = /^(?:im|imag|imaginary)(?:part)?\d*$|\d(?:im|imag)$|^[bx](?:im|imag)$/;
/** What spreadsheets, pandas and R call the numbers of the rows. */
const labelName = /^(?:|unnamed0|index|id|row|node|dof|i)$/;
const vectorName = /^(?:b|rhs|[xyz])\d*$/;

function knows(name: string): boolean {
  return [realName, imaginaryName, vectorName].some((pattern) => pattern.test(plainName(name)));
}

/** Whether the names alternate between a real and an imaginary part. */
function areParts(path: string, names: readonly string[]): boolean {
  const plain = names.map(plainName);
  if (!plain.some((name) => imaginaryName.test(name))) return false;
  if (plain.length % 2 === 0 && plain.every((name, k) => (k % 2 ? imaginaryName : realName).test(name)))
    return true;
  throw invalidFile(
    path,
    `has the columns ${quoteAll(names)}; expected each imaginary part right after its real part`,
  );
}

/** The columns that hold numbers or are named as if they did, but for a first one that counts the rows. */
function chooseColumns({ width, header, numeric }: Layout): number[] {
  const isNumeric = new Set(numeric);
  const names = header?.names;
  const columns = [...Array(width).keys()].filter(
    (column) => isNumeric.has(column) || knows(names?.[column] ?? ""),
  );
  const countsRows = columns.length > 1 && columns[0] === 0 && names && labelName.test(plainName(names[0]));
  return countsRows ? columns.slice(1) : columns;
}

/** Gathers every number as a complex one, since any cell may turn out to be written as 1+2j. */
class Cells implements RowReader {
  readonly used: readonly number[];
  readonly paired: boolean;
  readonly values: GrowingRows;
  readonly numbers: NumberReader;
  hasComplexCell = false;

  constructor(
    path: string,
    readonly layout: Layout,
  ) {
    const names = layout.header?.names;
    this.used = chooseColumns(layout);
    this.paired =
      names !== undefined &&
      areParts(
        path,
        this.used.map((column) => names[column]),
      );
    this.values = new GrowingRows(path, 2);
    this.numbers = new NumberReader(path, layout.separator === SEMICOLON);
  }

  get plainMark(): number | undefined {
    return this.numbers.certainMark;
  }

  add(fields: Fields): void {
    for (const column of this.used) {
      const parts = this.paired ? undefined : parseComplex(fields.text(column));
      this.hasComplexCell ||= parts !== undefined;
      this.values.push(parts ? parts[0] : this.numbers.read(fields, column, "the value"));
      if (!this.paired) this.values.push(parts ? parts[1] : 0);
    }
  }

  addNumbers(row: Float64Array): void {
    for (const column of this.used) {
      this.values.push(row[column]);
      if (!this.paired) this.values.push(0);
    }
  }
}

export interface TableRequest {
  readonly check: ShapeCheck;
  /** Two columns with no names could be the parts of a complex vector, and are refused. */
  readonly complexLikely: boolean;
  readonly notes: string[];
}

/** Two columns with no names are the one layout that has other likely meanings. */
function checkTwoColumns(path: string, { layout }: Cells, values: Float64Array, request: TableRequest): void {
  if (request.complexLikely) {
    const advice = 'head them "real,imag" for one complex vector, or "b1,b2" for two real ones';
    throw invalidFile(path, `has two columns with no names; ${advice}`);
  }
  if (
    layout.separator === COMMA &&
    values.every((value, k) => Number.isInteger(value) && (k % 2 === 0 || value >= 0))
  ) {
    request.notes.push(
      `${path}: read as two columns of integers; if its commas are decimal marks, make them points`,
    );
  }
}

/** Reads the numeric columns of a text table. */
export async function readTableEntries(text: Text, request: TableRequest): Promise<MatrixEntries> {
  const { path } = text;
  const { reader: cells, notes } = await readTable(text, {
    knows,
    start: (layout) => new Cells(path, layout),
  });
  const { layout, used, paired } = cells;
  cells.numbers.finish();
  request.notes.push(...notes);
  if (used.length === 0) throw invalidFile(path, "has no column of numbers");
  const isUsed = new Set(used);
  const unused = [...Array(layout.width).keys()].filter((column) => !isUsed.has(column));
  for (const column of unused) request.notes.push(`${path}: left out column ${column + 1}, as labels`);

  const source = cells.values.finish();
  const pairs = source.read(0, source.count);
  const complex = paired || cells.hasComplexCell;
  const values = complex ? pairs : new Float64Array(source.count).map((_, k) => pairs[2 * k]);
  const columns = paired ? used.length / 2 : used.length;
  const shape = { rows: source.count / columns, columns, symmetry: "general", pattern: false } as const;
  request.check(shape);
  if (!complex && !layout.header && columns === 2 && shape.rows > 1)
    checkTwoColumns(path, cells, values, request);
  return entriesOfArray(path, shape, { shape: [shape.rows, columns], complex, values });
}
