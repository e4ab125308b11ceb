import { checkOptions, checkShape, toFloat64, type Numbers } from "@farfield/core/internal";
import { toWavelet, type Wavelet } from "../filters/wavelet.js";
import {
  BAND_KEYS,
  checkMode,
  checkPlan,
  decomposeChecked,
  DEFAULT_WAVELET,
  levelsOf,
  type GivenBands,
  MULTILEVEL_KEYS,
  recomposeChecked,
  refuseOptions,
  type Multilevel,
  type MultilevelOptions,
  type Plan,
} from "./arguments.js";
import { analysis, analysisAdjoint, bandLength, synthesis, synthesisAdjoint } from "./decimated-steps.js";
import type { BoundaryMode } from "./extension.js";
import { bandShapesOf, type Pyramid, type Step } from "./pyramid.js";
import { checkAxes, shapeOf, type Shape } from "./shape.js";

export interface TransformOptions extends MultilevelOptions {
  /** "symmetric" by default. */
  readonly mode?: BoundaryMode;
}

export interface WavedecOptions extends TransformOptions {
  /** An earlier result of the same sizes, whose arrays are overwritten. Fresh ones cost more than the arithmetic. */
  readonly into?: Pick<Multilevel, "bands">;
}

export interface Decomposition extends Multilevel {
  readonly mode: BoundaryMode;
}

/** A {@link Decomposition}, or bands from elsewhere with the options that made them. */
export interface DecompositionInput extends TransformOptions, GivenBands {
  /** An array to overwrite with the signal. */
  readonly into?: Float64Array;
}

type StepMaker = (wavelet: Wavelet, mode: BoundaryMode) => Step;

const KEYS = [...MULTILEVEL_KEYS, "mode", "into"];

export function decimatedPyramid({ wavelet, facts }: Plan, mode: BoundaryMode): Pyramid {
  const { axes, levels } = facts;
  const shapes = [facts.shape];
  for (let level = 0; level < levels; level++) {
    shapes.push(
      shapes[level].map((n, axis) => (axes.includes(axis) ? bandLength(n, wavelet.length, mode) : n)),
    );
  }
  return { axes, shapes, taps: wavelet.length };
}

/** The shape of even lengths whose bands at level 1 have this shape. An odd length gives the bands of the next. */
export function evenShapeOf(finest: Shape, options: TransformOptions): Shape {
  const taps = toWavelet("wavelet", options.wavelet ?? DEFAULT_WAVELET).length;
  const spare = checkMode(options.mode) === "periodization" ? 0 : taps - 2;
  const axes = checkAxes(options.axes, finest);
  return finest.map((count, axis) => (axes.includes(axis) ? Math.max(2, 2 * count - spare) : count));
}

function signalShapeOf(input: DecompositionInput): Shape {
  const { shape, bands } = input;
  if (shape !== undefined || !("d1" in bands)) return checkShape("shape", shape);
  return evenShapeOf([toFloat64("bands.d1", bands.d1).length], input);
}

function towardsBands(makeStep: StepMaker, signal: Numbers, options: WavedecOptions): Decomposition {
  checkOptions("options", options, KEYS);
  const values = toFloat64("signal", signal);
  const plan = checkPlan(options, shapeOf("signal", values, options.shape));
  const mode = checkMode(options.mode);
  const pyramid = decimatedPyramid(plan, mode);
  const bands = decomposeChecked(pyramid, makeStep(plan.wavelet, mode), values, options.into);
  return { ...plan.facts, mode, bands, bandShapes: bandShapesOf(pyramid) };
}

function towardsSignal(makeStep: StepMaker, input: DecompositionInput): Float64Array {
  checkOptions("the decomposition", input, [...KEYS, ...BAND_KEYS]);
  const levels = levelsOf(input);
  const plan = checkPlan({ ...input, levels }, signalShapeOf(input));
  const mode = checkMode(input.mode);
  return recomposeChecked(decimatedPyramid(plan, mode), makeStep(plan.wavelet, mode), input, input.into);
}

/**
 * The discrete wavelet transform in one to three dimensions, with the coefficients of PyWavelets' `wavedec` and
 * `wavedecn`. Along an axis, a level is a_k = Σ_i decLo_i x_{2k+1-i}, and d_k likewise with `decHi`; under
 * periodization, L/2 takes the place of 1. It costs O(NL) for N samples and L taps.
 */
export function wavedec(signal: Numbers, options: WavedecOptions = {}): Decomposition {
  return towardsBands(analysis, signal, options);
}

/** The inverse of {@link wavedec}, in the signal's own shape. With no `shape`, that is one axis of even length. */
export function waverec(decomposition: DecompositionInput): Float64Array;
export function waverec(decomposition: DecompositionInput, second?: unknown): Float64Array {
  refuseOptions(second);
  return towardsSignal(synthesis, decomposition);
}

/** The transpose of {@link wavedec}. It differs from the inverse at the boundaries, and for biorthogonal wavelets. */
export function wavedecAdjoint(decomposition: DecompositionInput): Float64Array;
export function wavedecAdjoint(decomposition: DecompositionInput, second?: unknown): Float64Array {
  refuseOptions(second);
  return towardsSignal(analysisAdjoint, decomposition);
}

/** The transpose of {@link waverec}. */
export function waverecAdjoint(signal: Numbers, options: WavedecOptions = {}): Decomposition {
  return towardsBands(synthesisAdjoint, signal, options);
}
