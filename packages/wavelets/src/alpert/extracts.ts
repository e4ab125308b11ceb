/**
 * The few points at which each cell is sampled: the extracts of Alpert et al. (1990), eqs. 27 and 28. The paper takes
 * them evenly spaced. Ours nearly maximize the determinant of its P″, as Fekete points do, so that interpolation is
 * stable on any points, for any weights and at high orders.
 */
import { block, copyInto, copyOf, identity, product, zeros, type Dense } from "@farfield/linalg/internal";
import type { Cells } from "./cells.js";

export interface Extract {
  /** The caller's indices of a leaf's points, or of k points from each child. */
  readonly indices: Int32Array;
  /** Takes values there to the cell's scaling and wavelet coefficients. Exact for a polynomial on each child. */
  readonly analysis: Dense;
}

/** k points of a cell, the values P of its scaling functions there, and P⁻¹. */
interface Skeleton {
  readonly indices: Int32Array;
  readonly values: Dense;
  readonly inverse: Dense;
}

/** An exchange of points must raise the determinant by this factor. */
const WORTH_EXCHANGING = 1.02;

/** Column operations that leave a row with 1 in the given column, and 0 in the others. */
function pivot({ data, rows, columns }: Dense, row: number, column: number): void {
  const source = column * rows;
  const scale = 1 / data[source + row];
  for (let i = 0; i < rows; i++) data[source + i] *= scale;
  for (let j = 0; j < columns; j++) {
    if (j === column) continue;
    const factor = data[row + j * rows];
    for (let i = 0; i < rows; i++) data[i + j * rows] -= factor * data[source + i];
  }
}

/** The place of the largest magnitude in the first m rows of columns `from` up to `to`. */
function largestPlace({ data, rows }: Dense, m: number, from: number, to: number): number {
  let best = from * rows;
  for (let j = from; j < to; j++) {
    for (let p = j * rows; p < j * rows + m; p++) if (Math.abs(data[p]) > Math.abs(data[best])) best = p;
  }
  return best;
}

/** Picks k rows P of the m × k `values` by elimination and exchanges. They turn [values; I] into [values; I] P⁻¹. */
function chooseSkeleton(indices: Int32Array, values: Dense): Skeleton {
  const { rows: m, columns: k } = values;
  const stacked = zeros(m + k, k, false);
  copyInto(block(stacked, 0, 0, m, k), values);
  copyInto(block(stacked, m, 0, k, k), identity(k, k, false));
  const chosen = new Int32Array(k);
  function take(place: number): void {
    const column = Math.floor(place / (m + k));
    chosen[column] = place % (m + k);
    pivot(stacked, chosen[column], column);
  }
  for (let j = 0; j < k; j++) take(largestPlace(stacked, m, j, j + 1));
  for (;;) {
    const place = largestPlace(stacked, m, 0, k);
    if (!(Math.abs(stacked.data[place]) > WORTH_EXCHANGING)) break;
    take(place);
  }
  const picked = zeros(k, k, false);
  chosen.forEach((row, i) => copyInto(block(picked, i, 0, 1, k), block(values, row, 0, 1, k)));
  return { indices: chosen.map((row) => indices[row]), values: picked, inverse: block(stacked, m, 0, k, k) };
}

/** The extract of each cell, in O(nk²). */
export function chooseExtracts({ k, order, leaves, leafStarts, rotations }: Cells): Extract[] {
  const extracts = new Array<Extract>(2 * leaves);
  function visitLeaf(cell: number): Skeleton {
    const q = rotations[cell];
    const indices = order.subarray(leafStarts[cell - leaves], leafStarts[cell - leaves + 1]);
    extracts[cell] = { indices, analysis: copyOf(q, "transpose") };
    return chooseSkeleton(indices, block(q, 0, 0, q.rows, k));
  }
  function visit(cell: number): Skeleton {
    if (cell >= leaves) return visitLeaf(cell);
    const indices = new Int32Array(2 * k);
    const values = zeros(2 * k, k, false);
    const analysis = zeros(2 * k, 2 * k, false);
    for (const side of [0, 1]) {
      const child = visit(2 * cell + side);
      const half = block(rotations[cell], side * k, 0, k, 2 * k);
      indices.set(child.indices, side * k);
      product(block(values, side * k, 0, k, k), child.values, block(half, 0, 0, k, k));
      product(block(analysis, 0, side * k, 2 * k, k), half, child.inverse, { left: "transpose" });
    }
    extracts[cell] = { indices, analysis };
    return chooseSkeleton(indices, values);
  }
  visit(1);
  return extracts;
}
