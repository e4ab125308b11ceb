/** Error control for nonlinear reductions: a question goes to ever finer models, until two in a row agree. */
import { FarfieldError } from "@farfield/core";
import { attempt } from "../../arguments.js";
import { Model } from "./model.js";
import type { Method, Problem } from "./problem.js";
import { samplesForOrder } from "./series-step.js";

/** The answer to a question, which is told its model and how fine that is. `distance` compares two answers. */
export type Ladder = <Answer>(
  question: (model: Model, rung: number) => Answer,
  distance: (a: Answer, b: Answer, model: Model) => number,
) => Answer;

/** The models for 1, 2 and 3 unknowns. Each has 1.5 times the samples of the last on every axis. */
const RUNGS = [7, 4, 3];

/** Every source of error shrinks from one rung to the next, so that none can hide from their difference. */
function refine(method: Method, eps: number, rung: number): Method {
  const isSeries = method.order > 0 && method.tableLevels === 0;
  const isHybrid = method.order > 0 && !isSeries;
  const order = method.order + (isSeries ? rung : 0);
  // The hybrid's series is better served by narrower cells than by more terms.
  const tableLevels = method.tableLevels + (isHybrid ? rung : 0);
  // The extrapolation in the finest cells is right only if they and their halves are of one kind.
  const levels = Math.max(method.resolution.levels, isHybrid ? tableLevels : 0);
  return {
    ...method,
    order,
    tableLevels,
    samples: Math.max(Math.ceil(method.samples * 1.5 ** rung), samplesForOrder(order)),
    resolution: { ...method.resolution, levels, eps: (4 * eps) / 4 ** Math.min(rung, 3) },
  };
}

/** Models are built when a question first needs them, and kept. Without `eps` there is one, and nothing is compared. */
export function ladderOf(problem: Problem, method: Method): Ladder {
  const { eps } = method.resolution;
  if (eps === undefined) {
    const only = new Model(problem, method);
    return (question) => question(only, 0);
  }
  const models = [new Model(problem, refine(method, eps, 0))];

  return <Answer>(
    question: (model: Model, rung: number) => Answer,
    distance: (a: Answer, b: Answer, model: Model) => number,
  ): Answer => {
    // A rough table may be wrong even about what it can answer, so one refusal is not yet final.
    const ask = (rung: number): Answer | FarfieldError => {
      const model = (models[rung] ??= new Model(problem, refine(method, eps, rung)));
      return attempt(["INVALID_ARGUMENT", "SINGULAR_MATRIX"], () => question(model, rung));
    };
    let rough = ask(0);
    let least = Infinity;
    for (let rung = 1; rung < RUNGS[problem.box.length - 1]; rung++) {
      const fine = ask(rung);
      if (fine instanceof FarfieldError) {
        if (rough instanceof FarfieldError && rough.code === "INVALID_ARGUMENT" && fine.code === rough.code)
          throw fine;
      } else if (!(rough instanceof FarfieldError)) {
        const difference = distance(rough, fine, models[rung]);
        if (difference <= eps) return fine;
        least = Math.min(least, difference);
      }
      rough = fine;
    }
    if (rough instanceof FarfieldError && least === Infinity) throw rough;
    const reached = least < Infinity ? `agree only to ${least.toExponential(1)}` : "never agree";
    const advice = "use more cells or a narrower box";
    throw new FarfieldError(
      "NOT_CONVERGED",
      `eps = ${eps} was not reached: ever finer tables ${reached}; ${advice}`,
    );
  };
}
