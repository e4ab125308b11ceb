import { checkInteger, invalidArgument } from "@farfield/core/internal";
import { extensionOf } from "../io/extension.js";
import { createOutput, type Output } from "../io/output.js";
import { npyEncoder } from "../npy/encoder.js";
import { encodeInBlocks, textEncoder, type Encoder } from "./encoder.js";

export interface TableLayout {
  readonly columns: readonly string[];
  readonly rows: number;
  /** Whether the columns are real and imaginary parts in turn, which `.npy` joins. */
  readonly complex?: boolean;
}

/** Writes a table of doubles, which appears whole or not at all. */
export interface TableWriter {
  /** Appends whole rows. The array is not kept. */
  write(rows: Float64Array): void;
  /** Puts the file in place, once every row is written. */
  commit(): void;
  /** Leaves nothing behind, and an older file as it was. Does nothing after `commit` or another `abort`. */
  abort(): void;
}

export function encoderFor(path: string, { columns, rows, complex }: TableLayout): Encoder {
  switch (extensionOf(path).extension) {
    case ".csv":
      return textEncoder(columns, ",");
    case ".tsv":
      return textEncoder(columns, "\t");
    case ".txt":
      return textEncoder(columns, " ");
    case ".npy":
      return npyEncoder([rows, columns.length / (complex ? 2 : 1)], complex);
    default:
      throw invalidArgument(
        "the output file",
        path,
        "a name that ends in .csv, .tsv, .txt or .npy, or those and .gz",
      );
  }
}

function failing(output: Output, error: Error): Error {
  output.abort();
  return error;
}

/** Starts a table in the format that `path` names. A path that cannot be written fails here. */
export function createTableWriter(path: string, layout: TableLayout): TableWriter {
  const width = checkInteger("the number of columns", layout.columns.length, 1);
  const total = checkInteger("rows", layout.rows, 0);
  const encoder = encoderFor(path, layout);
  const output = createOutput(path);
  let written = 0;
  output.write(encoder.header);
  return {
    write(rows) {
      if (rows.length % width !== 0) {
        throw failing(output, invalidArgument("the length of rows", rows.length, `a multiple of ${width}`));
      }
      for (const piece of encodeInBlocks(encoder, rows, width)) output.write(piece);
      written += rows.length / width;
    },
    commit() {
      if (written !== total) {
        throw failing(
          output,
          invalidArgument(`the number of rows written to ${path}`, written, String(total)),
        );
      }
      output.commit();
    },
    abort: () => output.abort(),
  };
}
