/** A table of numbers that is read a piece at a time, so that it need not fit in memory. */
export interface RowSource {
  readonly count: number;
  /** Rows `begin` up to `end`, one after another. The caller does not modify them. */
  readonly read: (begin: number, end: number) => Float64Array;
}

/** The rows of an array in memory, `width` numbers each. */
export function rowsOf(values: Float64Array, width: number): RowSource {
  return { count: values.length / width, read: (begin, end) => values.subarray(begin * width, end * width) };
}

/** The rows with these indices, in their order. */
export function rowsAt(table: Float64Array, width: number, indices: ArrayLike<number>): Float64Array {
  const rows = new Float64Array(width * indices.length);
  for (let k = 0; k < indices.length; k++) {
    for (let part = 0; part < width; part++) rows[width * k + part] = table[width * indices[k] + part];
  }
  return rows;
}

/** Puts rows back where `rowsAt` would take them from. */
export function setRows(
  table: Float64Array,
  width: number,
  indices: ArrayLike<number>,
  rows: Float64Array,
): void {
  for (let k = 0; k < indices.length; k++) {
    for (let part = 0; part < width; part++) table[width * indices[k] + part] = rows[width * k + part];
  }
}
