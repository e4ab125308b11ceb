import { invalidArgument } from "@farfield/core/internal";
import { extensionOf } from "../io/extension.js";
import { marketHeader } from "../matrices/write-matrix.js";
import { npyEncoder } from "../npy/encoder.js";
import { BLOCK, textEncoder, type Encoder } from "../table/encoder.js";
import { encoderFor } from "../table/write-table.js";
import { rowsBetween, type Vectors } from "./vectors.js";

/** Turns vectors into the bytes of a file, in pieces that are each valid until the next. */
export type VectorEncoder = (vectors: Vectors) => Iterable<Uint8Array>;

function lengthOf({ complex, columns }: Vectors): number {
  return columns[0].length / (complex ? 2 : 1);
}

/** "x", or "real" and "imag"; with several vectors, each with its number. */
function namesOf({ complex, columns }: Vectors): string[] {
  const names = complex ? ["real", "imag"] : ["x"];
  return columns.length === 1 ? names : columns.flatMap((_, k) => names.map((name) => `${name}${k + 1}`));
}

function* encodeRows(encoder: Encoder, vectors: Vectors): Generator<Uint8Array> {
  const length = lengthOf(vectors);
  const step = Math.ceil(BLOCK / vectors.columns.length);
  for (let i = 0; i < length; i += step)
    yield encoder.encode(rowsBetween(vectors, i, Math.min(i + step, length)));
}

function* encodeMarket(vectors: Vectors): Generator<Uint8Array> {
  const { complex, columns } = vectors;
  yield marketHeader("array", complex, "general", [lengthOf(vectors), columns.length]);
  const encoder = textEncoder(namesOf({ complex, columns: columns.slice(0, 1) }), " ");
  for (const column of columns) yield* encodeRows(encoder, { complex, columns: [column] });
}

function* encodeTable(path: string, vectors: Vectors, names = namesOf(vectors)): Generator<Uint8Array> {
  const { complex, columns } = vectors;
  const rows = lengthOf(vectors);
  const encoder =
    extensionOf(path).extension === ".npy"
      ? npyEncoder(columns.length === 1 ? [rows] : [rows, columns.length], complex)
      : encoderFor(path, { columns: names, rows });
  yield encoder.header;
  yield* encodeRows(encoder, vectors);
}

/** The encoder of the format that `path` names. Each vector becomes a column, which a text table names. */
export function vectorEncoder(path: string, names?: string[]): VectorEncoder {
  const { extension } = extensionOf(path);
  if (extension === ".mtx") return encodeMarket;
  if ([".csv", ".tsv", ".txt", ".npy"].includes(extension))
    return (vectors) => encodeTable(path, vectors, names);
  throw invalidArgument(
    "the output file",
    path,
    "a name that ends in .csv, .tsv, .txt, .npy or .mtx, or those and .gz",
  );
}
