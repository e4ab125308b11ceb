import type { Steps } from "@farfield/core/internal";
import { adviseHugePages, loops, MAX_VECTORS } from "@farfield/simd";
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
  const { fieldWidth } = problem;
  const { count } = problem.targets ?? problem.sources;
  const widths = [0, 1, 2].map((derivatives) => problem.widths.fields[derivatives] ?? 0);
  const results: SumResult[] = [];
  // In a cell, each vector has its own net charge, which may ask for its own plan.
  const atOnce = problem.domain ? 1 : MAX_VECTORS;

  for (let done = 0; done < vectors.length; done += atOnce) {
    const batch = vectors.slice(done, done + atOnce);
    const outputs = batch.map(() => widths.map((width) => adviseHugePages(new Float64Array(count * width))));
    function write(first: number, rows: Float64Array): void {
      const fromStride = batch.length * fieldWidth;
      let column = 0;
      outputs.flat().forEach((output, k) => {
        const width = widths[k % widths.length];
        if (width === 0) return;
        const [from, to] = [rows.subarray(column), output.subarray(first * width)];
        loops().copyColumns({ from, fromStride, to, toStride: width, width, rows: rows.length / fromStride });
        column += width;
      });
    }
    const share = (prepared.shareLeft * batch.length) / vectors.length;
    const settings = yield* prepared.evaluate({ ...layOut(batch, problem), write, share });
    results.push(
      ...outputs.map(([potential, gradient, hessian]) => ({ potential, gradient, hessian, settings })),
    );
  }
  return results;
}
