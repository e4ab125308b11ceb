import { fillWithIndices } from "@farfield/core/internal";
import { denseLoops } from "@farfield/simd";
import { householderQr, reflectColumn } from "./householder.js";
import { product } from "./loops.js";
import { bringIntoRange, peak, peakRow } from "./norm.js";
import { pivotedCholesky } from "./pivoted-cholesky.js";
import { swapColumns } from "./pivoting.js";
import { block, view, zeros, type Dense } from "./view.js";

export interface RankLimits {
  /** Stop when no column that is left is longer than this times the longest at the start. 0 by default. */
  readonly eps?: number;
  /** Stop at this rank at the latest. */
  readonly rank?: number;
}

/** How far below its first pivot a Gram matrix still tells which of two columns is longer, to five digits. */
const GRAM_RANGE = 1e-10;

interface Reduction {
  readonly a: Dense;
  readonly order: Int32Array;
  /** The squared norms of the columns that are left, below the rows that are done. */
  readonly squares: Dense;
  /** The squared norm at which to stop. */
  readonly floor: number;
  readonly mostRank: number;
}

function takeLongest({ a, order, squares }: Reduction, j: number): number {
  swapColumns(a, j, peakRow(squares, 0, j, a.columns), order);
  reflectColumn(a, j, squares.data);
  return 1;
}

/** Pivoted Cholesky of AᴴA takes the same pivots as QR of A. Knowing them, QR can work in blocks. */
function takeMany({ a, order, squares, floor, mostRank }: Reduction, j: number): number {
  const rest = block(a, j, j, a.rows - j, a.columns - j);
  const gram = zeros(rest.columns, rest.columns, a.complex);
  product(gram, rest, rest, { left: "adjoint", lower: true });
  const lower = zeros(rest.columns, mostRank - j, a.complex);
  const pivots = pivotedCholesky(gram, lower, Math.max(floor, GRAM_RANGE * peak(squares, 0, j)));
  const chosen = pivots.map((pivot) => order[j + pivot]);
  chosen.forEach((column, i) => swapColumns(a, j + i, order.indexOf(column), order));
  householderQr(rest, pivots.length);
  const end = j + pivots.length;
  denseLoops().columnSquares(block(a, end, end, a.rows - end, a.columns - end), squares.data, end);
  return pivots.length;
}

/**
 * A[:, order] = Q R in place, always taking the longest column that is left (Businger and Golub, 1965). R is in the
 * first `rank` rows, above as many reflectors.
 */
export function pivotedQr(a: Dense, limits: RankLimits = {}): { rank: number; order: Int32Array } {
  const { rows, columns } = a;
  const scale = bringIntoRange(a);
  const order = fillWithIndices(new Int32Array(columns));
  const squares = view(new Float64Array(columns), 0, columns, 1, false);
  denseLoops().columnSquares(a, squares.data, 0);
  const floor = (limits.eps ?? 0) ** 2 * peak(squares, 0);
  const mostRank = Math.min(limits.rank ?? rows, rows, columns);
  const reduction = { a, order, squares, floor, mostRank };
  let rank = 0;
  while (rank < mostRank && peak(squares, 0, rank) > floor) {
    // A Gram matrix costs as much as single steps on about a tenth of the columns. Near underflow it is no guide.
    const pays = mostRank - rank > Math.max(100, (columns - rank) / 5) && peak(squares, 0, rank) > 1e-250;
    rank += (pays && takeMany(reduction, rank)) || takeLongest(reduction, rank);
  }
  for (let j = 0; j < columns && scale !== 1; j++) {
    const r = block(a, 0, j, j < rank ? j + 1 : rows, 1);
    denseLoops().divide(r, r, 1 / scale, 0);
  }
  return { rank, order };
}
