/** Checks that the solvers share. */
import { FarfieldError, type ErrorCode } from "@farfield/core";
import { checkInteger, invalidArgument, toValues } from "@farfield/core/internal";
import type { DenseMatrix, DenseMatrixInput } from "@farfield/linalg";
import { fromDense, toDense } from "@farfield/linalg/internal";
import type { Wavelet } from "@farfield/wavelets";
import { toOrthogonal } from "@farfield/wavelets/internal";

/** The values that a coefficient may take. */
export interface Range {
  readonly expected: string;
  readonly holds: (value: number) => boolean;
}

export const FINITE: Range = { expected: "a finite number", holds: Number.isFinite };

export const POSITIVE: Range = {
  expected: "a finite number above 0",
  holds: (value) => Number.isFinite(value) && value > 0,
};

export const NOT_NEGATIVE: Range = {
  expected: "a finite number of at least 0",
  holds: (value) => Number.isFinite(value) && value >= 0,
};

/** Refuses a coefficient that is neither a function nor a number in the range. */
export function checkCoefficient<Given>(name: string, given: Given, range: Range): Given {
  if (typeof given === "function" || range.holds(given as number)) return given;
  throw invalidArgument(name, given, `${range.expected}, or a function of position`);
}

export function checkPowerOfTwo(name: string, value: unknown, most: number): number {
  const size = checkInteger(name, value, 4, most);
  if ((size & (size - 1)) === 0) return size;
  throw invalidArgument(name, size, "a power of 2");
}

/** With fewer moments the wavelets have no derivative in L2, and no diagonal bounds the condition number. */
export function toSmoothWavelet(value: unknown): Wavelet {
  const wavelet = toOrthogonal("wavelet", value);
  if (wavelet.vanishingMoments >= 3) return wavelet;
  throw invalidArgument("wavelet", wavelet.name, "one with at least 3 vanishing moments");
}

/** The state of an equation with `length` unknowns, of which a single one may be a plain number. It must not be modified. */
export function toState(name: string, given: unknown, length: number): Float64Array {
  return toValues(name, typeof given === "number" ? [given] : given, length);
}

export function toSquareMatrix(name: string, input: DenseMatrixInput): DenseMatrix {
  const matrix = fromDense(toDense(name, input));
  if (matrix.rows > 0 && matrix.rows === matrix.columns) return matrix;
  const message = `${name} is ${matrix.rows} × ${matrix.columns}; expected a square matrix that is not empty`;
  throw new FarfieldError("INVALID_ARGUMENT", message);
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
