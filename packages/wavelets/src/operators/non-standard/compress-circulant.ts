/** The non-standard form of a convolution, whose blocks are all circulant (Beylkin 1992, section 5). */
import type { Wavelet } from "../../filters/wavelet.js";
import { periodicAnalysis } from "../../transforms/periodic.js";
import type { Scale, Telescope } from "./block.js";
import { circulantOf, type Circulant } from "./circulant.js";
import { largestOf } from "../operator.js";
import type { PeriodicBasis } from "../periodic-basis.js";
import { applyStencil } from "../convolutions/stencil.js";

/** Entries under this share of a level's largest are rounding errors. */
const NOISE = 2 * Number.EPSILON;

/** The errors of all blocks add up to at most 1 + 2√levels times that of one. The rest is a margin. */
const BLOCK_SHARE = 1 / 32;

/** Drops what is under the floor, and then the least entries while their sum, a bound on their norm, is in the budget. */
function prune(column: Float64Array, floor: number, budget: number): Circulant {
  const magnitudes = circulantOf(column, floor).weights.map(Math.abs).sort();
  let threshold = floor;
  for (let k = 0, sum = 0; k < magnitudes.length && (sum += magnitudes[k]) <= budget; k++) {
    // Equal entries go or stay together.
    if (magnitudes[k] !== magnitudes[k + 1]) threshold = magnitudes[k];
  }
  return circulantOf(column, threshold);
}

/** The first columns of H T Fᵀ and G T Fᵀ, where F is H or G and has these taps: (5.1), and (5.14) to (5.16). */
function project(wavelet: Wavelet, column: Float64Array, taps: Float64Array): [Float64Array, Float64Array] {
  const [smooth, detail] = [new Float64Array(column.length / 2), new Float64Array(column.length / 2)];
  periodicAnalysis(wavelet, applyStencil({ first: 0, values: taps }, column), smooth, detail);
  return [smooth, detail];
}

/** The first column of the same operator on the next coarser level. */
export function coarsenColumn(wavelet: Wavelet, column: Float64Array): Float64Array {
  return project(wavelet, column, wavelet.recLo)[0];
}

export interface Tolerance {
  /** The error allowed, relative to each level's own norm, so that the coarse levels of a derivative keep their digits. */
  readonly eps: number;
  /** Entries up to this are dropped in any case. */
  readonly threshold?: number;
  /** The norm that goes with each period. The default, the largest entry, is a lower bound. */
  readonly normAt?: (period: number) => number;
}

/** The three blocks that a level's circulant has on the next. */
export function splitColumn(wavelet: Wavelet, column: Float64Array, tolerance: Tolerance): Scale<Circulant> {
  const largest = largestOf(column);
  const floor = Math.max(tolerance.threshold ?? 0, NOISE * largest);
  const budget = BLOCK_SHARE * tolerance.eps * (tolerance.normAt?.(column.length) ?? largest);
  const pruned = (block: Float64Array): Circulant => prune(block, floor, budget);
  const [gamma, alpha] = project(wavelet, column, wavelet.recHi);
  const [, beta] = project(wavelet, column, wavelet.recLo);
  return { alpha: pruned(alpha), beta: pruned(beta), gamma: pruned(gamma) };
}

export function coarsestBlock(column: Float64Array, threshold = 0): Circulant {
  return circulantOf(column, Math.max(threshold, NOISE * largestOf(column)));
}

/** The circulant with this first column, to a relative error of `eps` in the 2-norm. O(NL). */
export function compressCirculant(
  { wavelet, levels }: PeriodicBasis,
  finest: Float64Array,
  tolerance: Tolerance,
): Telescope {
  const scales: Scale[] = [];
  let column = finest;
  for (let level = 1; level <= levels; level++) {
    scales.push(splitColumn(wavelet, column, tolerance));
    column = coarsenColumn(wavelet, column);
  }
  return { scales, coarsest: coarsestBlock(column, tolerance.threshold), eps: tolerance.eps };
}
