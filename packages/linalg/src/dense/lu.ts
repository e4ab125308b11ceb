import { denseLoops } from "@farfield/simd";
import { product } from "./loops.js";
import { magnitude, peak, peakRow } from "./norm.js";
import { startOrder, swapColumns, swapIndices, type PivotLimits } from "./pivoting.js";
import { scratch } from "./scratch.js";
import { divideTriangular, splitPoint } from "./triangular.js";
import { block, imaginaryAt, realAt, type Dense } from "./view.js";

export interface LuOptions extends PivotLimits {
  /** Filled in: the row that is now at each of the first k places. */
  readonly rowOrder: Int32Array;
  readonly columnOrder: Int32Array;
}

interface Elimination extends Required<PivotLimits> {
  readonly front: Dense;
  readonly k: number;
  readonly columnOrder: Int32Array;
  /** Pivot i came from row `partners[i]`. */
  readonly partners: Int32Array;
}

const partnersRoom = scratch();

function swapRows(
  { front, partners }: Elimination,
  first: number,
  end: number,
  column: number,
  count: number,
): void {
  if (count > 0) denseLoops().swapRows(block(front, 0, column, front.rows, count), partners, first, end);
}

/** Brings `count` columns up to date with the pivots from `first` to before `end`. */
function update(e: Elimination, first: number, end: number, column: number, count: number): void {
  const { front } = e;
  const pivots = end - first;
  if (pivots === 0 || count === 0) return;
  swapRows(e, first, end, column, count);
  const u = block(front, first, column, pivots, count);
  if (pivots > 1)
    divideTriangular(block(front, first, first, pivots, pivots), u, { triangle: "lower", unit: true });
  const below = front.rows - end;
  product(block(front, end, column, below, count), block(front, end, first, below, pivots), u, {
    alpha: -1,
    beta: 1,
  });
}

function tryColumn(e: Elimination, j: number): boolean {
  const { front, k } = e;
  const row = peakRow(front, j, j, k);
  const size = magnitude(front, row, j);
  if (!(size > e.tiny && size >= e.threshold * peak(front, j, k))) return false;
  e.partners[j] = row;
  if (row !== j) swapRows(e, j, j + 1, j, 1);
  const below = block(front, j + 1, j, front.rows - j - 1, 1);
  denseLoops().divide(below, below, realAt(front, j, j), imaginaryAt(front, j, j));
  return true;
}

/**
 * Tries once each of the columns from `begin` to before `end`, and touches no other. Those that gave pivots come
 * first, and it returns where they end. The rest are left up to date.
 */
function tryColumns(e: Elimination, begin: number, end: number): number {
  const width = end - begin;
  if (width === 1) return tryColumn(e, begin) ? end : begin;
  const middle = begin + (width > 32 ? splitPoint(width) : width >> 1);
  const first = tryColumns(e, begin, middle);
  update(e, begin, first, middle, end - middle);
  const failed = middle - first;
  for (let i = 0; i < Math.min(failed, end - middle); i++) {
    swapColumns(e.front, first + i, end - 1 - i, e.columnOrder);
  }
  const second = tryColumns(e, first, end - failed);
  swapRows(e, first, second, begin, first - begin);
  update(e, first, second, end - failed, failed);
  return second;
}

/**
 * P F Q = L U for as many pivots as the leading k × k block offers, in place, with L unit lower triangular and the
 * Schur complement behind. It is Toledo's recursion (1997), with columns that fail the threshold put off.
 *
 * Returns the number of pivots. If the front is k × k, fewer than k means that it is singular.
 */
export function partialLu(front: Dense, k: number, options: LuOptions): number {
  const { rowOrder, columnOrder, threshold = 0.1, tiny = 0 } = options;
  const partners = new Int32Array(partnersRoom(k, 1, false).data.buffer, 0, k);
  const e = { front, k, columnOrder, partners, threshold, tiny };
  startOrder(rowOrder, k);
  startOrder(columnOrder, k);
  let count = 0;
  while (count < k) {
    const end = tryColumns(e, count, k);
    if (end === count) break;
    swapRows(e, count, end, 0, count);
    count = end;
  }
  update(e, 0, count, k, front.columns - k);
  for (let i = 0; i < count; i++) swapIndices(rowOrder, i, partners[i]);
  return count;
}
