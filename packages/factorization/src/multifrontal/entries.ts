import type { SparseMatrix } from "@farfield/linalg";
import type { Side } from "../factor/method.js";
import { pick } from "../indices.js";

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

function entryCount(columnStarts: Int32Array, names: Int32Array): number {
  let count = 0;
  for (let j = 0; j < names.length; j++) count += columnStarts[names[j] + 1] - columnStarts[names[j]];
  return count;
}

/** Copies the columns of the pivots, from `skipped` rows below the diagonal down. */
function copyColumns(to: Triangle, from: Arranged, pivots: Int32Array, skipped: number): void {
  const { columnStarts, rowIndices, values, complex } = from.matrix;
  const { position, scales: rowScales } = from.rows;
  const { order, scales: columnScales } = from.columns;
  const { starts, rows, values: copies } = to;
  for (let j = 0, at = 0; j < pivots.length; starts[++j] = at) {
    const column = order[pivots[j]];
    const firstRow = pivots[j] + skipped;
    const columnScale = columnScales[column];
    for (let e = columnStarts[column], end = columnStarts[column + 1]; e < end; e++) {
      const row = rowIndices[e];
      if (position[row] < firstRow) continue;
      if (complex) {
        copies[2 * at] = values[2 * e] * rowScales[row] * columnScale;
        copies[2 * at + 1] = values[2 * e + 1] * rowScales[row] * columnScale;
      } else {
        copies[at] = values[e] * rowScales[row] * columnScale;
      }
      rows[at++] = position[row];
    }
  }
}

function triangleOf(arranged: Arranged, pivots: Int32Array, strict: boolean): Triangle {
  const width = arranged.matrix.complex ? 2 : 1;
  const most = entryCount(arranged.matrix.columnStarts, pick(arranged.columns.order, pivots));
  const starts = new Int32Array(pivots.length + 1);
  const room = { starts, rows: new Int32Array(most), values: new Float64Array(width * most) };
  copyColumns(room, arranged, pivots, strict ? 1 : 0);
  const count = starts[pivots.length];
  return { starts, rows: room.rows.subarray(0, count), values: room.values.subarray(0, width * count) };
}

export function entriesOf(arranged: Arranged, pivots: Int32Array): Entries {
  const { transposed, rows, columns } = arranged;
  const layers = [triangleOf(arranged, pivots, false)];
  if (transposed)
    layers.push(triangleOf({ matrix: transposed, transposed, rows: columns, columns: rows }, pivots, true));
  return { layers, names: pick(columns.order, pivots) };
}
