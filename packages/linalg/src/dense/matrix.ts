// Matrices as callers give and get them, row by row.
import { FarfieldError, type Numbers } from "@farfield/core";
import {
  checkFinite,
  checkFlag,
  checkInteger,
  invalidArgument,
  toFloat64,
  toValues,
} from "@farfield/core/internal";
import { copyOf, view, type Dense } from "./view.js";

/** A matrix stored row by row, as in NumPy. Complex values interleave real and imaginary parts. */
export interface DenseMatrix {
  readonly rows: number;
  readonly columns: number;
  readonly values: Float64Array;
  readonly complex: boolean;
}

/** A `DenseMatrix` with any array for its values, or the rows of a real matrix. */
export type DenseMatrixInput =
  | { readonly rows: number; readonly columns: number; readonly values: Numbers; readonly complex?: boolean }
  | readonly Numbers[];

function joinRows(name: string, rows: readonly unknown[]): DenseMatrix {
  const parts = rows.map((row, i) => toFloat64(`${name}[${i}]`, row));
  const columns = parts[0]?.length ?? 0;
  const values = new Float64Array(rows.length * columns);
  parts.forEach((row, i) => {
    if (row.length !== columns) {
      throw invalidArgument(`the length of ${name}[${i}]`, row.length, `${columns}, as in the first row`);
    }
    checkFinite(`${name}[${i}]`, row);
    values.set(row, i * columns);
  });
  return { rows: rows.length, columns, values, complex: false };
}

function checkMatrix(name: string, input: unknown): DenseMatrix {
  if (Array.isArray(input)) return joinRows(name, input);
  if (typeof input !== "object" || input === null || ArrayBuffer.isView(input)) {
    throw invalidArgument(name, input, "{ rows, columns, values } or an array of rows");
  }
  // A sparse matrix has the same keys, and one with no zeros would pass for its transpose.
  if ("columnStarts" in input) {
    const advice = "sparseMultiply and factorize take a sparse one";
    throw new FarfieldError(
      "INVALID_ARGUMENT",
      `${name} is a sparse matrix; expected a dense one. ${advice}`,
    );
  }
  const given = input as Partial<DenseMatrix>;
  const rows = checkInteger(`${name}.rows`, given.rows, 0);
  const columns = checkInteger(`${name}.columns`, given.columns, 0);
  const complex = checkFlag(`${name}.complex`, given.complex);
  const why = `for a ${complex ? "complex" : "real"} ${rows} × ${columns} matrix`;
  const values = toValues(`${name}.values`, given.values, (complex ? 2 : 1) * rows * columns, why);
  return { rows, columns, values, complex };
}

/** A checked copy of a caller's matrix. */
export function toDense(name: string, input: DenseMatrixInput): Dense {
  const { rows, columns, values, complex } = checkMatrix(name, input);
  return copyOf(view(values, 0, columns, rows, complex), "transpose");
}

export function fromDense(a: Dense): DenseMatrix {
  return { rows: a.rows, columns: a.columns, values: copyOf(a, "transpose").data, complex: a.complex };
}
