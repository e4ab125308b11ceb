import { checkOptions, toFloat64, type Numbers } from "@farfield/core/internal";
import { loops } from "@farfield/simd";
import type { Wavelet } from "../filters/wavelet.js";
import {
  BAND_KEYS,
  checkPlan,
  decomposeChecked,
  levelsOf,
  MULTILEVEL_KEYS,
  recomposeChecked,
  type GivenBands,
  type Multilevel,
  type MultilevelOptions,
  type Plan,
} from "./arguments.js";
import { bandShapesOf, type Pyramid, type Step } from "./pyramid.js";
import { checkShape, shapeOf, type AxisView } from "./shape.js";

export interface UndecimatedDecomposition extends Multilevel {
  readonly undecimated: true;
}

/** An {@link UndecimatedDecomposition}, or bands from elsewhere with the options that made them. */
export interface UndecimatedInput extends MultilevelOptions, GivenBands {}

/** The taps of level j lie 2^(j-1) samples apart, forwards or backwards around the axis. */
function shiftsOf(taps: number, direction: 1 | -1, { length, width }: AxisView, level: number): Int32Array {
  const shifts = new Int32Array(taps);
  for (let i = 0; i < taps; i++)
    shifts[i] = ((length + ((direction * i * 2 ** (level - 1)) % length)) % length) * width;
  return shifts;
}

function scaled(filter: Float64Array): Float64Array {
  return filter.map((tap) => tap / Math.SQRT2);
}

export function undecimatedAnalysis({ decLo, decHi, length }: Wavelet): Step {
  const [low, high] = [scaled(decLo).reverse(), scaled(decHi).reverse()];
  return ({ signal, smooth, detail, view, level }) => {
    const common = {
      from: signal,
      lines: view.lines,
      shifts: shiftsOf(length, -1, view, level),
      accumulate: false,
    };
    loops().sumShifts({ ...common, to: smooth, weights: low });
    loops().sumShifts({ ...common, to: detail, weights: high });
  };
}

export function undecimatedSynthesis({ recLo, recHi, length }: Wavelet): Step {
  const [low, high] = [scaled(recLo), scaled(recHi)];
  return ({ signal, smooth, detail, view, level }) => {
    const common = { to: signal, lines: view.lines, shifts: shiftsOf(length, 1, view, level) };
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
export function imodwt(decomposition: UndecimatedInput): Float64Array {
  checkOptions("the decomposition", decomposition, [...MULTILEVEL_KEYS, ...BAND_KEYS, "undecimated"]);
  const levels = levelsOf(decomposition);
  const { bands, shape = bands.d1 && [bands.d1.length] } = decomposition;
  const plan = checkPlan({ ...decomposition, levels }, checkShape("shape", shape));
  return recomposeChecked(undecimatedPyramid(plan), undecimatedSynthesis(plan.wavelet), decomposition);
}
