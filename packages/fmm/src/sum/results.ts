import type { Steps } from "@farfield/core/internal";
import { MAX_VECTORS } from "@farfield/simd";
import { createFields, fillFields } from "./fields.js";
import type { SumResult } from "./options.js";
import type { Prepared } from "./prepare.js";
import type { Problem } from "./problem.js";
import { layOut, type Vector } from "./strengths.js";

/** Evaluates the vectors, as many at a time as the loops take, into arrays for the caller. */
export function* evaluateAll(
  problem: Problem,
  prepared: Prepared,
  vectors: readonly Vector[],
): Steps<SumResult[]> {
  const { widths } = problem;
  const { count } = problem.targets ?? problem.sources;
  const results: SumResult[] = [];
  // In a cell, each vector has its own net charge, which may ask for its own plan.
  const atOnce = problem.domain ? 1 : MAX_VECTORS;

  for (let done = 0; done < vectors.length; done += atOnce) {
    const batch = vectors.slice(done, done + atOnce);
    const outputs = batch.map(() => createFields(widths, count));
    const write = (first: number, rows: Float64Array): void => fillFields(widths, outputs, first, rows);
    const share = (prepared.shareLeft * batch.length) / vectors.length;
    const settings = yield* prepared.evaluate({ ...layOut(batch, problem), write, share });
    results.push(...outputs.map((fields) => ({ ...fields, settings })));
  }
  return results;
}
