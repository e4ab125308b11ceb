import { checkSparse, type SparseMatrix } from "./matrix.js";

/** Where entry (i, j) is stored, or -1, by bisection. */
export function findEntry({ columnStarts, rowIndices }: SparseMatrix, i: number, j: number): number {
  let low = columnStarts[j];
  let high = columnStarts[j + 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (rowIndices[middle] === i) return middle;
    if (rowIndices[middle] < i) low = middle + 1;
    else high = middle;
  }
  return -1;
}

/**
 * Whether `agree(p, q)` holds for every entry p and its mirror image q, which is -1 if it is not stored. A sweep
 * over the columns meets the entries of each row in ascending order, so one cursor a column finds the images.
 */
function everyMirror(matrix: SparseMatrix, agree: (p: number, q: number) => boolean): boolean {
  const { rows, columns, columnStarts, rowIndices } = matrix;
  if (rows !== columns) return false;
  const cursors = columnStarts.slice();
  for (let j = 0; j < columns; j++) {
    for (let p = columnStarts[j]; p < columnStarts[j + 1]; p++) {
      const i = rowIndices[p];
      const end = columnStarts[i + 1];
      let q = cursors[i];
      while (q < end && rowIndices[q] < j) q++;
      cursors[i] = q;
      if (!agree(p, q < end && rowIndices[q] === j ? q : -1)) return false;
    }
  }
  return true;
}

/** Whether every stored entry, zero or not, has its mirror image stored. */
export function hasSymmetricPattern(matrix: SparseMatrix): boolean {
  return everyMirror(matrix, (_, q) => q >= 0);
}

/**
 * The usual case, in half the work: a real matrix whose entries below the diagonal meet their equals above it in turn.
 * It also answers no if a zero is stored on one side only.
 */
function mirrorsEntryForEntry({ rows, columns, columnStarts, rowIndices, values }: SparseMatrix): boolean {
  if (rows !== columns) return false;
  const cursors = columnStarts.slice();
  for (let j = 0; j < columns; j++) {
    for (let p = cursors[j], end = columnStarts[j + 1]; p < end; p++) {
      const i = rowIndices[p];
      const q = cursors[i]++;
      if (i < j || q === columnStarts[i + 1] || rowIndices[q] !== j || values[p] !== values[q]) return false;
    }
  }
  return true;
}

/** Whether A = Aᵀ, or with `conjugate` whether A = Aᴴ, exactly. */
export function equalsTranspose(matrix: SparseMatrix, conjugate: boolean): boolean {
  const { values } = matrix;
  if (!matrix.complex) {
    return (
      mirrorsEntryForEntry(matrix) || everyMirror(matrix, (p, q) => values[p] === (q < 0 ? 0 : values[q]))
    );
  }
  const sign = conjugate ? -1 : 1;
  return everyMirror(matrix, (p, q) => {
    if (q < 0) return values[2 * p] === 0 && values[2 * p + 1] === 0;
    return values[2 * p] === values[2 * q] && values[2 * p + 1] === sign * values[2 * q + 1];
  });
}

/**
 * Compares A exactly with Aᴴ and Aᵀ, in O(entries). A real matrix is never called Hermitian, and a complex one
 * that is both is.
 */
export function symmetryOf(matrix: SparseMatrix): "symmetric" | "hermitian" | "general" {
  checkSparse("matrix", matrix);
  if (matrix.complex && equalsTranspose(matrix, true)) return "hermitian";
  return equalsTranspose(matrix, false) ? "symmetric" : "general";
}
