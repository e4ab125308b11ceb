import { addScaled, combine, dot, norm2 } from "../vectors.js";
import type { Iteration, Method, SolverSteps } from "./iteration.js";

function* steps(r: Float64Array, iteration: Iteration): SolverSteps<Float64Array> {
  const x = new Float64Array(r.length);
  const p = new Float64Array(r.length);
  let previousRho = Infinity;
  while (!iteration.finished) {
    const z = yield* iteration.precondition(r);
    const rho = dot(r, z);
    if (rho <= 0) throw iteration.breakdown("the preconditioner is not positive definite; use gmres");
    combine(p, 1, z, rho / previousRho);
    previousRho = rho;

    const q = yield* iteration.multiply(p);
    const curvature = dot(p, q);
    if (curvature <= 0)
      throw iteration.breakdown("the operator is not positive definite; use minres or gmres");
    addScaled(x, rho / curvature, p);
    addScaled(r, -rho / curvature, q);
    iteration.record(norm2(r));
  }
  return x;
}

/** Conjugate gradients (Hestenes and Stiefel 1952). Every scalar is real, so complex vectors need nothing more. */
export const CG: Method = {
  name: "cg",
  advice: "Check that the operator is symmetric or Hermitian, give a preconditioner, or raise maxIterations",
  steps,
};
