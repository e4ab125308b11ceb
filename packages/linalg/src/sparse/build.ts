import type { Numbers } from "@farfield/core";
import {
  checkChoice,
  checkFinite,
  checkFlag,
  checkInteger,
  checkOptions,
  invalidArgument,
  toFloat64,
} from "@farfield/core/internal";
import { assemble, type Symmetry, type Triplets } from "./assemble.js";
import { checkStarts, checkValues, MAX_SPARSE_SIZE, type SparseMatrix } from "./matrix.js";
import { findEntry } from "./symmetry.js";
import { checkTriangle } from "./triangle.js";

/** What the three layouts share. Indices count from 0 and come in any order. Duplicates add up. */
export interface SparseEntries {
  readonly rows: number;
  /** The default is `rows`. */
  readonly columns?: number;
  /** One for each entry; if `complex`, its real and then its imaginary part. */
  readonly values: Numbers;
  readonly complex?: boolean;
  /** Anything but "general", the default, declares that one triangle is given, upper or lower. */
  readonly symmetry?: Symmetry;
}

export interface TripletEntries extends SparseEntries {
  readonly rowIndices: Numbers;
  readonly columnIndices: Numbers;
}

export interface CsrEntries extends SparseEntries {
  /** Where each row's entries begin, and then their count: SciPy's `indptr`. */
  readonly rowStarts: Numbers;
  readonly columnIndices: Numbers;
}

export interface CscEntries extends SparseEntries {
  /** Where each column's entries begin, and then their count: SciPy's `indptr`. */
  readonly columnStarts: Numbers;
  readonly rowIndices: Numbers;
}

const SYMMETRIES: readonly Symmetry[] = ["general", "symmetric", "hermitian", "skew-symmetric"];
const SHARED_KEYS = ["rows", "columns", "values", "complex", "symmetry"];

function checkSize(entries: SparseEntries, keys: readonly string[]): { rows: number; columns: number } {
  checkOptions("the entries", entries, [...SHARED_KEYS, ...keys]);
  const rows = checkInteger("rows", entries.rows, 0, MAX_SPARSE_SIZE);
  return { rows, columns: checkInteger("columns", entries.columns ?? rows, 0, MAX_SPARSE_SIZE) };
}

/** The numbers as integers below `limit`. An `Int32Array` is returned itself. */
function toIndices(name: string, given: Numbers, limit: number): Int32Array {
  const numbers = given instanceof Int32Array ? given : toFloat64(name, given);
  for (let k = 0; k < numbers.length; k++) {
    const index = numbers[k];
    if (index >= 0 && index < limit && Number.isInteger(index)) continue;
    const cause = index === limit ? ", because indices start at 0, not at 1" : "";
    throw invalidArgument(`${name}[${k}]`, index, `an integer from 0 to ${limit - 1}${cause}`);
  }
  return numbers instanceof Int32Array ? numbers : new Int32Array(numbers);
}

/** The row or column of each entry, from where each begins. */
function expandStarts(name: string, given: Numbers, lines: number, entries: number): Int32Array {
  const starts = toIndices(name, given, MAX_SPARSE_SIZE + 1);
  checkStarts(name, starts, lines, entries);
  const indices = new Int32Array(entries);
  for (let line = 0; line < lines; line++) {
    for (let p = starts[line]; p < starts[line + 1]; p++) indices[p] = line;
  }
  return indices;
}

function lengthOf(name: string, indices: Numbers): number {
  return ArrayBuffer.isView(indices) || Array.isArray(indices)
    ? indices.length
    : toFloat64(name, indices).length;
}

/** The matrix of triplets whose indices and values are known to be valid. Messages count rows from `base`. */
export function fromCheckedTriplets(triplets: Triplets, symmetry: Symmetry, base = 0): SparseMatrix {
  checkTriangle(triplets, symmetry, base);
  const matrix = assemble(triplets, symmetry);
  if (symmetry === "hermitian" && matrix.complex) {
    // What rounding left there would hide the declared symmetry from `symmetryOf`.
    for (let j = 0; j < matrix.columns; j++) {
      const p = findEntry(matrix, j, j);
      if (p >= 0) matrix.values[2 * p + 1] = 0;
    }
  }
  return matrix;
}

function build(entries: SparseEntries, pattern: Omit<Triplets, "complex" | "values">): SparseMatrix {
  const complex = checkFlag("complex", entries.complex);
  const symmetry = checkChoice("symmetry", entries.symmetry ?? "general", SYMMETRIES);
  const values = toFloat64("values", entries.values);
  checkValues("values", values, pattern.rowIndices.length, complex);
  return fromCheckedTriplets({ ...pattern, complex, values }, symmetry);
}

/** The matrix with `values[k]` at row `rowIndices[k]` and column `columnIndices[k]`. */
export function sparseFromTriplets(entries: TripletEntries): SparseMatrix {
  const { rows, columns } = checkSize(entries, ["rowIndices", "columnIndices"]);
  const rowIndices = toIndices("rowIndices", entries.rowIndices, rows);
  const columnIndices = toIndices("columnIndices", entries.columnIndices, columns);
  if (columnIndices.length !== rowIndices.length) {
    const expected = `${rowIndices.length}, that of rowIndices`;
    throw invalidArgument("the length of columnIndices", columnIndices.length, expected);
  }
  return build(entries, { rows, columns, rowIndices, columnIndices });
}

/** A matrix from compressed rows. */
export function sparseFromCsr(entries: CsrEntries): SparseMatrix {
  const { rows, columns } = checkSize(entries, ["rowStarts", "columnIndices"]);
  const count = lengthOf("columnIndices", entries.columnIndices);
  const rowIndices = expandStarts("rowStarts", entries.rowStarts, rows, count);
  const columnIndices = toIndices("columnIndices", entries.columnIndices, columns);
  return build(entries, { rows, columns, rowIndices, columnIndices });
}

/** A matrix from compressed columns. */
export function sparseFromCsc(entries: CscEntries): SparseMatrix {
  const { rows, columns } = checkSize(entries, ["columnStarts", "rowIndices"]);
  const count = lengthOf("rowIndices", entries.rowIndices);
  const columnIndices = expandStarts("columnStarts", entries.columnStarts, columns, count);
  const rowIndices = toIndices("rowIndices", entries.rowIndices, rows);
  return build(entries, { rows, columns, rowIndices, columnIndices });
}

/** The nonzeros of a matrix written out row by row, such as `[[4, 2], [2, 3]]`. */
export function sparseFromRows(
  rows: readonly Numbers[],
  options: { readonly complex?: boolean } = {},
): SparseMatrix {
  checkOptions("options", options, ["complex"]);
  if (!Array.isArray(rows)) throw invalidArgument("rows", rows, "an array of rows");
  const width = options.complex ? 2 : 1;
  const dense = rows.map((row, i) => toFloat64(`rows[${i}]`, row));
  const columns = Math.ceil((dense.at(0)?.length ?? 0) / width);
  const rowIndices: number[] = [];
  const columnIndices: number[] = [];
  const values: number[] = [];
  dense.forEach((row, i) => {
    if (row.length !== width * columns) {
      throw invalidArgument(`the length of rows[${i}]`, row.length, `${width * columns}`);
    }
    checkFinite(`rows[${i}]`, row);
    for (let j = 0; j < columns; j++) {
      const value = row.subarray(width * j, width * (j + 1));
      if (value.every((part) => part === 0)) continue;
      rowIndices.push(i);
      columnIndices.push(j);
      values.push(...value);
    }
  });
  return sparseFromTriplets({ rows: rows.length, columns, rowIndices, columnIndices, values, ...options });
}
