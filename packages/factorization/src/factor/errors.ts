// How far a factor is from its matrix, as Ho and Ying (2016) measure it in section 5.
import type { Steps } from "@farfield/core/internal";
import type { NormOptions } from "@farfield/linalg";
import { addScaled, multiplyInto, normSteps } from "@farfield/linalg/internal";
import type { FactorErrors } from "./factor.js";
import type { SparseFactored } from "./method.js";
import { sweepVectors } from "./sweeps.js";

/** The power method stops once an iteration changes the norm by 1%. */
const POWER_METHOD: NormOptions = { eps: 1e-2, iterations: 32 };

type Product = (x: Float64Array, adjoint: boolean) => Steps<Float64Array> | Float64Array;

function* normOf(length: number, product: Product): Steps<number> {
  const steps = normSteps(length, POWER_METHOD);
  let step = steps.next();
  while (!step.done) {
    const result = product(step.value.vector, step.value.adjoint);
    step = steps.next(result instanceof Float64Array ? result : yield* result);
  }
  return step.value;
}

export function* errorSteps(factored: SparseFactored): Steps<FactorErrors> {
  const { matrix } = factored;
  const length = (matrix.complex ? 2 : 1) * matrix.rows;
  const conjugated = (x: Float64Array, adjoint: boolean): Float64Array =>
    adjoint && matrix.complex ? x.map((value, k) => (k % 2 === 0 ? value : -value)) : x;

  function timesMatrix(x: Float64Array, adjoint: boolean): Float64Array {
    const y = new Float64Array(length);
    multiplyInto(matrix, x, y, { transpose: adjoint, conjugate: adjoint });
    return y;
  }
  function* timesFactor(x: Float64Array, adjoint: boolean, inverse: boolean): Steps<Float64Array> {
    const [y] = yield* sweepVectors(factored, [conjugated(x, adjoint)], { inverse, transpose: adjoint });
    return conjugated(y, adjoint);
  }
  function* applyError(x: Float64Array, adjoint: boolean): Steps<Float64Array> {
    const y = yield* timesFactor(x, adjoint, false);
    addScaled(y, -1, timesMatrix(x, adjoint));
    return y;
  }
  function* solveError(x: Float64Array, adjoint: boolean): Steps<Float64Array> {
    const y = adjoint
      ? yield* timesFactor(timesMatrix(x, true), true, true)
      : timesMatrix(yield* timesFactor(x, false, true), false);
    addScaled(y, -1, x);
    return y;
  }

  const size = (yield* normOf(length, timesMatrix)) || 1;
  return { apply: (yield* normOf(length, applyError)) / size, solve: yield* normOf(length, solveError) };
}
