import type { Numbers } from "@farfield/core";
import { checkFlag, checkOptions, invalidArgument, toFloat64 } from "@farfield/core/internal";
import { checkSparseShape, type SparseMatrix } from "./matrix.js";

export interface SparseProductOptions {
  /** Use Aᵀ. */
  readonly transpose?: boolean;
  /** Conjugate the entries. With `transpose` that is Aᴴ. */
  readonly conjugate?: boolean;
  /** The vectors are complex, though the matrix is real. They always are for a complex matrix. */
  readonly complex?: boolean;
}

/** y += Ax for a real A, on every `stride`-th number of the vectors. */
function scatterReal(matrix: SparseMatrix, x: Float64Array, y: Float64Array, stride: number): void {
  const { columns, columnStarts, rowIndices, values } = matrix;
  for (let j = 0, p = 0; j < columns; j++) {
    const factor = x[stride * j];
    for (const end = columnStarts[j + 1]; p < end; p++) y[stride * rowIndices[p]] += values[p] * factor;
  }
}

/** y = Aᵀx for a real A, on every `stride`-th number of the vectors. */
function gatherReal(matrix: SparseMatrix, x: Float64Array, y: Float64Array, stride: number): void {
  const { columns, columnStarts, rowIndices, values } = matrix;
  for (let j = 0, p = 0; j < columns; j++) {
    let sum = 0;
    for (const end = columnStarts[j + 1]; p < end; p++) sum += values[p] * x[stride * rowIndices[p]];
    y[stride * j] = sum;
  }
}

/** y += Ax for a complex A, or the product with its transpose or its conjugate. */
function addComplexProduct(
  matrix: SparseMatrix,
  x: Float64Array,
  y: Float64Array,
  { transpose, conjugate }: SparseProductOptions,
): void {
  const { columns, columnStarts, rowIndices, values } = matrix;
  const sign = conjugate ? -1 : 1;
  for (let j = 0, p = 0; j < columns; j++) {
    for (const end = columnStarts[j + 1]; p < end; p++) {
      const to = 2 * (transpose ? j : rowIndices[p]);
      const from = 2 * (transpose ? rowIndices[p] : j);
      const real = values[2 * p];
      const imaginary = sign * values[2 * p + 1];
      y[to] += real * x[from] - imaginary * x[from + 1];
      y[to + 1] += real * x[from + 1] + imaginary * x[from];
    }
  }
}

/** y = Ax, with no checks. The two vectors must not overlap. */
export function multiplyInto(
  matrix: SparseMatrix,
  x: Float64Array,
  y: Float64Array,
  { transpose, conjugate, complex }: SparseProductOptions = {},
): void {
  y.fill(0);
  if (matrix.complex) {
    addComplexProduct(matrix, x, y, { transpose, conjugate });
    return;
  }
  const product = transpose ? gatherReal : scatterReal;
  product(matrix, x, y, complex ? 2 : 1);
  if (complex) product(matrix, x.subarray(1), y.subarray(1), 2);
}

/** The numbers as a vector of `size` real or complex entries. */
export function toVector(name: string, numbers: Numbers, size: number, complex: boolean): Float64Array {
  const vector = toFloat64(name, numbers);
  if (vector.length === (complex ? 2 * size : size)) return vector;
  const hint = vector.length === 2 * size ? " (a complex vector needs complex: true)" : "";
  const expected = complex ? `${2 * size}: ${size} real and imaginary parts, interleaved` : `${size}${hint}`;
  throw invalidArgument(`the length of ${name}`, vector.length, expected);
}

/** The product Ax, in O(entries). */
export function sparseMultiply(
  matrix: SparseMatrix,
  x: Numbers,
  options: SparseProductOptions = {},
): Float64Array {
  checkOptions("options", options, ["transpose", "conjugate", "complex"]);
  const { rows, columns } = checkSparseShape("matrix", matrix);
  const transpose = checkFlag("transpose", options.transpose);
  const conjugate = checkFlag("conjugate", options.conjugate);
  const complex = checkFlag("complex", options.complex) || matrix.complex;
  const vector = toVector("x", x, transpose ? rows : columns, complex);
  const y = new Float64Array((transpose ? columns : rows) * (complex ? 2 : 1));
  multiplyInto(matrix, vector, y, { transpose, conjugate, complex });
  return y;
}
