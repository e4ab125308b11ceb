import { FarfieldError, type Numbers } from "@farfield/core";
import { toFloat64, type Steps } from "@farfield/core/internal";
import type { ProductRequest, SolverSteps } from "./iteration.js";

/** Runs a solver to its end, answering each request at once. */
export function drive<Result>(
  steps: SolverSteps<Result>,
  answer: (request: ProductRequest) => Numbers,
): Result {
  let step = steps.next();
  while (!step.done) {
    const name = `the ${step.value.kind}'s result`;
    const product = answer(step.value);
    if (product instanceof Promise) {
      // Nobody else holds the promise, so its failure would end the process.
      product.catch(() => undefined);
      throw new FarfieldError(
        "INVALID_ARGUMENT",
        `${name} is a promise; call a solver whose name ends in Async`,
      );
    }
    step = steps.next(toFloat64(name, product));
  }
  return step.value;
}

/** As {@link drive}, for answers that may take time. The signal is heeded between products. */
export async function driveAsync<Result>(
  steps: SolverSteps<Result>,
  answer: (request: ProductRequest) => Numbers | Promise<Numbers>,
  signal?: AbortSignal,
): Promise<Result> {
  let step = steps.next();
  while (!step.done) {
    if (signal?.aborted)
      throw new FarfieldError("CANCELLED", "the solve was cancelled", { cause: signal.reason });
    step = steps.next(toFloat64(`the ${step.value.kind}'s result`, await answer(step.value)));
  }
  return step.value;
}

/** As {@link drive}, for answers that are stages of a job. */
export function* driveInJob<Result>(
  steps: SolverSteps<Result>,
  answer: (request: ProductRequest) => Steps<Float64Array>,
): Steps<Result> {
  let step = steps.next();
  while (!step.done) step = steps.next(yield* answer(step.value));
  return step.value;
}
