import { addComplexScaled, addScaled, divideInto, dot, imaginaryDot, norm2 } from "../vectors.js";
import { HessenbergLeastSquares } from "./hessenberg.js";
import type { Iteration, Method, SolverSteps } from "./iteration.js";

const DEFAULT_RESTART = 50;

/** A vector that shrinks by more than this when it is orthogonalized has lost digits, and is done again. */
const CANCELLATION = 0.1;

/** A cycle that gains less than this would be repeated, to the same effect, by every later one. */
const STAGNATION = 1e-12;

function addMultiple(y: Float64Array, real: number, imaginary: number, x: Float64Array): void {
  if (imaginary === 0) addScaled(y, real, x);
  else addComplexScaled(y, real, imaginary, x);
}

/** One pass of modified Gram-Schmidt, which adds its coefficients to `column`. Returns the norm that is left. */
function project(
  w: Float64Array,
  basis: readonly Float64Array[],
  column: Float64Array,
  complex: boolean,
): number {
  basis.forEach((v, i) => {
    const real = dot(v, w);
    const imaginary = complex ? imaginaryDot(v, w) : 0;
    addMultiple(w, -real, -imaginary, v);
    column[2 * i] += real;
    column[2 * i + 1] += imaginary;
  });
  return norm2(w);
}

/** Arnoldi's step: makes w the next vector of the basis, and returns the Hessenberg matrix's new column. */
function orthonormalize(w: Float64Array, basis: readonly Float64Array[], complex: boolean): Float64Array {
  const column = new Float64Array(2 * (basis.length + 1));
  const before = norm2(w);
  let length = project(w, basis, column, complex);
  if (length < CANCELLATION * before) length = project(w, basis, column, complex);
  column[2 * basis.length] = length;
  if (length > 0) divideInto(w, w, length);
  return column;
}

/** Vectors that are made as they are first needed, and serve every later cycle. */
class Workspace {
  readonly vectors: Float64Array[] = [];

  keep(k: number, vector: Float64Array): Float64Array {
    this.vectors[k] ??= new Float64Array(vector.length);
    this.vectors[k].set(vector);
    return this.vectors[k];
  }
}

/** Adds to x the best correction in a Krylov space of the residual r, whose norm is `beta`. */
function* cycle(
  x: Float64Array,
  { r, beta }: { r: Float64Array; beta: number },
  { basis, directions }: { basis: Workspace; directions: Workspace },
  iteration: Iteration,
): SolverSteps<void> {
  const { complex, preconditioned, restart = DEFAULT_RESTART } = iteration.settings;
  const problem = new HessenbergLeastSquares(beta);
  let v = divideInto(basis.keep(0, r), r, beta);
  let operatorNorm = 0;
  for (let k = 0; k < restart && !iteration.finished; k++) {
    const z = preconditioned ? directions.keep(k, yield* iteration.precondition(v)) : v;
    v = basis.keep(k + 1, yield* iteration.multiply(z));
    const column = orthonormalize(v, basis.vectors.slice(0, k + 1), complex);
    operatorNorm = Math.max(operatorNorm, norm2(column));
    if (problem.addColumn(column) <= Number.EPSILON * operatorNorm) {
      throw iteration.breakdown(`the operator${preconditioned ? " or the preconditioner" : ""} is singular`);
    }
    iteration.record(problem.residual);
  }
  const y = problem.solve();
  const { vectors } = preconditioned ? directions : basis;
  for (let k = 0; 2 * k < y.length; k++) addMultiple(x, y[2 * k], y[2 * k + 1], vectors[k]);
}

function* steps(b: Float64Array, iteration: Iteration): SolverSteps<Float64Array> {
  const x = new Float64Array(b.length);
  const r = b.slice();
  const spaces = { basis: new Workspace(), directions: new Workspace() };
  for (;;) {
    const beta = norm2(r);
    if (beta === 0) {
      iteration.record(0);
      return x;
    }
    yield* cycle(x, { r, beta }, spaces, iteration);
    if (iteration.finished || iteration.residual >= (1 - STAGNATION) * beta) return x;
    r.set(b);
    addScaled(r, -1, yield* iteration.multiply(x));
  }
}

/**
 * Restarted GMRES (Saad and Schultz 1986), preconditioned on the right so that it minimizes the true residual.
 * It keeps the preconditioned vectors (Saad 1993), which makes it stable with an inexact preconditioner.
 */
export const GMRES: Method = {
  name: "gmres",
  advice: "Give a better preconditioner, or raise restart or maxIterations",
  steps,
};
