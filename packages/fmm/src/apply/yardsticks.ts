// What an error is measured against where the exact field is almost nothing. Each is laid out as the fields at the probes.
import { mathematicsOf } from "@farfield/expansions/internal";
import { addAllPairs } from "../sum/direct.js";
import type { Problem } from "../sum/problem.js";
import { weigh, type Evidence } from "./order.js";

interface Place {
  readonly position: readonly number[];
  /** Its fraction of the squared strength. */
  readonly weight: number;
}

/** The root mean square of the fields, were the strengths at these places and of random signs. */
function incoherentField(
  { kernel }: Problem,
  evidence: Evidence,
  places: readonly Place[],
  targets: Float64Array,
): Float64Array {
  const { shape, testimonies, exact } = evidence;
  const { totals } = weigh(testimonies);
  const sizes = new Float64Array(exact.length);
  for (const { position, weight } of places) {
    for (let column = 0; column < shape.strengthWidth; column++) {
      const values = totals.map((total, k) =>
        k % shape.strengthWidth === column ? total * Math.sqrt(weight) : 0,
      );
      const fields = new Float64Array(exact.length);
      addAllPairs(
        kernel,
        shape,
        { positions: new Float64Array(position), values },
        { positions: targets, values: fields },
      );
      fields.forEach((field, k) => (sizes[k] = Math.hypot(sizes[k], field)));
    }
  }
  return sizes;
}

export function fieldOfRandomSigns(problem: Problem, evidence: Evidence): Float64Array {
  return incoherentField(problem, evidence, weigh(evidence.testimonies).witnesses, evidence.probes);
}

/** √Σq², which is at most Σ|q|, times the kernel at its decay length; or zeros, if it has none. */
export function fieldAtDecayLength(problem: Problem, evidence: Evidence): Float64Array {
  const { decayLength } = mathematicsOf(problem.kernel);
  const position = Array.from({ length: problem.dim }, (_, axis) => (axis === 0 ? (decayLength ?? 0) : 0));
  const places = decayLength === undefined ? [] : [{ position, weight: 1 }];
  return incoherentField(problem, evidence, places, new Float64Array(evidence.probes.length));
}
