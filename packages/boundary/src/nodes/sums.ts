// From densities on curves to the strengths of fast sums.
import type { Samples } from "../curves/panel.js";

/** How a solver's sums are run. */
export interface SumSettings {
  readonly eps: number;
  readonly partitions?: number;
}

/** The options of a sum in the plane whose error is small beside `eps`. Sums do far better than their least. */
export function planeSum({ eps, partitions }: SumSettings): { dim: 2; eps: number; partitions?: number } {
  return { dim: 2, eps: Math.max(eps / 10, 1e-12), partitions };
}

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
export function columnOf(table: Float64Array, column: number, width: number): Float64Array {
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

/** n ds at each sample: the dipoles of a double layer of density 1, and as complex numbers dz / i. */
export function unitDipoles({ velocities, steps }: Samples): Float64Array {
  return velocities.map(
    (_, at) => steps[at >> 1] * (at % 2 === 0 ? velocities[at + 1] : -velocities[at - 1]),
  );
}

export function complexProduct(a: Float64Array, b: Float64Array): Float64Array {
  const product = new Float64Array(a.length);
  for (let at = 0; at < a.length; at += 2) {
    product[at] = a[at] * b[at] - a[at + 1] * b[at + 1];
    product[at + 1] = a[at] * b[at + 1] + a[at + 1] * b[at];
  }
  return product;
}

export function conjugate(values: Float64Array): Float64Array {
  return values.map((part, at) => (at % 2 === 0 ? part : -part));
}

/** Real vectors times complex numbers, as a complex kernel takes dipoles. */
export function complexDipoles(vectors: Float64Array, factors: Float64Array): Float64Array {
  return sideBySide(
    [0, 1].map((axis) => scaleRows(factors, columnOf(vectors, axis, 2))),
    [2, 2],
  );
}
