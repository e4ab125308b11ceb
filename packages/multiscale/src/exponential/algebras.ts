/** The three ways to store a linear part, behind the few operations that φ-functions and steps need. */
import type { Numbers } from "@farfield/core";
import { checkFinite, checkFlag, checkOptions, invalidArgument, toFloat64 } from "@farfield/core/internal";
import { sparseNorm, type DenseMatrix, type DenseMatrixInput, type SparseMatrix } from "@farfield/linalg";
import { addScaled, maxNorm, multiplyInto } from "@farfield/linalg/internal";
import type { Operator, StandardForm } from "@farfield/wavelets";
import {
  sparseIdentity,
  standardForm,
  thresholdedProduct,
  thresholdedSum,
} from "@farfield/wavelets/internal";
import { toSquareMatrix } from "../arguments.js";
import {
  addProduct,
  identityMatrix,
  productOf,
  rowSumNorm,
  combinationOf,
  type Terms,
} from "../algebra/dense.js";

export interface Diagonal<Values = Float64Array> {
  readonly diagonal: Values;
  /** The entries, and the vectors that they act on, interleave real and imaginary parts. The default is false. */
  readonly complex?: boolean;
}

export type LinearPart = Diagonal<Numbers> | DenseMatrixInput | Operator;

/** Only sparse matrices use a `threshold`, to drop the entries up to it. */
export interface Algebra<Matrix> {
  readonly L: Matrix;
  readonly identity: Matrix;
  /** The doubles in a vector. */
  readonly length: number;
  /** A bound on the norm, which is not finite if an entry is not. */
  norm(a: Matrix): number;
  sum(terms: Terms<Matrix>, threshold: number): Matrix;
  product(a: Matrix, b: Matrix, threshold: number): Matrix;
  /** y ← y + A x. */
  addProduct(y: Float64Array, a: Matrix, x: Float64Array): void;
  /** exp(step · L), where it has a closed form. */
  exponential?(step: number): Matrix;
  /** New vectors: from the caller's coordinates to those that the matrices act on, and back. */
  forward(x: Float64Array): Float64Array;
  inverse(x: Float64Array): Float64Array;
  /** The matrix in the form in which the caller gave L. */
  present(a: Matrix): Diagonal | DenseMatrix | StandardForm;
}

const copy = (x: Float64Array): Float64Array => x.slice();

function addRealProducts(y: Float64Array, a: Float64Array, x: Float64Array): void {
  for (let i = 0; i < y.length; i++) y[i] += a[i] * x[i];
}

function addComplexProducts(y: Float64Array, a: Float64Array, x: Float64Array): void {
  for (let i = 0; i < y.length; i += 2) {
    y[i] += a[i] * x[i] - a[i + 1] * x[i + 1];
    y[i + 1] += a[i] * x[i + 1] + a[i + 1] * x[i];
  }
}

export function diagonalAlgebra(L: Float64Array, complex: boolean): Algebra<Float64Array> {
  const { length } = L;
  const addProducts = complex ? addComplexProducts : addRealProducts;
  const exponential = (step: number): Float64Array =>
    L.map((entry, i) => {
      if (!complex) return Math.exp(step * entry);
      if (i % 2 === 0) return Math.exp(step * entry) * Math.cos(step * L[i + 1]);
      return Math.exp(step * L[i - 1]) * Math.sin(step * entry);
    });
  return {
    L,
    identity: exponential(0),
    length,
    norm: (a) => maxNorm(a, complex),
    sum(terms) {
      const sum = new Float64Array(length);
      for (const [factor, a] of terms) addScaled(sum, factor, a);
      return sum;
    },
    product(a, b) {
      const product = new Float64Array(length);
      addProducts(product, a, b);
      return product;
    },
    addProduct: addProducts,
    exponential,
    forward: copy,
    inverse: copy,
    present: (diagonal) => ({ diagonal, complex }),
  };
}

export function denseAlgebra(L: DenseMatrix): Algebra<DenseMatrix> {
  return {
    L,
    identity: identityMatrix(L.rows, L.complex),
    length: L.values.length / L.rows,
    norm: rowSumNorm,
    sum: combinationOf,
    product: productOf,
    addProduct: (y, a, x) => addProduct(y, 1, a, x),
    forward: copy,
    inverse: copy,
    present: (a) => a,
  };
}

/** Standard forms. Vectors stay wavelet coefficients from step to step. */
function waveletAlgebra({ basis, matrix, size }: StandardForm): Algebra<SparseMatrix> {
  const image = new Float64Array(size);
  return {
    L: matrix,
    identity: sparseIdentity(size),
    length: size,
    norm: (a) => Math.sqrt(sparseNorm(a, "one")) * Math.sqrt(sparseNorm(a, "infinity")),
    sum: thresholdedSum,
    product: thresholdedProduct,
    addProduct(y, a, x) {
      multiplyInto(a, x, image);
      addScaled(y, 1, image);
    },
    forward: (x) => basis.forward(x),
    inverse: (x) => basis.inverse(x),
    present: (a) => standardForm(basis, a),
  };
}

function checkedDiagonal(L: Diagonal<Numbers>): Algebra<Float64Array> {
  checkOptions("L", L, ["diagonal", "complex"]);
  const complex = checkFlag("L.complex", L.complex);
  const diagonal = toFloat64("L.diagonal", L.diagonal).slice();
  checkFinite("L.diagonal", diagonal);
  if (diagonal.length === 0 || (complex && diagonal.length % 2 !== 0)) {
    const expected = complex ? "a real and an imaginary part for each entry" : "at least 1";
    throw invalidArgument("the length of L.diagonal", diagonal.length, expected);
  }
  return diagonalAlgebra(diagonal, complex);
}

export function algebraOf(L: LinearPart): Algebra<unknown> {
  const isFlat = ArrayBuffer.isView(L) || (Array.isArray(L) && typeof L[0] !== "object");
  if (typeof L !== "object" || L === null || isFlat || "columnStarts" in L) {
    const expected =
      "{ diagonal }, a dense matrix, or a wavelet operator, which nonStandardForm makes of any matrix";
    throw invalidArgument("L", L, expected);
  }
  if ("diagonal" in L) return checkedDiagonal(L);
  return "toStandardForm" in L ? waveletAlgebra(L.toStandardForm()) : denseAlgebra(toSquareMatrix("L", L));
}
