// Tables of numbers, row by row in one array: points, vectors, or complex values as rows of two.
import { multiplyByComplex } from "@farfield/linalg/internal";

/** Arrays of one length as the columns of a table, where an entry of column k has `widths[k]` numbers. */
export function sideBySide(columns: readonly Float64Array[], widths = columns.map(() => 1)): Float64Array {
  const width = widths.reduce((total, own) => total + own);
  const table = new Float64Array((columns[0].length / widths[0]) * width);
  for (let row = 0, at = 0; at < table.length; row++) {
    for (let k = 0; k < columns.length; k++) {
      for (let part = 0; part < widths[k]; part++) table[at++] = columns[k][widths[k] * row + part];
    }
  }
  return table;
}

/** One of `width` numbers from each row of a table. */
export function columnOf(table: Float64Array, width: number, column: number): Float64Array {
  return new Float64Array(table.length / width).map((_, row) => table[width * row + column]);
}

/** Each row of `rows` times its factor. */
export function scaleRows(rows: Float64Array, factors: Float64Array): Float64Array {
  const width = rows.length / factors.length;
  const scaled = new Float64Array(rows.length);
  for (let i = 0; i < factors.length; i++) {
    for (let at = width * i; at < width * (i + 1); at++) scaled[at] = rows[at] * factors[i];
  }
  return scaled;
}

export function complexProduct(a: Float64Array, b: Float64Array): Float64Array {
  return multiplyByComplex(a.slice(), b);
}

export function conjugate(values: Float64Array): Float64Array {
  return values.map((part, at) => (at % 2 === 0 ? part : -part));
}

export function timesI(values: Float64Array): Float64Array {
  return values.map((_, at) => (at % 2 === 0 ? -values[at + 1] : values[at - 1]));
}
