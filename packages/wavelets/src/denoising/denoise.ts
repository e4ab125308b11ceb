import {
  checkChoice,
  checkFinite,
  checkFlag,
  checkNumber,
  checkOptions,
  invalidArgument,
  toFloat64,
  type Numbers,
} from "@farfield/core/internal";
import {
  checkMode,
  checkPlan,
  decomposeChecked,
  MULTILEVEL_KEYS,
  recomposeChecked,
  type Plan,
} from "../transforms/arguments.js";
import { analysis, synthesis } from "../transforms/decimated-steps.js";
import { decimatedPyramid, type TransformOptions } from "../transforms/decimated.js";
import { bandsOf, type Band, type Pyramid, type Step } from "../transforms/pyramid.js";
import { mapSlices, shapeOf } from "../transforms/shape.js";
import { undecimatedAnalysis, undecimatedPyramid, undecimatedSynthesis } from "../transforms/undecimated.js";
import { ESTIMATORS, type ThresholdEstimator } from "./estimators.js";
import { noiseGain, robustDeviation } from "./noise.js";
import { checkRule, shrinkInPlace, type ThresholdRule } from "./threshold.js";

export interface DenoiseOptions extends TransformOptions {
  /** "soft" by default. */
  readonly rule?: ThresholdRule;
  /**
   * How each band's threshold is chosen, or one threshold in the signal's units. The default is "bayes" for the soft
   * rule, which "sure" is also made for, and "universal" for the others.
   */
  readonly threshold?: ThresholdEstimator | number;
  /** The noise's standard deviation. By default it is estimated from the finest details. */
  readonly sigma?: number;
  /** Averages over all shifts (Coifman and Donoho 1995), which rings less at jumps. The signal is taken as periodic. */
  readonly undecimated?: boolean;
}

export interface Denoised {
  readonly signal: Float64Array;
  /** The noise's deviation: one number, or one for each separate signal if some axes are not transformed. */
  readonly sigmas: number[];
}

interface Transform {
  readonly pyramid: Pyramid;
  readonly split: Step;
  readonly merge: Step;
  /** The deviation in a band of white noise of deviation 1. */
  readonly gainOf: (band: Band) => number;
}

interface Shrinkage {
  readonly rule: ThresholdRule;
  readonly threshold: ThresholdEstimator | number;
  readonly sigma: number | undefined;
}

const KEYS = [...MULTILEVEL_KEYS, "mode", "rule", "threshold", "sigma", "undecimated"];

function transformOf(plan: Plan, options: DenoiseOptions): Transform {
  const { wavelet } = plan;
  if (!checkFlag("undecimated", options.undecimated)) {
    const mode = checkMode(options.mode);
    const [split, merge] = [analysis(wavelet, mode), synthesis(wavelet, mode)];
    return {
      pyramid: decimatedPyramid(plan, mode),
      split,
      merge,
      gainOf: (band) => noiseGain(wavelet, band),
    };
  }
  if (options.mode !== undefined && options.mode !== "periodic" && options.mode !== "periodization") {
    throw invalidArgument(
      "mode",
      options.mode,
      'none, or "periodic", since the undecimated transform is periodic',
    );
  }
  return {
    pyramid: undecimatedPyramid(plan),
    split: undecimatedAnalysis(wavelet),
    merge: undecimatedSynthesis(wavelet),
    gainOf: (band) => noiseGain(wavelet, band) / Math.SQRT2 ** (band.level * band.key.length),
  };
}

function checkShrinkage(options: DenoiseOptions): Shrinkage {
  const rule = checkRule(options.rule);
  const { threshold = rule === "soft" ? "bayes" : "universal", sigma } = options;
  if (typeof threshold === "number") checkNumber("threshold", threshold, 0);
  else checkChoice("threshold", threshold, Object.keys(ESTIMATORS));
  return { rule, threshold, sigma: sigma === undefined ? sigma : checkNumber("sigma", sigma, 0) };
}

function denoiseOne(noisy: Float64Array, transform: Transform, shrinkage: Shrinkage): [Float64Array, number] {
  const { pyramid, split, merge, gainOf } = transform;
  const { rule, threshold } = shrinkage;
  const bands = decomposeChecked(pyramid, split, noisy);
  const details = bandsOf(pyramid).slice(1);
  const finest = details[details.length - 1];
  const sigma = shrinkage.sigma ?? robustDeviation(bands[finest.name]) / gainOf(finest);
  for (const band of details) {
    const [values, gain] = [bands[band.name], gainOf(band)];
    const noise = gain * sigma;
    if (typeof threshold === "number") shrinkInPlace(values, gain * threshold, rule);
    else if (sigma > 0)
      shrinkInPlace(values, noise * ESTIMATORS[threshold](values, noise, noisy.length), rule);
  }
  return [recomposeChecked(pyramid, merge, { bands }), sigma];
}

/**
 * Removes white noise by shrinking the details of a transform (Donoho and Johnstone 1994). Along axes that are not
 * transformed lie separate signals, each with its own noise.
 */
export function denoise(signal: Numbers, options: DenoiseOptions = {}): Denoised {
  checkOptions("options", options, KEYS);
  const values = toFloat64("signal", signal);
  const { wavelet, facts } = checkPlan(options, shapeOf("signal", values, options.shape));
  const { shape, axes } = facts;
  const ofOne = { ...facts, shape: axes.map((axis) => shape[axis]), axes: [...axes.keys()] };
  const transform = transformOf({ wavelet, facts: ofOne }, options);
  const shrinkage = checkShrinkage(options);
  checkFinite("signal", values);
  const sigmas: number[] = [];
  const denoised = mapSlices(values, shape, axes, (slice) => {
    const [clean, deviation] = denoiseOne(slice, transform, shrinkage);
    sigmas.push(deviation);
    return clean;
  });
  return { signal: denoised, sigmas };
}
