import type { Steps } from "@farfield/core/internal";
import { MAX_VECTORS } from "@farfield/simd";
import type { SumResult } from "./options.js";
import type { Prepared } from "./prepare.js";
import { widthsOf, type Problem } from "./problem.js";
import { layOut, type Vector } from "./strengths.js";

/** Copies `width` numbers of each row of `from`, starting at `column`, to the consecutive rows of `to`. */
function copyColumns(
  from: Float64Array,
  stride: number,
  column: number,
  to: Float64Array,
  width: number,
): void {
  for (let row = column, at = 0; row < from.length; row += stride) {
    for (let k = 0; k < width; k++) to[at++] = from[row + k];
  }
}

/** Evaluates the vectors, as many at a time as the loops take, into arrays for the caller. */
export function* evaluateAll(
  problem: Problem,
  prepared: Prepared,
  vectors: readonly Vector[],
): Steps<SumResult[]> {
  const { fieldWidth } = problem;
  const { count } = problem.targets ?? problem.sources;
  const widths = [0, 1, 2].map((derivatives) => widthsOf(fieldWidth)[derivatives] ?? 0);
  const results: SumResult[] = [];

  for (let done = 0; done < vectors.length; done += MAX_VECTORS) {
    const batch = vectors.slice(done, done + MAX_VECTORS);
    const outputs = batch.map(() => widths.map((width) => new Float64Array(count * width)));
    function write(first: number, rows: Float64Array): void {
      let column = 0;
      outputs.flat().forEach((output, k) => {
        const width = widths[k % widths.length];
        if (width > 0)
          copyColumns(rows, batch.length * fieldWidth, column, output.subarray(first * width), width);
        column += width;
      });
    }
    const share = (prepared.shareLeft * batch.length) / vectors.length;
    const settings = yield* prepared.evaluate({ ...layOut(batch, fieldWidth), write, share });
    results.push(
      ...outputs.map(([potential, gradient, hessian]) => ({ potential, gradient, hessian, settings })),
    );
  }
  return results;
}
