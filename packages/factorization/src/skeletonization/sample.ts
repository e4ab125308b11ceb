// What a few entries of the matrix tell: its scale, and how near a factor is to it.
import { fillWithIndices, runInline, sampleIndices, seededRandom } from "@farfield/core/internal";
import {
  addScaled,
  block,
  maxNorm,
  norm2,
  product,
  view,
  zeros,
  type Dense,
} from "@farfield/linalg/internal";
import type { FactorErrors } from "../factor/factor.js";
import type { Factored } from "../factor/method.js";
import { takeRows } from "../factor/rows.js";
import { sweepSteps } from "../factor/sweeps.js";
import type { CallbackMatrix } from "./matrix.js";

const DIAGONAL_BLOCK = 8;
const SAMPLED_ROWS = 16;
/** Columns of those rows that are asked for at once. */
const STRIP = 4096;

/** The largest entry on or next to the diagonal, with the unknowns in this order. */
export function largestNearDiagonal(matrix: CallbackMatrix, order: Int32Array): number {
  let largest = 0;
  for (let first = 0; first < order.length; first += DIAGONAL_BLOCK) {
    const unknowns = order.slice(first, first + DIAGONAL_BLOCK);
    largest = Math.max(largest, maxNorm(matrix.transposedBlock(unknowns, unknowns).data));
  }
  return largest;
}

/** A[rows, :] x. */
function rowsTimes(matrix: CallbackMatrix, rows: Int32Array, x: Dense): Dense {
  const columns = fillWithIndices(new Int32Array(x.rows));
  const y = zeros(rows.length, x.columns, x.complex);
  for (let first = 0; first < x.rows; first += STRIP) {
    const strip = matrix.transposedBlock(rows, columns.subarray(first, first + STRIP));
    product(y, strip, block(x, first, 0, strip.rows, x.columns), { left: "transpose", beta: 1 });
  }
  return y;
}

/** ‖(F − A)x‖ / ‖Ax‖ and ‖A F⁻¹x − x‖ / ‖x‖ for a random x, on a few rows that are spread along `order`. */
export function sampleErrors(matrix: CallbackMatrix, factored: Factored, order: Int32Array): FactorErrors {
  const { size, algebra } = factored;
  const { complex } = algebra;
  if (size === 0) return { apply: 0, solve: 0 };
  const random = seededRandom(size);
  const rows = Int32Array.from(sampleIndices(size, SAMPLED_ROWS, random), (k) => order[k]);
  const length = (complex ? 2 : 1) * size;
  const x = new Float64Array(length).map(() => random() - 0.5);

  // Three columns, which become F x, x and F⁻¹x.
  const vectors = zeros(size, 3, complex);
  for (let j = 0; j < 3; j++) vectors.data.set(x, j * length);
  for (const inverse of [false, true]) {
    const column = view(vectors.data, inverse ? 2 * length : 0, size, 1, complex);
    runInline({ name: "sampleErrors", steps: () => sweepSteps(factored, column, { inverse }) });
  }
  const found = zeros(rows.length, 2, complex);
  takeRows(found, vectors, rows);
  const { data: exact } = rowsTimes(matrix, rows, block(vectors, 0, 1, size, 2));

  const half = exact.length / 2;
  const [productSize, rightSideSize] = [norm2(exact.subarray(0, half)), norm2(found.data.subarray(half))];
  addScaled(found.data, -1, exact);
  return {
    apply: norm2(found.data.subarray(0, half)) / productSize,
    solve: norm2(found.data.subarray(half)) / rightSideSize,
  };
}
