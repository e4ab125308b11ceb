import { addScaled, norm2 } from "../vectors.js";
import type { Iteration, Method, SolverSteps } from "./iteration.js";

const advice = "The series needs every eigenvalue of the preconditioned operator within 1 of 1; use gmres";

function* steps(r: Float64Array, iteration: Iteration): SolverSteps<Float64Array> {
  const x = new Float64Array(r.length);
  const term = new Float64Array(r.length);
  // Terms may grow before they shrink, but past this size the sum has no digit left.
  const hopeless = iteration.residual / Number.EPSILON;
  while (!iteration.finished && iteration.residual < hopeless) {
    term.set(yield* iteration.precondition(r));
    addScaled(x, 1, term);
    addScaled(r, -1, yield* iteration.multiply(term));
    iteration.record(norm2(r));
  }
  return x;
}

/** x = Σ (I − M⁻¹A)ᵏ M⁻¹b, with one product a term and no inner products but the residual's norm. */
export const NEUMANN: Method = { name: "neumannSeries", advice, steps };
