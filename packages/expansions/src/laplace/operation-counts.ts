import { memoize } from "@farfield/core/internal";
import { rsqrtPolynomial, WAVE_CHUNK } from "@farfield/simd";
import { chunkCount, waveConversions } from "./plane-waves.js";
import { octantTranslations } from "./rotation-translations.js";
import { pairTolerance, ruleFor } from "./tuning.js";

/** The additions and multiplications that the loops do for 1/r, with charges, potentials and gradients. */
export interface OperationCounts {
  readonly pair: number;
  readonly mutualPair: number;
  /** For a point. */
  readonly moments: number;
  readonly values: number;
  /** For a box: to its parent or from it, and to plane waves or from them in each direction. */
  readonly translation: number;
  readonly conversions: readonly number[];
  readonly shift: number;
}

export const operationCounts = memoize(1, (order: number): OperationCounts => {
  const degree = rsqrtPolynomial(pairTolerance(order)).length - 1;
  // The squared distance, its inverse root, and the offset again with the cube of that.
  const geometry = 8 + (4 + 2 * degree) + 5;
  const recurrenceSteps = ((order + 1) * (order + 2)) / 2;
  return {
    pair: geometry + 9,
    mutualPair: geometry + 18,
    moments: recurrenceSteps * (5 + 4),
    values: recurrenceSteps * (5 + 16),
    translation: 2 * octantTranslations(order).toParent[0].entries.length,
    conversions: waveConversions(order, ruleFor(order)).toWaves.map(({ entries }) => 2 * entries.length),
    shift: 8 * WAVE_CHUNK * chunkCount(ruleFor(order)),
  };
});
