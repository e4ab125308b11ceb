import { checkFinite, checkInteger, invalidArgument } from "@farfield/core/internal";

/**
 * A sparse matrix in compressed columns. It is stored whole, also when it is symmetric. Each column lists its
 * rows in ascending order, once each. Explicit zeros stay, so a pattern does not depend on its values.
 */
export interface SparseMatrix {
  readonly rows: number;
  readonly columns: number;
  readonly complex: boolean;
  /** Column j holds the entries from `columnStarts[j]` up to `columnStarts[j + 1]`. */
  readonly columnStarts: Int32Array;
  /** The row of each entry, counted from 0. */
  readonly rowIndices: Int32Array;
  /** The value of each entry; for a complex matrix, its real and then its imaginary part. */
  readonly values: Float64Array;
}

/** The most rows, columns or entries that 32-bit offsets can address. */
export const MAX_SPARSE_SIZE = 2 ** 31 - 2;

/** Refuses offsets that do not rise from 0 to `entries` in `lines` steps. */
export function checkStarts(name: string, starts: Int32Array, lines: number, entries: number): void {
  if (starts.length !== lines + 1) {
    throw invalidArgument(
      `the length of ${name}`,
      starts.length,
      `${lines + 1}: ${lines} starts and the end`,
    );
  }
  if (starts[0] !== 0) {
    const cause = starts[0] === 1 ? ", because pointers and indices start at 0, not at 1" : "";
    throw invalidArgument(`${name}[0]`, starts[0], `0${cause}`);
  }
  for (let k = 1; k <= lines; k++) {
    if (starts[k] < starts[k - 1]) {
      throw invalidArgument(`${name}[${k}]`, starts[k], `at least the pointer before it, ${starts[k - 1]}`);
    }
  }
  if (starts[lines] !== entries) {
    throw invalidArgument(`${name}[${lines}]`, starts[lines], `the number of entries, ${entries}`);
  }
}

/** Refuses anything but one finite value for each entry. */
export function checkValues(name: string, values: Float64Array, entries: number, complex: boolean): void {
  const expected = complex ? 2 * entries : entries;
  if (values.length !== expected) {
    const hint = !complex && values.length === 2 * entries ? " (complex values need complex: true)" : "";
    const each = complex ? "a real and an imaginary part" : "one";
    throw invalidArgument(
      `the length of ${name}`,
      values.length,
      `${expected}, ${each} for each entry${hint}`,
    );
  }
  checkFinite(name, values);
}

/** The first entry whose row is out of range, or not beyond the one before it in its column, or -1. */
function firstMisplaced({ rows, columns, columnStarts, rowIndices }: SparseMatrix): number {
  for (let j = 0, p = 0; j < columns; j++) {
    for (let end = columnStarts[j + 1], previous = -1; p < end; p++) {
      const row = rowIndices[p];
      if (row <= previous || row >= rows) return p;
      previous = row;
    }
  }
  return -1;
}

function checkAscending(name: string, matrix: SparseMatrix): void {
  const { rows, columnStarts, rowIndices } = matrix;
  const p = firstMisplaced(matrix);
  if (p < 0) return;
  const least = columnStarts.includes(p) ? 0 : rowIndices[p - 1] + 1;
  const expected = `a row from ${least} to ${rows - 1}; sparseFromCsc sorts rows and sums duplicates`;
  throw invalidArgument(`${name}[${p}]`, rowIndices[p], expected);
}

/** Checks a matrix's types and lengths, in constant time. */
export function checkSparseShape(name: string, value: unknown): SparseMatrix {
  const matrix = (value ?? {}) as SparseMatrix;
  const { complex, columnStarts, rowIndices, values } = matrix;
  const typed = columnStarts instanceof Int32Array && rowIndices instanceof Int32Array;
  if (!typed || !(values instanceof Float64Array) || typeof complex !== "boolean") {
    const makers = "sparseFromTriplets, sparseFromCsr, sparseFromCsc or sparseFromRows";
    throw invalidArgument(name, value, `a sparse matrix from ${makers}`);
  }
  checkInteger(`${name}.rows`, matrix.rows, 0, MAX_SPARSE_SIZE);
  checkInteger(`${name}.columns`, matrix.columns, 0, MAX_SPARSE_SIZE);
  const fits =
    columnStarts.length === matrix.columns + 1 && columnStarts[matrix.columns] === rowIndices.length;
  if (!fits) checkStarts(`${name}.columnStarts`, columnStarts, matrix.columns, rowIndices.length);
  if (values.length !== (complex ? 2 : 1) * rowIndices.length) {
    checkValues(`${name}.values`, values, rowIndices.length, complex);
  }
  return matrix;
}

/** Checks everything that {@link SparseMatrix} promises, and that the values are finite, with no copy. */
export function checkSparse(name: string, value: unknown): SparseMatrix {
  const matrix = checkSparseShape(name, value);
  checkStarts(`${name}.columnStarts`, matrix.columnStarts, matrix.columns, matrix.rowIndices.length);
  checkAscending(`${name}.rowIndices`, matrix);
  checkFinite(`${name}.values`, matrix.values);
  return matrix;
}
