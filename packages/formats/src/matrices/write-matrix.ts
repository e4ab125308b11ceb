import { invalidArgument } from "@farfield/core/internal";
import { extensionOf } from "../io/extension.js";
import { encodeNpz } from "../npy/archive.js";
import { BLOCK, textEncoder } from "../table/encoder.js";

/** A whole matrix in compressed columns. */
export interface CompressedColumns {
  readonly rows: number;
  readonly columns: number;
  readonly complex: boolean;
  readonly columnStarts: Int32Array;
  readonly rowIndices: Int32Array;
  readonly values: Float64Array;
}

/** If a matrix has a symmetry, Matrix Market stores only its lower triangle. */
type Symmetry = "general" | "symmetric" | "hermitian";

export function marketHeader(
  format: string,
  complex: boolean,
  symmetry: Symmetry,
  sizes: readonly number[],
): Buffer {
  return Buffer.from(
    `%%MatrixMarket matrix ${format} ${complex ? "complex" : "real"} ${symmetry}\n${sizes.join(" ")}\n`,
  );
}

function countLower({ columns, columnStarts, rowIndices }: CompressedColumns): number {
  let count = 0;
  for (let j = 0; j < columns; j++) {
    for (let p = columnStarts[j]; p < columnStarts[j + 1]; p++) if (rowIndices[p] >= j) count++;
  }
  return count;
}

function* encodeMarket(matrix: CompressedColumns, symmetry: Symmetry): Generator<Uint8Array> {
  const { rows, columns, complex, columnStarts, rowIndices, values } = matrix;
  const whole = symmetry === "general";
  yield marketHeader("coordinate", complex, symmetry, [
    rows,
    columns,
    whole ? rowIndices.length : countLower(matrix),
  ]);
  const width = complex ? 2 : 1;
  const encoder = textEncoder(["row", "column", "real", "imag"].slice(0, 2 + width), " ");
  const block = new Float64Array((2 + width) * BLOCK);
  let end = 0;
  for (let j = 0; j < columns; j++) {
    for (let p = columnStarts[j]; p < columnStarts[j + 1]; p++) {
      if (!whole && rowIndices[p] < j) continue;
      block[end++] = rowIndices[p] + 1;
      block[end++] = j + 1;
      for (let part = 0; part < width; part++) block[end++] = values[width * p + part];
      if (end < block.length) continue;
      yield encoder.encode(block);
      end = 0;
    }
  }
  yield encoder.encode(block.subarray(0, end));
}

function encodeScipy(matrix: CompressedColumns): Iterable<Uint8Array> {
  const { rows, columns, complex, columnStarts, rowIndices, values } = matrix;
  return encodeNpz([
    { name: "indices", shape: [rowIndices.length], type: "i4", data: rowIndices },
    { name: "indptr", shape: [columns + 1], type: "i4", data: columnStarts },
    { name: "format", shape: [], type: "S3", data: Buffer.from("csc") },
    { name: "shape", shape: [2], type: "i4", data: Int32Array.of(rows, columns) },
    { name: "data", shape: [rowIndices.length], type: complex ? "c16" : "f8", data: values },
  ]);
}

/** Turns a matrix into the bytes of a file, in pieces that are each valid until the next. */
export type MatrixEncoder = (matrix: CompressedColumns, symmetry: Symmetry) => Iterable<Uint8Array>;

/** The encoder of the format that `path` names. */
export function matrixEncoder(path: string): MatrixEncoder {
  const { extension } = extensionOf(path);
  if (extension === ".mtx") return encodeMarket;
  if (extension === ".npz") return encodeScipy;
  throw invalidArgument("the matrix file", path, "a name that ends in .mtx, .mtx.gz or .npz");
}
