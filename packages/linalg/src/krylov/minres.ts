import { addScaled, combine, divideInto, dot, norm2 } from "../vectors.js";
import { CG } from "./cg.js";
import type { Iteration, Method, SolverSteps } from "./iteration.js";

/** Scales u to uᴴM⁻¹u = 1, stores M⁻¹u in z, and returns the norm that u had. */
function* normalize(u: Float64Array, z: Float64Array, iteration: Iteration): SolverSteps<number> {
  const length = norm2(u);
  if (length === 0) return 0;
  divideInto(u, u, length);
  const preconditioned = yield* iteration.precondition(u);
  const square = dot(u, preconditioned);
  if (square <= 0) throw iteration.breakdown("the preconditioner is not positive definite; use gmres");
  divideInto(z, preconditioned, Math.sqrt(square));
  divideInto(u, u, Math.sqrt(square));
  return length * Math.sqrt(square);
}

function* steps(r: Float64Array, iteration: Iteration): SolverSteps<Float64Array> {
  const vector = (): Float64Array => new Float64Array(r.length);
  const x = vector();
  let [u, previousU] = [r.slice() as Float64Array, vector()];
  let [w, previousW] = [vector(), vector()];
  const z = vector();
  let phi = yield* normalize(u, z, iteration);
  let beta = 0;
  let rotation = { c: 1, s: 0 };
  let previousRotation = rotation;
  let operatorNorm = 0;

  while (!iteration.finished) {
    // Lanczos: A z = beta·previousU + alpha·u + nextBeta·nextU.
    combine(previousU, 1, yield* iteration.multiply(z), -beta);
    const alpha = dot(z, previousU);
    addScaled(previousU, -alpha, u);
    [u, previousU] = [previousU, u];

    // The last two rotations turn the new column of the tridiagonal matrix into (epsilon, delta, diagonal).
    const epsilon = previousRotation.s * beta;
    const delta = rotation.c * previousRotation.c * beta + rotation.s * alpha;
    const diagonal = rotation.c * alpha - rotation.s * previousRotation.c * beta;
    combine(previousW, 1, z, -epsilon);
    addScaled(previousW, -delta, w);
    [w, previousW] = [previousW, w];

    beta = yield* normalize(u, z, iteration);
    const gamma = Math.hypot(diagonal, beta);
    operatorNorm = Math.max(operatorNorm, Math.hypot(alpha, beta));
    if (gamma <= Number.EPSILON * operatorNorm) throw iteration.breakdown("the operator is singular");
    [rotation, previousRotation] = [{ c: diagonal / gamma, s: beta / gamma }, rotation];
    addScaled(x, rotation.c * phi, divideInto(w, w, gamma));
    phi *= -rotation.s;

    // |phi| is the residual's norm in the preconditioner's inner product. The tolerance is in l2.
    combine(r, phi * rotation.c, u, rotation.s ** 2);
    iteration.record(norm2(r));
  }
  return x;
}

/** MINRES (Paige and Saunders 1975). Every scalar is real, so complex vectors need nothing more. */
export const MINRES: Method = { name: "minres", advice: CG.advice, steps };
