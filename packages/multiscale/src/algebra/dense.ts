/** Arithmetic on whole dense matrices that are already checked. */
import type { DenseMatrix } from "@farfield/linalg";
import { addScaled, product, view, type Dense } from "@farfield/linalg/internal";

export type Terms<Matrix> = readonly (readonly [factor: number, matrix: Matrix])[];

export function zeroMatrix(rows: number, columns: number, complex = false): DenseMatrix {
  return { rows, columns, complex, values: new Float64Array((complex ? 2 : 1) * rows * columns) };
}

export function identityMatrix(size: number, complex = false): DenseMatrix {
  const identity = zeroMatrix(size, size, complex);
  for (let i = 0; i < size; i++) identity.values[(complex ? 2 : 1) * (size + 1) * i] = 1;
  return identity;
}

/** Σ factor · matrix. */
export function combinationOf(terms: Terms<DenseMatrix>): DenseMatrix {
  const { rows, columns, complex } = terms[0][1];
  const sum = zeroMatrix(rows, columns, complex);
  for (const [factor, matrix] of terms) addScaled(sum.values, factor, matrix.values);
  return sum;
}

/** factor · A, as a new matrix. */
export function scaled(factor: number, a: DenseMatrix): DenseMatrix {
  return combinationOf([[factor, a]]);
}

/** A + factor · B, as a new matrix. */
export function plus(a: DenseMatrix, factor: number, b: DenseMatrix): DenseMatrix {
  const sum = scaled(1, a);
  addScaled(sum.values, factor, b.values);
  return sum;
}

/** The inner loops read column by column, so they see our rows as the transpose. */
function transposeOf({ values, rows, columns, complex }: DenseMatrix): Dense {
  return view(values, 0, columns, rows, complex);
}

export function productOf(a: DenseMatrix, b: DenseMatrix): DenseMatrix {
  const c = zeroMatrix(a.rows, b.columns, a.complex);
  product(transposeOf(c), transposeOf(b), transposeOf(a));
  return c;
}

/** y ← y + factor · A x. */
export function addProduct(y: Float64Array, factor: number, a: DenseMatrix, x: Float64Array): void {
  const [to, from] = [view(y, 0, a.rows, 1, a.complex), view(x, 0, a.columns, 1, a.complex)];
  product(to, transposeOf(a), from, { alpha: factor, beta: 1, left: "transpose" });
}

/** A copy of the part of a real matrix that starts at (row, column). */
export function partOf(
  a: DenseMatrix,
  row: number,
  column: number,
  rows: number,
  columns: number,
): DenseMatrix {
  const part = zeroMatrix(rows, columns);
  for (let i = 0; i < rows; i++) {
    const start = (row + i) * a.columns + column;
    part.values.set(a.values.subarray(start, start + columns), i * columns);
  }
  return part;
}

/** The largest sum of magnitudes in a row. For a complex matrix it counts |re| + |im|, and so is a bound. */
export function rowSumNorm({ values, rows }: DenseMatrix): number {
  const length = values.length / rows;
  let largest = 0;
  for (let i = 0; i < rows; i++) {
    let sum = 0;
    for (let j = 0; j < length; j++) sum += Math.abs(values[i * length + j]);
    largest = Math.max(largest, sum);
  }
  return largest;
}
