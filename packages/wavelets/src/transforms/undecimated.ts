import { checkOptions, checkShape, toFloat64, wrap, type Numbers } from "@farfield/core/internal";
import { loops } from "@farfield/simd";
import type { Wavelet } from "../filters/wavelet.js";
import {
  BAND_KEYS,
  checkPlan,
  decomposeChecked,
  levelsOf,
  MULTILEVEL_KEYS,
  recomposeChecked,
  refuseOptions,
  type GivenBands,
  type Multilevel,
  type MultilevelOptions,
  type Plan,
} from "./arguments.js";
import { analysisFilters, type AlignedFilters } from "./decimated-steps.js";
import { bandShapesOf, type Pyramid, type Split, type Step } from "./pyramid.js";
import { shapeOf } from "./shape.js";

export interface UndecimatedDecomposition extends Multilevel {
  readonly undecimated: true;
}

/** An {@link UndecimatedDecomposition}, or bands from elsewhere with the options that made them. */
export interface UndecimatedInput extends MultilevelOptions, GivenBands {}

/** The taps of level j lie 2^(j-1) samples apart, forwards or backwards around the axis. Tap `offset` stays put. */
function shiftsOf(taps: number, direction: 1 | -1, { view, level }: Split, offset = 0): Int32Array {
  const { length, width } = view;
  const stride = direction * 2 ** (level - 1);
  return new Int32Array(taps).map((_, i) => wrap((i - offset) * stride, length) * width);
}

function scaled(filter: Float64Array): Float64Array {
  return filter.map((tap) => tap / Math.SQRT2);
}

/** smooth_t = Σ_i low_i signal_{t ± 2^(j-1) (i - offset)} at level j, and detail_t likewise. */
export function dilatedSplit({ low, high, offset }: AlignedFilters, direction: 1 | -1): Step {
  return (split) => {
    const shifts = shiftsOf(low.length, direction, split, offset);
    const common = { from: split.signal, lines: split.view.lines, shifts, accumulate: false };
    loops().sumShifts({ ...common, to: split.smooth, weights: low });
    loops().sumShifts({ ...common, to: split.detail, weights: high });
  };
}

export function undecimatedAnalysis(wavelet: Wavelet): Step {
  const { low, high } = analysisFilters(wavelet, 0);
  return dilatedSplit({ low: scaled(low), high: scaled(high), offset: 0 }, -1);
}

export function undecimatedSynthesis({ recLo, recHi, length }: Wavelet): Step {
  const [low, high] = [scaled(recLo), scaled(recHi)];
  return (split) => {
    const { signal, smooth, detail, view } = split;
    const common = { to: signal, lines: view.lines, shifts: shiftsOf(length, 1, split) };
    loops().sumShifts({ ...common, from: smooth, weights: low, accumulate: false });
    loops().sumShifts({ ...common, from: detail, weights: high, accumulate: true });
  };
}

export function undecimatedPyramid({ facts: { axes, levels, shape } }: Plan): Pyramid {
  return { axes, shapes: new Array<typeof shape>(levels + 1).fill(shape) };
}

/**
 * The undecimated, or maximal overlap, transform of a periodic signal of any length (Percival and Walden 2000). Level j
 * is a_t ← Σ_i h_i a_{t - 2^(j-1) i} / √2, and d_t likewise with g. Every band has the signal's shape and shifts with
 * it, and an orthogonal wavelet keeps the sum of squares. A level costs O(NL).
 */
export function modwt(signal: Numbers, options: MultilevelOptions = {}): UndecimatedDecomposition {
  checkOptions("options", options, MULTILEVEL_KEYS);
  const values = toFloat64("signal", signal);
  const plan = checkPlan(options, shapeOf("signal", values, options.shape));
  const pyramid = undecimatedPyramid(plan);
  const bands = decomposeChecked(pyramid, undecimatedAnalysis(plan.wavelet), values);
  return { ...plan.facts, undecimated: true, bands, bandShapes: bandShapesOf(pyramid) };
}

/** The inverse of {@link modwt}. For an orthogonal wavelet it is also the transpose. */
export function imodwt(decomposition: UndecimatedInput): Float64Array;
export function imodwt(decomposition: UndecimatedInput, second?: unknown): Float64Array {
  refuseOptions(second);
  checkOptions("the decomposition", decomposition, [...MULTILEVEL_KEYS, ...BAND_KEYS, "undecimated"]);
  const levels = levelsOf(decomposition);
  const { bands, shape = bands.d1 && [bands.d1.length] } = decomposition;
  const plan = checkPlan({ ...decomposition, levels }, checkShape("shape", shape));
  return recomposeChecked(undecimatedPyramid(plan), undecimatedSynthesis(plan.wavelet), decomposition);
}
