// From the moments of the (2 reach + 1)^dim boxes around a box to its local series. The Gaussian is a product, so this
// goes one axis at a time, and neighbouring boxes share all but the last step: a box among others costs
// dim (2 reach + 1) translations (Sampath, Sundar and Veerapaneni 2010, who sweep plane waves so).
import type { GaussSeries } from "@farfield/expansions/internal";
import type { Grid } from "./grid.js";

/** The source boxes that share their first few coordinates: all of them, a plane, a line, or a single one. */
interface Slab {
  /** By the next coordinate of their centres, which is exact. */
  readonly parts: Map<number, Slab>;
  /** Their moments, translated along the other axes to the centre `at`. */
  row?: Float64Array;
  at?: Float64Array;
  /** No box is within reach of `at` along those axes. */
  isEmpty?: boolean;
}

export class Sweep {
  readonly #grid: Grid;
  readonly #series: GaussSeries;
  readonly #all: Slab = { parts: new Map() };

  constructor(grid: Grid, series: GaussSeries) {
    this.#grid = grid;
    this.#series = series;
  }

  /** Takes a row of moments, which it may change. A box that lies in several partitions has a row from each. */
  add(center: Float64Array, moments: Float64Array): void {
    let slab = this.#all;
    for (const x of center) {
      const part = slab.parts.get(x) ?? { parts: new Map() };
      slab.parts.set(x, part);
      slab = part;
    }
    if (slab.row === undefined) slab.row = moments;
    else for (let k = 0; k < moments.length; k++) slab.row[k] += moments[k];
  }

  /** The local series of a box, if it has any. It lasts until the next call. Calls are cheapest in {@link sweepOrder}. */
  localAt(center: Float64Array): Float64Array | undefined {
    return this.#translated(this.#all, 0, center);
  }

  #translated(slab: Slab, axis: number, center: Float64Array): Float64Array | undefined {
    const { dim, side, reach } = this.#grid;
    if (axis < dim && !slab.at?.every((x, k) => k < axis || x === center[k])) {
      slab.at = center;
      slab.isEmpty = true;
      for (let n = -reach; n <= reach; n++) {
        const part = slab.parts.get(center[axis] - n * side);
        const row = part && this.#translated(part, axis + 1, center);
        if (row === undefined) continue;
        slab.row ??= new Float64Array(row.length);
        if (slab.isEmpty) slab.row.fill(0);
        slab.isEmpty = false;
        this.#series.translate(n, row, slab.row);
      }
    }
    return slab.isEmpty ? undefined : slab.row;
  }
}

/** Compares centres plane by plane and line by line, with the first axis fastest. */
export function sweepOrder(a: Float64Array, b: Float64Array): number {
  const axis = a.findLastIndex((x, k) => x !== b[k]);
  return axis < 0 ? 0 : a[axis] - b[axis];
}
