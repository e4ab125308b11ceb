import { analyze, factorize, gridExample } from "@farfield/factorization";
import { peakBytes } from "../harness/peak-memory.js";
import type { Measurement } from "../harness/peer.js";
import { timed } from "../harness/statistics.js";

/** The first factorization of a process, from the matrix alone. */
export function firstFactorization({ dim, side }: { dim: number; side: number }): Measurement {
  const { matrix } = gridExample(dim === 2 ? "poisson2d" : "poisson3d", side);
  const { seconds, result: factor } = timed(() => factorize(matrix));
  const peak = peakBytes();
  const { backwardError } = factor.solveSystem({
    b: new Float64Array(matrix.rows).fill(1),
    maxRefinements: 0,
  });
  const measures = { entries: factor.factorEntries, flops: analyze(matrix).flops, backwardError };
  return { seconds, peakBytes: peak, measures };
}
