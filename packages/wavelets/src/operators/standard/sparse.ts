/** Real sparse matrices that keep only the entries above a threshold. Nothing here is checked. */
import { FarfieldError } from "@farfield/core";
import type { SparseMatrix } from "@farfield/linalg";
import { MAX_SPARSE_SIZE } from "@farfield/linalg/internal";

/** Up to this length, inserting is quicker than making a view for the built-in sort. */
const SHORT_COLUMN = 64;

function sortRange(items: Int32Array, start: number, end: number): void {
  if (end - start > SHORT_COLUMN) {
    items.subarray(start, end).sort();
    return;
  }
  for (let next = start + 1; next < end; next++) {
    const item = items[next];
    let p = next;
    for (; p > start && items[p - 1] > item; p--) items[p] = items[p - 1];
    items[p] = item;
  }
}

/** Builds a matrix column by column. Terms of the open column add up, in any order, before the threshold acts. */
export class ColumnBuilder {
  readonly #threshold: number;
  readonly #sums: Float64Array;
  readonly #isOpen: Uint8Array;
  readonly #openRows: Int32Array;
  readonly #starts: Int32Array;
  #openCount = 0;
  #column = 0;
  #rowIndices = new Int32Array(256);
  #values = new Float64Array(256);

  constructor(rows: number, columns: number, threshold: number) {
    this.#threshold = threshold;
    this.#sums = new Float64Array(rows);
    this.#isOpen = new Uint8Array(rows);
    this.#openRows = new Int32Array(rows);
    this.#starts = new Int32Array(columns + 1);
  }

  add(row: number, value: number): void {
    if (this.#isOpen[row] === 0) {
      this.#isOpen[row] = 1;
      this.#openRows[this.#openCount++] = row;
    }
    this.#sums[row] += value;
  }

  /** Adds `factor` times column j of a matrix, moved down by `firstRow`. */
  addColumn(matrix: SparseMatrix, j: number, factor: number, firstRow = 0): void {
    const { columnStarts, rowIndices, values } = matrix;
    const sums = this.#sums;
    const isOpen = this.#isOpen;
    const openRows = this.#openRows;
    let openCount = this.#openCount;
    for (let p = columnStarts[j], end = columnStarts[j + 1]; p < end; p++) {
      const row = firstRow + rowIndices[p];
      if (isOpen[row] === 0) {
        isOpen[row] = 1;
        openRows[openCount++] = row;
      }
      sums[row] += factor * values[p];
    }
    this.#openCount = openCount;
  }

  /** Closes the open column, and opens the next. */
  endColumn(): void {
    const sums = this.#sums;
    const start = this.#starts[this.#column];
    this.#reserve(start + this.#openCount);
    const rowIndices = this.#rowIndices;
    let end = start;
    for (let k = 0; k < this.#openCount; k++) {
      const row = this.#openRows[k];
      this.#isOpen[row] = 0;
      // NaN is kept, so that it shows.
      if (Math.abs(sums[row]) <= this.#threshold) sums[row] = 0;
      else rowIndices[end++] = row;
    }
    sortRange(rowIndices, start, end);
    for (let p = start; p < end; p++) {
      this.#values[p] = sums[rowIndices[p]];
      sums[rowIndices[p]] = 0;
    }
    this.#openCount = 0;
    this.#starts[++this.#column] = end;
  }

  /** The matrix, once every column is closed. */
  finish(): SparseMatrix {
    const count = this.#starts[this.#column];
    return {
      rows: this.#sums.length,
      columns: this.#column,
      complex: false,
      columnStarts: this.#starts,
      rowIndices: this.#rowIndices.slice(0, count),
      values: this.#values.slice(0, count),
    };
  }

  #reserve(count: number): void {
    if (count <= this.#values.length) return;
    if (count > MAX_SPARSE_SIZE) {
      throw new FarfieldError(
        "TOO_LARGE",
        `the operator has over ${MAX_SPARSE_SIZE} entries; raise the threshold`,
      );
    }
    const capacity = Math.min(2 * count, MAX_SPARSE_SIZE);
    const rowIndices = new Int32Array(capacity);
    const values = new Float64Array(capacity);
    rowIndices.set(this.#rowIndices);
    values.set(this.#values);
    this.#rowIndices = rowIndices;
    this.#values = values;
  }
}

/** The matrix whose column j `fill` adds to the builder. */
export function buildColumns(
  rows: number,
  columns: number,
  threshold: number,
  fill: (builder: ColumnBuilder, j: number) => void,
): SparseMatrix {
  const builder = new ColumnBuilder(rows, columns, threshold);
  for (let j = 0; j < columns; j++) {
    fill(builder, j);
    builder.endColumn();
  }
  return builder.finish();
}

export function sparseIdentity(size: number): SparseMatrix {
  return buildColumns(size, size, 0, (builder, j) => builder.add(j, 1));
}

/** AB, column by column (Gustavson 1978). Each entry is summed in full before the threshold acts. */
export function thresholdedProduct(a: SparseMatrix, b: SparseMatrix, threshold: number): SparseMatrix {
  const { columnStarts, rowIndices, values } = b;
  return buildColumns(a.rows, b.columns, threshold, (builder, j) => {
    for (let p = columnStarts[j]; p < columnStarts[j + 1]; p++)
      builder.addColumn(a, rowIndices[p], values[p]);
  });
}

/** Σ weight · matrix, over one or more matrices of the same shape. */
export function thresholdedSum(
  terms: readonly (readonly [weight: number, matrix: SparseMatrix])[],
  threshold: number,
): SparseMatrix {
  const { rows, columns } = terms[0][1];
  return buildColumns(rows, columns, threshold, (builder, j) => {
    for (const [weight, matrix] of terms) builder.addColumn(matrix, j, weight);
  });
}

export function thresholded(matrix: SparseMatrix, threshold: number): SparseMatrix {
  return thresholdedSum([[1, matrix]], threshold);
}
