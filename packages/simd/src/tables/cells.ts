import { countsToStarts } from "@farfield/core/internal";

/** A grid has 2 to this power cells along each axis. */
export const CELL_BITS = 10;

const CELLS = 1 << CELL_BITS;

/** Some points, and a cube around them whose cells have walls that doubles hold exactly. */
export interface CellSort {
  readonly points: Float64Array;
  /** One to three coordinates, as each point has. */
  readonly center: Float64Array;
  readonly size: number;
  /** For each cell along an axis: its part of a key, before that is shifted by the number of the axis. */
  readonly spread: Int32Array;
  /** The indices of the points, which are sorted in place. */
  readonly order: Int32Array;
  /** Receives the key of each. */
  readonly keys: Int32Array;
  /** Room for twice as many numbers. */
  readonly spare: Int32Array;
}

function cellOf(x: number, middle: number, width: number): number {
  let cell = Math.floor((x - middle) / width + CELLS / 2);
  // That was rounded at the scale of the cube, which may be all there is of a cloud deep inside it.
  // The walls of the cells are exact, so comparing with them is too.
  if (x < middle + (cell - CELLS / 2) * width) cell--;
  else if (x >= middle + (cell + 1 - CELLS / 2) * width) cell++;
  return Math.max(0, Math.min(cell, CELLS - 1));
}

/** A stable radix sort by key, in time linear in the number of points. */
export function sortByCell({ points, center, size, spread, order, keys, spare }: CellSort): void {
  const [dim, count] = [center.length, order.length];
  for (let i = 0; i < count; i++) {
    keys[i] = 0;
    for (let axis = 0; axis < dim; axis++) {
      keys[i] |= spread[cellOf(points[order[i] * dim + axis], center[axis], size / CELLS)] << axis;
    }
  }
  for (let shift = 0; shift < dim * CELL_BITS; shift += CELL_BITS) {
    const places = new Int32Array(CELLS);
    for (let i = 0; i < count; i++) places[(keys[i] >> shift) & (CELLS - 1)]++;
    countsToStarts(places);
    for (let i = 0; i < count; i++) {
      const place = places[(keys[i] >> shift) & (CELLS - 1)]++;
      spare[place] = keys[i];
      spare[count + place] = order[i];
    }
    keys.set(spare.subarray(0, count));
    order.set(spare.subarray(count, 2 * count));
  }
}
