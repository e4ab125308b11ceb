import { denseLoops, type Dense, type IndexOptions } from "@farfield/simd";

/** to[rows[i], columns[j]] += from[i, j]: the extend-add of a multifrontal method. */
export function scatterAdd(
  to: Dense,
  from: Dense,
  rows: Int32Array,
  columns: Int32Array,
  options: IndexOptions = {},
): void {
  denseLoops().scatterAdd(to, from, rows, columns, options);
}

/** to[i, j] = from[rows[i], columns[j]]. */
export function gather(
  to: Dense,
  from: Dense,
  rows: Int32Array,
  columns: Int32Array,
  options: IndexOptions = {},
): void {
  denseLoops().gather(to, from, rows, columns, options);
}
