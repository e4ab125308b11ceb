import type { SparseMatrix } from "@farfield/linalg";
import type { Side } from "../factor/method.js";
import { renamed } from "../factor/rows.js";

/** Some columns of a triangle, compressed. Rows are in the order of elimination, and are not sorted. */
interface Triangle {
  readonly starts: Int32Array;
  readonly rows: Int32Array;
  readonly values: Float64Array;
}

/** The entries of the permuted and scaled matrix that some pivots are the first to meet. */
export interface Entries {
  /** The lower triangle and, without symmetry, the transpose of the strict upper one. */
  readonly layers: readonly Triangle[];
  /** The caller's index of each column. */
  readonly names: Int32Array;
}

export interface Ordered extends Side {
  /** The inverse of `order`. */
  readonly position: Int32Array;
}

/** A matrix with the order and the scale that it is factored in. */
export interface Arranged {
  readonly matrix: SparseMatrix;
  /** Only without symmetry. */
  readonly transposed?: SparseMatrix;
  readonly rows: Ordered;
  readonly columns: Ordered;
}

function entryCount({ columnStarts }: SparseMatrix, names: Int32Array): number {
  let count = 0;
  for (let j = 0; j < names.length; j++) count += columnStarts[names[j] + 1] - columnStarts[names[j]];
  return count;
}

/** Appends the entries of one of the caller's columns from row `firstRow` of the new order down, and returns their end. */
function copyColumn(to: Triangle, start: number, from: Arranged, column: number, firstRow: number): number {
  const { columnStarts, rowIndices, values, complex } = from.matrix;
  const { position, scales } = from.rows;
  const columnScale = from.columns.scales[column];
  let at = start;
  for (let e = columnStarts[column], end = columnStarts[column + 1]; e < end; e++) {
    const row = rowIndices[e];
    if (position[row] < firstRow) continue;
    if (complex) {
      to.values[2 * at] = values[2 * e] * scales[row] * columnScale;
      to.values[2 * at + 1] = values[2 * e + 1] * scales[row] * columnScale;
    } else {
      to.values[at] = values[e] * scales[row] * columnScale;
    }
    to.rows[at++] = position[row];
  }
  return at;
}

function triangleOf(arranged: Arranged, pivots: Int32Array, strict: boolean): Triangle {
  const width = arranged.matrix.complex ? 2 : 1;
  const names = renamed(pivots, arranged.columns.order);
  const most = entryCount(arranged.matrix, names);
  const starts = new Int32Array(pivots.length + 1);
  const room = { starts, rows: new Int32Array(most), values: new Float64Array(width * most) };
  for (let j = 0; j < pivots.length; j++) {
    starts[j + 1] = copyColumn(room, starts[j], arranged, names[j], strict ? pivots[j] + 1 : pivots[j]);
  }
  const count = starts[pivots.length];
  return { starts, rows: room.rows.subarray(0, count), values: room.values.subarray(0, width * count) };
}

export function entriesOf(arranged: Arranged, pivots: Int32Array): Entries {
  const { transposed, rows, columns } = arranged;
  const layers = [triangleOf(arranged, pivots, false)];
  if (transposed)
    layers.push(triangleOf({ matrix: transposed, transposed, rows: columns, columns: rows }, pivots, true));
  return { layers, names: renamed(pivots, columns.order) };
}
