import type { SparseMatrix } from "@farfield/linalg";
import type { Side } from "../factor/method.js";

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

function triangleOf({ matrix, rows, columns }: Arranged, pivots: Int32Array, strict: boolean): Triangle {
  const { columnStarts, rowIndices, complex } = matrix;
  const width = complex ? 2 : 1;
  let most = 0;
  for (let j = 0; j < pivots.length; j++) {
    const column = columns.order[pivots[j]];
    most += columnStarts[column + 1] - columnStarts[column];
  }
  const starts = new Int32Array(pivots.length + 1);
  const places = new Int32Array(most);
  const values = new Float64Array(width * most);
  let count = 0;
  for (let j = 0; j < pivots.length; j++) {
    const column = columns.order[pivots[j]];
    const firstRow = strict ? pivots[j] + 1 : pivots[j];
    for (let e = columnStarts[column]; e < columnStarts[column + 1]; e++) {
      const row = rowIndices[e];
      if (rows.position[row] < firstRow) continue;
      for (let part = 0; part < width; part++) {
        values[width * count + part] =
          matrix.values[width * e + part] * rows.scales[row] * columns.scales[column];
      }
      places[count++] = rows.position[row];
    }
    starts[j + 1] = count;
  }
  return { starts, rows: places.subarray(0, count), values: values.subarray(0, width * count) };
}

export function entriesOf(arranged: Arranged, pivots: Int32Array): Entries {
  const { transposed, rows, columns } = arranged;
  const layers = [triangleOf(arranged, pivots, false)];
  if (transposed) layers.push(triangleOf({ matrix: transposed, rows: columns, columns: rows }, pivots, true));
  return { layers, names: pivots.map((pivot) => columns.order[pivot]) };
}
