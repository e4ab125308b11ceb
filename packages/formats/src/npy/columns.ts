// An array as a table, whose columns are read a range of rows at a time.
import { checkInteger, type RowSource } from "@farfield/core/internal";
import { limits } from "../limits.js";
import { invalidFile, quote, tooLarge } from "../messages.js";
import type { NpyArray } from "./array.js";
import { convert } from "./convert.js";
import { describeShape } from "./header.js";
import { halfOfComplex, type Scalar } from "./scalars.js";

/** Element i of a column starts at byte `start + i * stride` of the data. */
export interface NpyColumn {
  readonly name: string;
  readonly scalar: Scalar;
  readonly start: number;
}

/** A matrix, or a vector of records, seen as rows and columns. */
export interface NpyTable {
  readonly array: NpyArray;
  readonly rows: number;
  readonly columns: readonly NpyColumn[];
  readonly stride: number;
}

/** Bytes read at a time: few enough to stay in the cache while each column is picked out. */
const BLOCK_BYTES = 2 ** 18;

/** A complex column as two: its real and its imaginary part. */
function splitComplex(column: NpyColumn): NpyColumn[] {
  const { name, start } = column;
  const scalar = halfOfComplex(column.scalar);
  if (!scalar) return [column];
  return ["real", "imag"].map((part, k) => ({
    name: name && `${name}_${part}`,
    scalar,
    start: start + k * scalar.bytes,
  }));
}

export function asTable(array: NpyArray, takesComplex = false): NpyTable {
  const split = (column: NpyColumn): NpyColumn[] => (takesComplex ? splitComplex(column) : [column]);
  const { path, header } = array;
  const { shape, fields, itemBytes, fortranOrder } = header;
  const [rows, width = 1] = shape;
  if (header.structured ? shape.length === 0 || shape.length > 2 || width !== 1 : shape.length !== 2) {
    const expected = header.structured ? "one record for each row" : "two dimensions, rows and columns";
    throw invalidFile(path, `has shape ${describeShape(header)}; expected ${expected}`);
  }
  if (header.structured) {
    if (itemBytes > limits.lineBytes) {
      throw tooLarge(path, `has records of ${itemBytes} bytes; the limit is ${limits.lineBytes}`);
    }
    const columns = fields.flatMap(({ name, scalar, offset }) => split({ name, scalar, start: offset }));
    return { array, rows, columns, stride: itemBytes };
  }
  const { scalar } = fields[0];
  if (!split({ name: "", scalar, start: 0 })[0].scalar.read)
    throw invalidFile(path, `has the type ${quote(scalar.code)}; expected real numbers`);
  if (width > limits.columns) {
    const problem = `has shape ${describeShape(header)}, past the limit of ${limits.columns} columns`;
    throw tooLarge(path, `${problem}; if each row is a coordinate, save the transpose`);
  }
  const step = fortranOrder ? rows * itemBytes : itemBytes;
  const columns = Array.from({ length: width }, (_, column) =>
    split({ name: "", scalar, start: column * step }),
  ).flat();
  return { array, rows, columns, stride: fortranOrder ? itemBytes : width * itemBytes };
}

/**
 * The `chosen` columns as doubles; a negative index gives zeros. Each read takes only its own rows from the
 * file, and refuses a value that is not finite.
 */
export function selectColumns(table: NpyTable, chosen: readonly number[]): RowSource {
  const { array, rows, columns, stride } = table;
  for (const { name, scalar } of chosen.filter((index) => index >= 0).map((index) => columns[index])) {
    if (scalar.read) continue;
    throw invalidFile(
      array.path,
      `field ${quote(name)} has the type ${quote(scalar.code)}; expected real numbers`,
    );
  }
  const width = chosen.length;
  const blockRows = Math.ceil(BLOCK_BYTES / stride);
  const block = new Uint8Array(blockRows * stride);
  const view = new DataView(block.buffer);

  function readBlock(values: Float64Array, offset: number, firstRow: number, count: number): void {
    let loaded = -1;
    for (const [slot, index] of chosen.entries()) {
      if (index < 0) continue;
      const { name, scalar, start } = columns[index];
      // In C order every column has the same origin, so one read serves them all.
      const origin = start - (start % stride);
      if (origin !== loaded) array.readAt(block.subarray(0, count * stride), origin + firstRow * stride);
      loaded = origin;
      const from = { first: start - origin, step: stride };
      const bad = convert(view, from, scalar, values, { first: offset + slot, step: width }, count);
      if (bad < 0) continue;
      const value = scalar.read?.(view, from.first + bad * stride, scalar.littleEndian);
      const place = `${array.path}, row ${firstRow + bad + 1} (index ${firstRow + bad})`;
      throw invalidFile(
        place,
        `column ${name ? quote(name) : index + 1} is ${value}; expected a finite number`,
      );
    }
  }

  function read(begin: number, end: number): Float64Array {
    checkInteger("end", end, checkInteger("begin", begin, 0, rows), rows);
    const values = new Float64Array((end - begin) * width);
    for (let row = begin; row < end; row += blockRows) {
      readBlock(values, (row - begin) * width, row, Math.min(blockRows, end - row));
    }
    return values;
  }

  return { count: rows, read };
}
