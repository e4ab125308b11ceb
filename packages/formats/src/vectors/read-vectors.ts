import { withInput } from "../io/input.js";
import { checkMemory } from "../limits.js";
import type { MatrixEntries, MatrixShape } from "../matrices/entries.js";
import { LONGEST_FIELD } from "../matrices/market.js";
import { readEntries } from "../matrices/read-matrix.js";
import { counted, invalidFile } from "../messages.js";
import { readVectorTable } from "./vector-table.js";
import type { Vectors } from "./vectors.js";

export interface VectorOptions {
  /** The entries that each vector must have: one for each row of the matrix. */
  readonly length: number;
  /** The matrix is complex, so that two columns with no names are ambiguous. */
  readonly complexLikely?: boolean;
}

function checkVectorShape(
  path: string,
  { rows, columns, pattern }: MatrixShape,
  length: number,
  notes: readonly string[],
): void {
  if (pattern) throw invalidFile(path, "holds a pattern with no values; expected numbers");
  if (columns === 0) throw invalidFile(path, "has no columns");
  checkMemory(
    path,
    `${rows} × ${columns} numbers`,
    16 * rows * columns + 256 * (rows === length ? columns : 1),
  );
  if (rows === length || (rows === 1 && columns === length)) return;
  let advice = "";
  if (columns === length) advice = ", so save the transpose";
  else if (rows === length + 1) advice = '. If the first is a header or a count, start it with "#"';
  else if (notes.length > 0) advice = ` (${notes[0]})`;
  const found = `${counted(rows, "row")} and ${counted(columns, "column")}`;
  throw invalidFile(path, `has ${found}; expected ${counted(length, "row")}, as the matrix has${advice}`);
}

/** Mirroring vectors that were given whole would silently double them. */
function checkOneTriangle(path: string, { rows, symmetry, rowIndices, columnIndices }: MatrixEntries): void {
  if (symmetry === "general") return;
  const isGiven = new Uint8Array(rows * rows);
  rowIndices.forEach((i, k) => {
    const j = columnIndices[k];
    isGiven[i * rows + j] = 1;
    if (i === j || !isGiven[j * rows + i]) return;
    const found = `entries (${j + 1}, ${i + 1}) and (${i + 1}, ${j + 1}) are both given`;
    throw invalidFile(path, `${found}; expected one triangle of a matrix declared ${symmetry}`);
  });
}

function toVectors(path: string, entries: MatrixEntries): Vectors {
  const { rows, complex, symmetry, rowIndices, columnIndices, values } = entries;
  const width = complex ? 2 : 1;
  const columns = Array.from({ length: entries.columns }, () => new Float64Array(width * rows));
  for (let k = 0; k < rowIndices.length; k++) {
    const i = rowIndices[k];
    const j = columnIndices[k];
    for (let part = 0; part < width; part++) {
      const value = values[width * k + part];
      const sum = (columns[j][width * i + part] += value);
      if (!Number.isFinite(sum))
        throw invalidFile(path, `the entries at (${i + 1}, ${j + 1}) add up to ${sum}`);
      if (symmetry === "general" || i === j) continue;
      const flips = symmetry === "skew-symmetric" || (symmetry === "hermitian" && part === 1);
      columns[i][width * j + part] += flips ? -value : value;
    }
  }
  return { complex, columns };
}

/**
 * Reads a vector from each column of a matrix file or of a text table. One row also serves as one vector. The
 * notes say what the user might not expect of how the file was read.
 */
export function readVectors(path: string, options: VectorOptions): Promise<Vectors & { notes: string[] }> {
  const { length, complexLikely = false } = options;
  const notes: string[] = [];
  const check = (shape: MatrixShape): void => checkVectorShape(path, shape, length, notes);
  return withInput(path, async (input) => {
    // A vector of ones compresses as well as a bomb does.
    input.allow?.(2 * LONGEST_FIELD * length);
    const entries = await readEntries(input, check, (text) =>
      readVectorTable(text, { check, complexLikely, notes }),
    );
    checkOneTriangle(path, entries);
    const { rows, rowIndices, columnIndices } = entries;
    const asColumn = { rows: length, columns: 1, rowIndices: columnIndices, columnIndices: rowIndices };
    return { ...toVectors(path, rows === length ? entries : { ...entries, ...asColumn }), notes };
  });
}
