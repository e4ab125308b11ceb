import type { Numbers } from "@farfield/core";
import {
  checkFinite,
  checkFlag,
  checkFunction,
  checkInteger,
  checkOptions,
  invalidArgument,
  seededRandom,
  toFloat64,
} from "@farfield/core/internal";
import { product } from "../dense/loops.js";
import { toDense, type DenseMatrixInput } from "../dense/matrix.js";
import { view, zeros } from "../dense/view.js";
import { checkSparse, type SparseMatrix } from "../sparse/matrix.js";
import { sparseMultiply } from "../sparse/multiply.js";
import { divideInto, norm2 } from "../vectors.js";
import { fillGaussian } from "./gaussian.js";

/** A matrix that is known by its products. Neither function may modify its argument. */
export interface OperatorWithAdjoint {
  readonly columns: number;
  readonly complex?: boolean;
  readonly apply: (x: Float64Array) => Numbers;
  /** The product with the conjugate transpose. */
  readonly applyAdjoint: (y: Float64Array) => Numbers;
}

export interface NormOptions {
  /** The most products with the matrix, and with its adjoint. The default is 20. */
  readonly iterations?: number;
  /** Stop once an iteration raises the estimate by less than this fraction. The default is 0. */
  readonly eps?: number;
  /** The default is 1. */
  readonly seed?: number;
}

export interface NormRequest {
  readonly adjoint: boolean;
  readonly vector: Float64Array;
}

/** The power method on AᴴA, as a generator that asks for products. `length` counts the doubles in a vector. */
export function* normSteps(
  length: number,
  { iterations = 20, eps = 0, seed = 1 }: NormOptions,
): Generator<NormRequest, number, Float64Array> {
  let vector = fillGaussian(new Float64Array(length), seededRandom(seed));
  let estimate = norm2(vector);
  for (let step = 0, last = 0; step < iterations; step++, last = estimate) {
    for (const adjoint of [false, true]) {
      if (estimate === 0) return 0;
      vector = yield { adjoint, vector: divideInto(new Float64Array(vector.length), vector, estimate) };
      estimate = norm2(vector);
    }
    if (Math.abs(estimate - last) <= eps * estimate) break;
  }
  return estimate;
}

function toOperator(matrix: DenseMatrixInput | SparseMatrix | OperatorWithAdjoint): OperatorWithAdjoint {
  const isRecord = typeof matrix === "object" && matrix !== null;
  if (isRecord && "apply" in matrix) {
    checkInteger("matrix.columns", matrix.columns, 0);
    checkFlag("matrix.complex", matrix.complex);
    checkFunction("matrix.apply", matrix.apply);
    checkFunction("matrix.applyAdjoint", matrix.applyAdjoint);
    return matrix;
  }
  if (isRecord && "columnStarts" in matrix) {
    const a = checkSparse("matrix", matrix);
    const applyAdjoint = (y: Float64Array): Numbers =>
      sparseMultiply(a, y, { transpose: true, conjugate: true });
    return { columns: a.columns, complex: a.complex, apply: (x) => sparseMultiply(a, x), applyAdjoint };
  }
  const a = toDense("matrix", matrix);
  const times = (left: "plain" | "adjoint", rows: number, columns: number) => (x: Float64Array) => {
    const y = zeros(rows, 1, a.complex);
    product(y, a, view(x, 0, columns, 1, a.complex), { left });
    return y.data;
  };
  const [apply, applyAdjoint] = [times("plain", a.rows, a.columns), times("adjoint", a.columns, a.rows)];
  return { columns: a.columns, complex: a.complex, apply, applyAdjoint };
}

/**
 * Estimates the largest singular value by the power method from a Gaussian vector. The estimate never exceeds it.
 * After j iterations on n columns it is at least half of it, whatever the spectrum, but for a chance of
 * √(n/(2j - 1)) 4⁻ʲ (Kuczyński and Woźniakowski 1992).
 */
export function estimateNorm(
  matrix: DenseMatrixInput | SparseMatrix | OperatorWithAdjoint,
  options: NormOptions = {},
): number {
  checkOptions("options", options, ["iterations", "eps", "seed"]);
  const { iterations, eps = 0, seed } = options;
  if (iterations !== undefined) checkInteger("iterations", iterations, 1);
  if (seed !== undefined) checkInteger("seed", seed, 0, Number.MAX_SAFE_INTEGER);
  if (typeof eps !== "number" || !(eps >= 0 && eps < 1)) {
    throw invalidArgument("eps", eps, "a number of at least 0 and below 1");
  }
  const operator = toOperator(matrix);
  const length = (operator.complex ? 2 : 1) * operator.columns;
  const steps = normSteps(length, options);
  let step = steps.next();
  while (!step.done) {
    const { adjoint, vector } = step.value;
    const verb = adjoint ? "applyAdjoint" : "apply";
    const result = toFloat64(`${verb}'s result`, operator[verb](vector));
    checkFinite(`${verb}'s result`, result);
    if (adjoint && result.length !== length) {
      throw invalidArgument(`the length of ${verb}'s result`, result.length, `${length}`);
    }
    step = steps.next(result);
  }
  return step.value;
}
