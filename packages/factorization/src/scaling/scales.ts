// Scales are powers of two, so they round nothing. They bring the largest entry of each line near 1, which gives
// thresholds on pivots a meaning.
import type { SparseMatrix } from "@farfield/linalg";
import { findEntry, modulus } from "@farfield/linalg/internal";
import { singular } from "../factor/singularity.js";

/** Each pass halves the exponents that are left, and a double has 11 bits of them. */
const MOST_PASSES = 12;

export interface Scales {
  readonly rows: Float64Array;
  /** With symmetry, the same array. */
  readonly columns: Float64Array;
}

export function magnitudesOf({ values, complex }: SparseMatrix): Float64Array {
  const magnitudes = new Float64Array(complex ? values.length / 2 : values.length);
  for (let e = 0; e < magnitudes.length; e++) {
    magnitudes[e] = complex ? modulus(values[2 * e], values[2 * e + 1]) : Math.abs(values[e]);
  }
  return magnitudes;
}

/** The power of two s for which s²x is from 1/2 up to 2. */
export function inverseRoot(x: number): number {
  return x >= 0.5 && x < 2 ? 1 : 2 ** -Math.floor((Math.log2(x) + 1) / 2);
}

/** The scales that bring a positive diagonal near 1, or else the index of an entry of it that is not positive. */
export function diagonalScales(matrix: SparseMatrix): Float64Array | number {
  const scales = new Float64Array(matrix.rows);
  for (let j = 0, before = NaN; j < scales.length; j++) {
    const at = findEntry(matrix, j, j);
    const entry = at < 0 ? 0 : matrix.values[matrix.complex ? 2 * at : at];
    if (entry <= 0) return j;
    scales[j] = entry === before ? scales[j - 1] : inverseRoot(entry);
    before = entry;
  }
  return scales;
}

/** Whether, with those scales, the entries are as small as those of a positive definite matrix must be. */
export function isBounded(
  { columnStarts, rowIndices, values, complex }: SparseMatrix,
  scales: Float64Array,
): boolean {
  for (let j = 0, e = 0; j < scales.length; j++) {
    const most = 2 / scales[j];
    for (const end = columnStarts[j + 1]; e < end; e++) {
      const entry = complex
        ? Math.max(Math.abs(values[2 * e]), Math.abs(values[2 * e + 1]))
        : Math.abs(values[e]);
      if (entry * scales[rowIndices[e]] > most) return false;
    }
  }
  return true;
}

function findLargest(matrix: SparseMatrix, magnitudes: Float64Array, scales: Scales, largest: Scales): void {
  const { columnStarts, rowIndices } = matrix;
  largest.rows.fill(0);
  largest.columns.fill(0);
  for (let j = 0; j < matrix.columns; j++) {
    for (let e = columnStarts[j]; e < columnStarts[j + 1]; e++) {
      const i = rowIndices[e];
      const entry = magnitudes[e] * scales.rows[i] * scales.columns[j];
      if (entry > largest.rows[i]) largest.rows[i] = entry;
      if (entry > largest.columns[j]) largest.columns[j] = entry;
    }
  }
}

/** Returns whether any scale has changed. */
function rescale(scales: Float64Array, largest: Float64Array, line: string): boolean {
  let hasChanged = false;
  for (let i = 0; i < scales.length; i++) {
    if (largest[i] === 0) throw singular(`: ${line} ${i} (from 0) holds only zeros`);
    const factor = inverseRoot(largest[i]);
    scales[i] *= factor;
    hasChanged ||= factor !== 1;
  }
  return hasChanged;
}

/** Improves the scales in place, by the iteration of Ruiz (2001). */
export function equilibrate(matrix: SparseMatrix, scales: Scales): Scales {
  const magnitudes = magnitudesOf(matrix);
  const isSymmetric = scales.rows === scales.columns;
  const rows = new Float64Array(matrix.rows);
  const largest = { rows, columns: isSymmetric ? rows : new Float64Array(matrix.rows) };
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    findLargest(matrix, magnitudes, scales, largest);
    const rowsChanged = rescale(scales.rows, largest.rows, "row");
    const columnsChanged = !isSymmetric && rescale(scales.columns, largest.columns, "column");
    if (!rowsChanged && !columnsChanged) break;
  }
  return scales;
}
