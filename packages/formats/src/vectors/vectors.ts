/** Vectors of one length. Complex ones interleave their real and imaginary parts. */
export interface Vectors {
  readonly complex: boolean;
  readonly columns: readonly Float64Array[];
}

/** Entries `begin` up to `end` of the vectors, row by row. */
export function rowsBetween({ complex, columns }: Vectors, begin: number, end: number): Float64Array {
  const width = complex ? 2 : 1;
  const rows = new Float64Array((end - begin) * columns.length * width);
  for (let i = begin, at = 0; i < end; i++) {
    for (const column of columns)
      for (let part = 0; part < width; part++) rows[at++] = column[width * i + part];
  }
  return rows;
}

/** The columns of a real table that is given row by row. */
export function vectorsOfRows(rows: Float64Array, width: number): Vectors {
  const columns = Array.from({ length: width }, () => new Float64Array(rows.length / width));
  columns.forEach((column, k) => {
    for (let i = 0; i < column.length; i++) column[i] = rows[width * i + k];
  });
  return { complex: false, columns };
}
