import { checkMemory } from "../limits.js";
import { counted, tooLarge } from "../messages.js";
import type { NumberArray } from "../npy/numbers.js";

export const SYMMETRIES = ["general", "symmetric", "skew-symmetric", "hermitian"] as const;

/** What a file says of its matrix before the entries. */
export interface MatrixShape {
  readonly rows: number;
  readonly columns: number;
  /** Anything but "general" means that each entry off the diagonal also stands for its mirror image. */
  readonly symmetry: (typeof SYMMETRIES)[number];
  /** The file gives positions and no values. They are read as ones. */
  readonly pattern: boolean;
}

/** Throws for a matrix that the caller cannot use, so that it is not read in vain. */
export type ShapeCheck = (shape: MatrixShape) => void;

/** Finite entries in the file's order, with indices from 0 that are in range. Repeated ones add up. */
export interface MatrixEntries extends MatrixShape {
  readonly complex: boolean;
  readonly rowIndices: Int32Array;
  readonly columnIndices: Int32Array;
  /** Complex ones interleave their real and imaginary parts. */
  readonly values: Float64Array;
}

/** Indices and offsets have 32 bits. */
const LARGEST_COUNT = 2 ** 31 - 2;

/** Room for `count` entries, if they fit in memory beside the compressed matrix that will be made of them. */
export function allocateEntries(
  place: string,
  shape: MatrixShape,
  complex: boolean,
  count: number,
): MatrixEntries {
  const { rows, columns, symmetry, pattern } = shape;
  const claim = `a ${rows} × ${columns} matrix with ${counted(count, "entry", "entries")}`;
  if (Math.max(rows, columns, count) > LARGEST_COUNT) {
    throw tooLarge(place, `claims ${claim}; the limit for each of those numbers is ${LARGEST_COUNT}`);
  }
  const valueBytes = complex ? 16 : 8;
  const compressed = (symmetry === "general" ? 1 : 2) * count * (4 + valueBytes) + 8 * (rows + columns);
  checkMemory(place, claim, count * (8 + valueBytes) + compressed);
  const indices = { rowIndices: new Int32Array(count), columnIndices: new Int32Array(count) };
  return {
    rows,
    columns,
    symmetry,
    pattern,
    complex,
    ...indices,
    values: new Float64Array((count * valueBytes) / 8),
  };
}

/** Keeps the first `count` entries, in place, that are not zero. Dense layouts store zeros that mean nothing. */
export function withoutZeros(entries: MatrixEntries, count = entries.rowIndices.length): MatrixEntries {
  const { rowIndices, columnIndices, values } = entries;
  const width = entries.complex ? 2 : 1;
  let end = 0;
  for (let k = 0; k < count; k++) {
    if (values[width * k] === 0 && values[width * k + width - 1] === 0) continue;
    rowIndices[end] = rowIndices[k];
    columnIndices[end] = columnIndices[k];
    for (let part = 0; part < width; part++) values[width * end + part] = values[width * k + part];
    end++;
  }
  const indices = { rowIndices: rowIndices.subarray(0, end), columnIndices: columnIndices.subarray(0, end) };
  return { ...entries, ...indices, values: values.subarray(0, width * end) };
}

/** The nonzeros of an array that has this shape. */
export function entriesOfArray(
  place: string,
  shape: MatrixShape,
  { complex, values }: NumberArray,
): MatrixEntries {
  const entries = allocateEntries(place, shape, complex, shape.rows * shape.columns);
  for (let k = 0; k < entries.rowIndices.length; k++) {
    entries.rowIndices[k] = Math.floor(k / shape.columns);
    entries.columnIndices[k] = k % shape.columns;
  }
  return withoutZeros({ ...entries, values });
}
