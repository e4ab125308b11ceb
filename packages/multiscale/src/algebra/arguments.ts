/** Checks that the solvers in time share. */
import { FarfieldError, type ErrorCode } from "@farfield/core";
import { checkFinite, invalidArgument, toFloat64 } from "@farfield/core/internal";
import type { DenseMatrix, DenseMatrixInput } from "@farfield/linalg";
import { fromDense, toDense } from "@farfield/linalg/internal";

/** A caller's vector of `length` finite numbers. It must not be modified. */
export function toVector(name: string, values: unknown, length: number): Float64Array {
  const vector = toFloat64(name, typeof values === "number" ? [values] : values);
  if (vector.length !== length) throw invalidArgument(`the length of ${name}`, vector.length, `${length}`);
  checkFinite(name, vector);
  return vector;
}

export function toSquareMatrix(name: string, input: DenseMatrixInput): DenseMatrix {
  const matrix = fromDense(toDense(name, input));
  if (matrix.rows > 0 && matrix.rows === matrix.columns) return matrix;
  const message = `${name} is ${matrix.rows} × ${matrix.columns}; expected a square matrix that is not empty`;
  throw new FarfieldError("INVALID_ARGUMENT", message);
}

export function checkPositive(name: string, value: unknown): number {
  if (typeof value === "number" && value > 0 && value < Infinity) return value;
  throw invalidArgument(name, value, "a positive number");
}

export function checkFunction<Callback>(name: string, value: Callback): Callback {
  if (typeof value === "function") return value;
  throw invalidArgument(name, value, "a function");
}

/** The result of `work`, or the error that it threw if that has one of these codes. */
export function attempt<Result>(codes: readonly ErrorCode[], work: () => Result): Result | FarfieldError {
  try {
    return work();
  } catch (error) {
    if (error instanceof FarfieldError && codes.includes(error.code)) return error;
    throw error;
  }
}
