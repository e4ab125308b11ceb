import { entriesOfArray, type MatrixEntries, type ShapeCheck } from "../matrices/entries.js";
import { invalidFile, quoteAll } from "../messages.js";
import { GrowingRows } from "../table/growing-rows.js";
import type { Layout } from "../table/layout.js";
import { describeIntegerPairs, describeLeftOut } from "../table/notes.js";
import { readTable, type RowReader } from "../table/read-table.js";
import type { Text } from "../text/decode.js";
import type { Fields } from "../text/fields.js";
import type { NumberReader } from "../text/number-reader.js";
import { plainName } from "../text/plain-name.js";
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

/** Solutions are numbered by place, so under the names "b2,b1" the one called "x1" is not that of "b1". */
function describeOrder(path: string, names: readonly string[]): string[] {
  const numbers = names.map((name) => Number(/\d+$/.exec(plainName(name).slice(-9))?.[0]));
  if (!numbers.some((number, k) => number < numbers[k - 1])) return [];
  return [`${path}: the columns ${quoteAll(names)} are taken in this order, whatever their numbers`];
}

/** Gathers every number as a complex one, since any cell may turn out to be written as 1+2j. */
class Cells implements RowReader {
  readonly used: readonly number[];
  readonly names: readonly string[];
  readonly paired: boolean;
  readonly values: GrowingRows;
  hasComplexCell = false;

  constructor(
    path: string,
    readonly layout: Layout,
    private readonly numbers: NumberReader,
  ) {
    this.used = chooseColumns(layout);
    this.names = this.used.map((column) => layout.header?.names[column] ?? "");
    this.paired = areParts(path, this.names);
    this.values = new GrowingRows(path, 2);
  }

  add(fields: Fields): void {
    for (const column of this.used) {
      const parts = this.paired ? undefined : parseComplex(fields.text(column));
      this.hasComplexCell ||= parts !== undefined;
      this.values.push(parts ? parts[0] : this.numbers.read(fields, column, "the value"));
      if (!this.paired) this.values.push(parts ? parts[1] : 0);
    }
  }

  readonly addNumbers = (row: Float64Array): void => {
    for (const column of this.used) {
      this.values.push(row[column]);
      if (!this.paired) this.values.push(0);
    }
  };
}

export interface TableRequest {
  readonly check: ShapeCheck;
  /** Two columns with no names could be the parts of a complex vector, and are refused. */
  readonly complexLikely: boolean;
  readonly notes: string[];
}

/** Reads the numeric columns of a text table. */
export async function readVectorTable(text: Text, request: TableRequest): Promise<MatrixEntries> {
  const { path } = text;
  const { reader: cells, notes } = await readTable(text, {
    knows,
    start: (layout, numbers) => new Cells(path, layout, numbers),
  });
  const { layout, used, paired } = cells;
  if (used.length === 0) throw invalidFile(path, "has no column of numbers");
  const ofColumns = [...describeLeftOut(path, layout, used), ...describeOrder(path, cells.names)];
  for (const note of [...notes, ...ofColumns]) request.notes.push(note);

  const pairs = cells.values.toArray();
  const count = pairs.length / 2;
  const complex = paired || cells.hasComplexCell;
  const values = complex ? pairs : new Float64Array(count).map((_, k) => pairs[2 * k]);
  const columns = paired ? used.length / 2 : used.length;
  const shape = { rows: count / columns, columns, symmetry: "general", pattern: false } as const;
  request.check(shape);
  if (!complex && !layout.header && columns === 2 && shape.rows > 1) {
    const advice = 'head them "real,imag" for one complex vector, or "b1,b2" for two real ones';
    if (request.complexLikely) throw invalidFile(path, `has two columns with no names; ${advice}`);
    request.notes.push(...describeIntegerPairs(path, layout, values));
  }
  return entriesOfArray(path, shape, { shape: [shape.rows, columns], complex, values });
}
