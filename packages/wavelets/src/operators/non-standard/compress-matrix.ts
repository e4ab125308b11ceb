import { checkOptions, invalidArgument } from "@farfield/core/internal";
import type { DenseMatrixInput, SparseMatrix } from "@farfield/linalg";
import { checkSparse, realAt, toDense, transposed } from "@farfield/linalg/internal";
import { finiteKernel } from "../../callbacks.js";
import type { Scale } from "./block.js";
import { filterMatrices } from "./filter-matrices.js";
import { fromTelescope } from "./non-standard-form.js";
import { checkThreshold, type Operator, type ThresholdOptions } from "../operator.js";
import { BASIS_OPTIONS, basisOf, type PeriodicBasisOptions } from "../periodic-basis.js";
import { buildColumns, thresholded, thresholdedProduct } from "../standard/sparse.js";

/** A real square matrix: sparse, dense, or a function that gives each entry. */
export type MatrixInput = SparseMatrix | DenseMatrixInput | ((row: number, column: number) => number);

export interface NonStandardOptions extends Omit<PeriodicBasisOptions, "size">, ThresholdOptions {
  /** Needed only where the matrix is a function. */
  readonly size?: number;
}

function sampled(entry: (row: number, column: number) => number, size: number): SparseMatrix {
  return buildColumns(size, size, 0, (builder, j) => {
    for (let i = 0; i < size; i++) builder.add(i, entry(i, j));
  });
}

function checkRealSquare<Matrix extends Pick<SparseMatrix, "rows" | "columns" | "complex">>(
  matrix: Matrix,
): Matrix {
  const { rows, columns, complex } = matrix;
  if (complex) throw invalidArgument("matrix.complex", complex, "a real matrix");
  if (rows !== columns) throw invalidArgument("matrix.columns", columns, `${rows}, for a square matrix`);
  return matrix;
}

function toSparseMatrix(input: MatrixInput, options: NonStandardOptions): SparseMatrix {
  if (typeof input === "function") {
    return sampled(finiteKernel("matrix", input), basisOf(options as PeriodicBasisOptions).size);
  }
  if (typeof input === "object" && input !== null && "columnStarts" in input) {
    return checkRealSquare(checkSparse("matrix", input));
  }
  const dense = checkRealSquare(toDense("matrix", input));
  return sampled((i, j) => realAt(dense, i, j), dense.rows);
}

/**
 * Any matrix in non-standard form, less the entries up to the threshold (Beylkin, Coifman and Rokhlin 1991). O(N) of
 * them remain if it is smooth away from its diagonal. It takes O(L) operations for each entry of the matrix, so O(N)
 * for a banded one.
 */
export function nonStandardForm(matrix: MatrixInput, options: NonStandardOptions): Operator {
  checkOptions("options", options, [...BASIS_OPTIONS, "threshold"]);
  const threshold = checkThreshold(options.threshold ?? 0);
  let T = toSparseMatrix(matrix, options);
  if ((options.size ?? T.rows) !== T.rows)
    throw invalidArgument("size", options.size, `${T.rows}, the matrix's`);
  const basis = basisOf({ ...options, size: T.rows });
  const scales: Scale[] = [];
  for (let level = 1; level <= basis.levels; level++) {
    const { H, G } = filterMatrices(basis.wavelet, T.rows);
    const [ofAverages, ofDetails] = [H, G].map((filter) => thresholdedProduct(T, transposed(filter), 0));
    scales.push({
      alpha: thresholdedProduct(G, ofDetails, threshold),
      beta: thresholdedProduct(G, ofAverages, threshold),
      gamma: thresholdedProduct(H, ofDetails, threshold),
    });
    T = thresholdedProduct(H, ofAverages, 0);
  }
  return fromTelescope(basis, { scales, coarsest: thresholded(T, threshold), eps: 0 });
}
