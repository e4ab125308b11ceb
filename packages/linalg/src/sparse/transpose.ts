import { checkFlag, checkOptions, countsToStarts } from "@farfield/core/internal";
import { checkSparse, type SparseMatrix } from "./matrix.js";

/**
 * Aᵀ by a counting sort, in O(entries). The sort is stable, so the result's rows ascend even if A's do not, and
 * duplicates keep their order.
 */
export function transposed(matrix: SparseMatrix, conjugate = false): SparseMatrix {
  const { rows, columns, complex, columnStarts, rowIndices, values } = matrix;
  const starts = new Int32Array(rows + 1);
  for (let p = 0; p < rowIndices.length; p++) starts[rowIndices[p]]++;
  const next = countsToStarts(starts).slice();

  const indices = new Int32Array(rowIndices.length);
  const moved = new Float64Array(values.length);
  const sign = conjugate ? -1 : 1;
  for (let j = 0; j < columns; j++) {
    for (let p = columnStarts[j]; p < columnStarts[j + 1]; p++) {
      const q = next[rowIndices[p]]++;
      indices[q] = j;
      if (complex) {
        moved[2 * q] = values[2 * p];
        moved[2 * q + 1] = sign * values[2 * p + 1];
      } else moved[q] = values[p];
    }
  }
  return { rows: columns, columns: rows, complex, columnStarts: starts, rowIndices: indices, values: moved };
}

/** Aᵀ, or Aᴴ with `conjugate`. Its arrays are also A in compressed rows. */
export function sparseTranspose(
  matrix: SparseMatrix,
  options: { readonly conjugate?: boolean } = {},
): SparseMatrix {
  checkOptions("options", options, ["conjugate"]);
  return transposed(checkSparse("matrix", matrix), checkFlag("conjugate", options.conjugate));
}
