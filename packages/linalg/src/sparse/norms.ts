import type { Numbers } from "@farfield/core";
import { checkChoice } from "@farfield/core/internal";
import { addScaled, maxNorm, modulus, norm2 } from "../vectors.js";
import { checkSparseShape, type SparseMatrix } from "./matrix.js";
import { sparseMultiply, toVector, type SparseProductOptions } from "./multiply.js";

/** The sums of moduli along each row, or along each column. */
function absoluteSums(matrix: SparseMatrix, alongRows: boolean): Float64Array {
  const { rows, columns, complex, columnStarts, rowIndices, values } = matrix;
  const sums = new Float64Array(alongRows ? rows : columns);
  for (let j = 0; j < columns; j++) {
    for (let p = columnStarts[j]; p < columnStarts[j + 1]; p++) {
      const size = complex ? modulus(values[2 * p], values[2 * p + 1]) : Math.abs(values[p]);
      sums[alongRows ? rowIndices[p] : j] += size;
    }
  }
  return sums;
}

/** The largest column sum, the largest row sum, the root of the sum of squares, or the largest entry. */
export function sparseNorm(matrix: SparseMatrix, norm: "one" | "infinity" | "frobenius" | "max"): number {
  checkSparseShape("matrix", matrix);
  checkChoice("norm", norm, ["one", "infinity", "frobenius", "max"]);
  if (norm === "frobenius") return norm2(matrix.values);
  if (norm === "max") return maxNorm(matrix.values, matrix.complex);
  return maxNorm(absoluteSums(matrix, norm === "infinity"));
}

/**
 * ‖b − Ax‖ / (‖A‖‖x‖ + ‖b‖) in the infinity norm: the least relative change of A and b that makes x exact
 * (Rigal and Gaches 1967).
 */
export function backwardError(
  matrix: SparseMatrix,
  x: Numbers,
  b: Numbers,
  options: SparseProductOptions = {},
): number {
  const residual = sparseMultiply(matrix, x, options);
  const complex = matrix.complex || options.complex === true;
  const [inputs, outputs] = options.transpose ? [matrix.rows, matrix.columns] : [matrix.columns, matrix.rows];
  const rhs = toVector("b", b, outputs, complex);
  addScaled(residual, -1, rhs);
  const error = maxNorm(residual, complex);
  if (error === 0) return 0;
  const matrixNorm = sparseNorm(matrix, options.transpose ? "one" : "infinity");
  const solutionNorm = maxNorm(toVector("x", x, inputs, complex), complex);
  const scale = matrixNorm * solutionNorm + maxNorm(rhs, complex);
  // A scale that overflows must not make a wrong x look exact.
  return scale === Infinity ? error / matrixNorm / solutionNorm : error / scale;
}
