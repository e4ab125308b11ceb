// The matrix that is still active is a sum of dense elements, one for each cell of the dissection.
import type { Allocate } from "@farfield/core/internal";
import {
  adviseHugePages,
  block,
  copyInto,
  placeOf,
  view,
  widthOf,
  type Dense,
} from "@farfield/linalg/internal";
import type { Update } from "../compression/update.js";
import type { Workshop } from "../compression/workshop.js";

/** A cell's share of the active matrix, as it passes between tasks. */
export interface Element {
  readonly cell: number;
  /** Its rows and columns. */
  readonly unknowns: Int32Array;
  /** The first few unknowns belong to this cell alone, but had no safe pivot yet. */
  readonly delayed: number;
  /** Column by column: the lower triangle of a symmetric matrix, or the whole of a general one. */
  readonly values: Float64Array;
}

/** Packs updates into a few large arrays, which cost less to make, share and free than one for each. */
export class ElementPacker {
  readonly #allocate: Allocate;
  readonly #general: boolean;
  #left: number;
  #free: Float64Array = new Float64Array(0);

  constructor(count: number, general: boolean, allocate: Allocate) {
    this.#allocate = allocate;
    this.#general = general;
    this.#left = count;
  }

  pack(cell: number, { unknowns, delayed, matrix }: Update): Element {
    const m = matrix.rows;
    const length = widthOf(matrix) * (this.#general ? m * m : (m * (m + 1)) / 2);
    if (length > this.#free.length)
      this.#free = adviseHugePages(this.#allocate(Float64Array, length * this.#left));
    const values = this.#free.subarray(0, length);
    this.#free = this.#free.subarray(length);
    this.#left--;
    for (let j = 0, place = 0; j < m; j++) {
      const column = matrix.data.subarray(placeOf(matrix, this.#general ? 0 : j, j), placeOf(matrix, m, j));
      values.set(column, place);
      place += column.length;
    }
    return { cell, unknowns: unknowns.slice(), delayed, values };
  }
}

/** Column j of a packed symmetric matrix of order m. `sign` is -1 where the mirror image is conjugated. */
function unpackColumn(to: Dense, packed: Float64Array, j: number, sign: number): void {
  const { data, rows: m, complex } = to;
  const width = widthOf(to);
  let target = to.offset;
  let source = width * j;
  for (let i = 0; i < j; source += width * (m - ++i)) {
    data[target++] = packed[source];
    if (complex) data[target++] = sign * packed[source + 1];
  }
  data.set(packed.subarray(source, source + width * (m - j)), target);
}

/** to[:, k] = E[:, places[k]], or for a general matrix's `rows` the transpose of E[places[k], :]. */
export function readColumns(
  to: Dense,
  { values }: Element,
  places: Int32Array,
  shop: Workshop,
  side: "columns" | "rows" = "columns",
): void {
  const m = to.rows;
  const whole = view(values, 0, m, m, to.complex);
  for (let k = 0; k < to.columns; k++) {
    const column = block(to, 0, k, m, 1);
    if (!shop.general) unpackColumn(column, values, places[k], shop.hermitian ? -1 : 1);
    else if (side === "columns") copyInto(column, block(whole, 0, places[k], m, 1));
    else copyInto(column, block(whole, places[k], 0, 1, m), "transpose");
  }
}
