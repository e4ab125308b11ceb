// The inner loops that are called by name.
import { denseLoops, type Dense, type IndexOptions, type ProductOptions } from "@farfield/simd";

/** C = beta C + alpha left(A) right(B), in 2mnk flops, or half of them for a lower triangle. C overlaps neither. */
export function product(c: Dense, a: Dense, b: Dense, options: ProductOptions = {}): void {
  denseLoops().product(c, a, b, options);
}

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
