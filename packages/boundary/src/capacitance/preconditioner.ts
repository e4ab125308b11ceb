import { fillWithIndices, IntList, rowsAt, seededRandom } from "@farfield/core/internal";
import type { SparseMatrix } from "@farfield/linalg";
import { multiplyInto } from "@farfield/linalg/internal";
import { PointSearch } from "../mesh/point-search.js";
import { pointAt } from "../mesh/vector.js";

/** The entries of a column of the factor, beside its diagonal. */
const NEIGHBOURS = 20;
/** A neighbour whose pivot is smaller, beside its diagonal entry, is lost in the errors of the entries. */
const SMALLEST_PIVOT = 1e-6;

type Entry = (i: number, j: number) => number;

function shuffled(count: number): Int32Array {
  const random = seededRandom(1);
  const order = fillWithIndices(new Int32Array(count));
  for (let k = count - 1; k > 0; k--) {
    const other = Math.floor(random() * (k + 1));
    [order[k], order[other]] = [order[other], order[k]];
  }
  return order;
}

/** Each unknown, followed by the nearest of those that come before it in a random order. */
function* stencils(points: Float64Array): Generator<number[]> {
  const order = shuffled(points.length / 3);
  const ordered = rowsAt(points, 3, order);
  // Each search holds twice the points of the one before, so that at least half of them count.
  for (let begin = 0; begin < order.length; begin = 2 * begin + 1) {
    const end = Math.min(2 * begin + 1, order.length);
    const search = new PointSearch(ordered.subarray(0, 3 * end));
    for (let k = begin; k < end; k++) {
      yield [k, ...search.nearest(pointAt(ordered, k), NEIGHBOURS, k)].map((position) => order[position]);
    }
  }
}

/**
 * Solves A g = e for the block of a stencil and the unit vector of its first member, scaled to gᵀA g = 1. It is the
 * last row of the inverse of the Cholesky factor, with that member taken last. `lower` is work space.
 */
function inverseColumn(
  [self, ...neighbours]: number[],
  entry: Entry,
  lower: Float64Array,
): [number[], number[]] {
  const stride = NEIGHBOURS + 1;
  const members: number[] = [];
  for (const unknown of [...neighbours, self]) {
    const i = members.length;
    const diagonal = entry(unknown, unknown);
    let pivot = diagonal;
    for (let j = 0; j < i; j++) {
      let sum = entry(unknown, members[j]);
      for (let k = 0; k < j; k++) sum -= lower[i * stride + k] * lower[j * stride + k];
      lower[i * stride + j] = sum / lower[j * stride + j];
      pivot -= lower[i * stride + j] ** 2;
    }
    const isSound = pivot > SMALLEST_PIVOT * diagonal;
    if (!isSound && unknown === self) return [[self], [1 / Math.sqrt(diagonal)]];
    if (!isSound) continue;
    lower[i * stride + i] = Math.sqrt(pivot);
    members.push(unknown);
  }

  const column = members.map((unknown) => Number(unknown === self));
  for (let i = members.length - 1; i >= 0; i--) {
    column[i] /= lower[i * stride + i];
    for (let j = 0; j < i; j++) column[j] -= lower[i * stride + j] * column[i];
  }
  return [members, column];
}

/**
 * A sparse G with G Gᵀ ≈ A⁻¹, for a positive definite A whose unknowns lie at `points` (Kolotilina and Yeremin 1993).
 * In a random order the early unknowns have far neighbours and the late ones near, so G acts on every scale (Guinness
 * 2018). Returns the product with G Gᵀ.
 */
export function sparseInverse(points: Float64Array, entry: Entry): (x: Float64Array) => Float64Array {
  const count = points.length / 3;
  const rows = new IntList();
  const values = new Float64Array(count * (NEIGHBOURS + 1));
  const columnStarts = new Int32Array(count + 1);
  const lower = new Float64Array((NEIGHBOURS + 1) ** 2);
  let done = 0;
  for (const stencil of stencils(points)) {
    const [members, column] = inverseColumn(stencil, entry, lower);
    values.set(column, rows.length);
    for (const row of members) rows.push(row);
    columnStarts[++done] = rows.length;
  }
  // Products do not need the rows of a column in order.
  const factor: SparseMatrix = {
    rows: count,
    columns: count,
    complex: false,
    columnStarts,
    rowIndices: rows.toArray(),
    values,
  };
  const [between, result] = [new Float64Array(count), new Float64Array(count)];
  return (x) => {
    multiplyInto(factor, x, between, { transpose: true });
    multiplyInto(factor, between, result);
    return result;
  };
}
