import { FarfieldError } from "@farfield/core";
import { countsToStarts } from "@farfield/core/internal";
import { MAX_SPARSE_SIZE, type SparseMatrix } from "./matrix.js";
import { transposed } from "./transpose.js";

/** How the entries given stand for others. Anything but "general" declares that one triangle is given. */
export type Symmetry = "general" | "symmetric" | "hermitian" | "skew-symmetric";

/** Entries in any order, whose indices are known to be in range. */
export interface Triplets {
  readonly rows: number;
  readonly columns: number;
  readonly complex: boolean;
  readonly rowIndices: Int32Array;
  readonly columnIndices: Int32Array;
  readonly values: Float64Array;
}

/** What the real and the imaginary part of a_ij are multiplied by to give those of a_ji. */
const MIRROR_SIGNS: Record<Symmetry, readonly [number, number]> = {
  general: [0, 0],
  symmetric: [1, 1],
  hermitian: [1, -1],
  "skew-symmetric": [-1, -1],
};

function countColumns({ columns, rowIndices, columnIndices }: Triplets, mirror: boolean): Int32Array {
  const counts = new Int32Array(columns + 1);
  let entries = rowIndices.length;
  for (let k = 0; k < rowIndices.length; k++) {
    counts[columnIndices[k]]++;
    if (mirror && rowIndices[k] !== columnIndices[k]) {
      counts[rowIndices[k]]++;
      entries++;
    }
  }
  if (entries > MAX_SPARSE_SIZE) {
    throw new FarfieldError(
      "TOO_LARGE",
      `the matrix has ${entries} entries; the limit is ${MAX_SPARSE_SIZE}`,
    );
  }
  return counts;
}

/** Deals the entries and their mirror images to their columns. Rows may still repeat, and be in any order. */
function dealToColumns(triplets: Triplets, symmetry: Symmetry): SparseMatrix {
  const { rows, columns, complex } = triplets;
  const mirror = symmetry !== "general";
  const [realSign, imaginarySign] = MIRROR_SIGNS[symmetry];
  const columnStarts = countsToStarts(countColumns(triplets, mirror));
  const next = columnStarts.slice();
  const width = complex ? 2 : 1;
  const rowIndices = new Int32Array(columnStarts[columns]);
  const values = new Float64Array(width * rowIndices.length);
  for (let k = 0; k < triplets.rowIndices.length; k++) {
    const i = triplets.rowIndices[k];
    const j = triplets.columnIndices[k];
    const p = next[j]++;
    rowIndices[p] = i;
    values[width * p] = triplets.values[width * k];
    if (complex) values[2 * p + 1] = triplets.values[2 * k + 1];
    if (!mirror || i === j) continue;
    const q = next[i]++;
    rowIndices[q] = j;
    values[width * q] = realSign * values[width * p];
    if (complex) values[2 * q + 1] = imaginarySign * values[2 * p + 1];
  }
  return { rows, columns, complex, columnStarts, rowIndices, values };
}

function isSorted({ columns, columnStarts, rowIndices }: SparseMatrix): boolean {
  for (let j = 0; j < columns; j++) {
    for (let p = columnStarts[j] + 1; p < columnStarts[j + 1]; p++) {
      if (rowIndices[p] < rowIndices[p - 1]) return false;
    }
  }
  return true;
}

/** Adds up the repeated rows of sorted columns. It overwrites its argument. */
function sumDuplicates(matrix: SparseMatrix): SparseMatrix {
  const { columns, complex, columnStarts, rowIndices, values } = matrix;
  const width = complex ? 2 : 1;
  let end = 0;
  for (let j = 0, p = 0; j < columns; j++) {
    for (; p < columnStarts[j + 1]; p++) {
      const repeats = end > columnStarts[j] && rowIndices[end - 1] === rowIndices[p];
      if (!repeats) rowIndices[end++] = rowIndices[p];
      for (let part = 0; part < width; part++) {
        const q = width * (end - 1) + part;
        values[q] = repeats ? values[q] + values[width * p + part] : values[width * p + part];
        if (!Number.isFinite(values[q])) {
          throw new FarfieldError(
            "INVALID_ARGUMENT",
            `the entries at (${rowIndices[p]}, ${j}) add up to infinity`,
          );
        }
      }
    }
    columnStarts[j + 1] = end;
  }
  if (end === rowIndices.length) return matrix;
  return { ...matrix, rowIndices: rowIndices.slice(0, end), values: values.slice(0, width * end) };
}

/** The matrix of the entries, in O(rows + columns + entries). Duplicates add up in the order given. */
export function assemble(triplets: Triplets, symmetry: Symmetry): SparseMatrix {
  const dealt = dealToColumns(triplets, symmetry);
  return sumDuplicates(isSorted(dealt) ? dealt : transposed(transposed(dealt)));
}
