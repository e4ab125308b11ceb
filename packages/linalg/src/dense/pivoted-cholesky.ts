import { product } from "./loops.js";
import { block, placeOf, widthOf, type Dense } from "./view.js";

/** Columns of L between two updates of the whole matrix. */
const PANEL = 64;

/** The real parts of the diagonal. */
export function diagonalOf(a: Dense): Float64Array {
  const diagonal = new Float64Array(a.rows);
  for (let i = 0; i < a.rows; i++) diagonal[i] = a.data[placeOf(a, i, i)];
  return diagonal;
}

function indexOfLargest(values: Float64Array): number {
  let best = 0;
  for (let i = 1; i < values.length; i++) if (values[i] > values[best]) best = i;
  return best;
}

/** Copies column j of a Hermitian matrix, of which the lower triangle is stored. */
function copyColumn(column: Dense, hermitian: Dense, j: number): void {
  const width = widthOf(column);
  const [to, from] = [column.data, hermitian.data];
  let target = column.offset;
  for (let i = 0, source = placeOf(hermitian, j, 0); i < j; i++, source += width * hermitian.stride) {
    to[target++] = from[source];
    if (width === 2) to[target++] = -from[source + 1];
  }
  const end = placeOf(hermitian, column.rows, j);
  for (let source = placeOf(hermitian, j, j); source < end; source++) to[target++] = from[source];
}

/** Divides the column by the root of its pivot, and takes its squares off what is left of the diagonal. */
function finishColumn(column: Dense, pivot: number, left: Float64Array): void {
  const { data, offset } = column;
  const width = widthOf(column);
  const root = Math.sqrt(left[pivot]);
  left[pivot] = -Infinity;
  for (let i = 0; i < left.length; i++) {
    const scale = left[i] === -Infinity ? 0 : 1 / root;
    for (let place = offset + width * i; place < offset + width * (i + 1); place++) {
      data[place] *= scale;
      left[i] -= data[place] * data[place];
    }
  }
  data[offset + width * pivot] = root;
}

/**
 * G ≈ L Lᴴ for a positive semidefinite G, always taking the largest diagonal entry as the pivot, until none
 * exceeds `floor` or `lower` is full. Returns the pivots. Nothing is swapped: L's rows are in G's order, and it
 * is triangular in the pivots' order. Reads and destroys G's lower triangle. About n²k flops at rank k.
 */
export function pivotedCholesky(gram: Dense, lower: Dense, floor: number): number[] {
  const n = gram.rows;
  const left = diagonalOf(gram);
  const pivots: number[] = [];
  for (let j = 0, applied = 0; j < lower.columns; j++) {
    const pivot = indexOfLargest(left);
    if (!(left[pivot] > floor)) break;
    let pending = block(lower, 0, applied, n, j - applied);
    if (pending.columns === PANEL) {
      product(gram, pending, pending, { alpha: -1, beta: 1, right: "adjoint", lower: true });
      applied = j;
      pending = block(lower, 0, j, n, 0);
    }
    const column = block(lower, 0, j, n, 1);
    copyColumn(column, gram, pivot);
    const pivotRow = block(pending, pivot, 0, 1, pending.columns);
    product(column, pending, pivotRow, { alpha: -1, beta: 1, right: "adjoint" });
    finishColumn(column, pivot, left);
    pivots.push(pivot);
  }
  return pivots;
}
