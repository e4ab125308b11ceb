import type { Steps } from "@farfield/core/internal";
import { sparseNorm } from "@farfield/linalg";
import { addScaled, combine, maxNorm, multiplyInto } from "@farfield/linalg/internal";
import type { RefinedSolution } from "./factor.js";
import type { SparseFactored } from "./method.js";
import { sweepVectors } from "./sweeps.js";

/** The residual itself is not computed much better than this. */
const GOOD_ENOUGH = 2 * Number.EPSILON;
/** An exact factor whose refined solution is worse than this has lost its digits to growth. */
export const UNSTABLE = 1e-10;

interface Trial extends RefinedSolution {
  /** Only while another step is worth taking. */
  readonly residual?: Float64Array;
}

/**
 * Solves, and refines each solution in working precision for as long as that halves its backward error
 * (Arioli, Demmel and Duff 1989). A step costs a solve and a product.
 */
export function* refinedSolves(
  factored: SparseFactored,
  rightSides: readonly Float64Array[],
  { transpose, maxRefinements }: { transpose: boolean; maxRefinements: number },
): Steps<RefinedSolution[]> {
  const { matrix } = factored;
  const matrixNorm = sparseNorm(matrix, transpose ? "one" : "infinity");
  const size = (vector: Float64Array): number => maxNorm(vector, matrix.complex);

  function judge(x: Float64Array, b: Float64Array, before?: RefinedSolution): Trial {
    const residual = new Float64Array(b.length);
    multiplyInto(matrix, x, residual, { transpose });
    combine(residual, 1, b, -1);
    // Dividing by ‖A‖ first keeps the denominator from overflowing.
    const backwardError =
      size(residual) === 0 ? 0 : size(residual) / matrixNorm / (size(x) + size(b) / matrixNorm);
    if (before && !(backwardError < before.backwardError)) return { ...before, residual: undefined };
    const refinements = before ? before.refinements + 1 : 0;
    const goesOn =
      refinements < maxRefinements &&
      backwardError > GOOD_ENOUGH &&
      2 * backwardError < (before?.backwardError ?? 4);
    return { x, backwardError, refinements, residual: goesOn ? residual : undefined };
  }

  const first = yield* sweepVectors(factored, rightSides, { inverse: true, transpose, share: 1 });
  const trials = first.map((x, j) => judge(x, rightSides[j]));
  for (;;) {
    const open = [...trials.keys()].filter((j) => trials[j].residual);
    if (open.length === 0)
      return trials.map(({ x, backwardError, refinements }) => ({ x, backwardError, refinements }));
    const residuals = open.map((j) => trials[j].residual as Float64Array);
    const corrected = yield* sweepVectors(factored, residuals, { inverse: true, transpose });
    open.forEach((j, k) => {
      addScaled(corrected[k], 1, trials[j].x);
      trials[j] = judge(corrected[k], rightSides[j], trials[j]);
    });
  }
}
