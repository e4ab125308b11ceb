/** One periodic level in the alignment of the literature on operators. Nothing is checked, and nothing may overlap. */
import type { Wavelet } from "../filters/wavelet.js";
import { analysisFilters, mergeStep, splitStep, synthesisFilters } from "./decimated-steps.js";

/** smooth_k = Σ_i h_i x_{2k+i}, and detail_k likewise with g, where x has an even period. */
export function periodicAnalysis(
  wavelet: Wavelet,
  x: Float64Array,
  smooth: Float64Array,
  detail: Float64Array,
): void {
  const split = splitStep(analysisFilters(wavelet, 0), "periodic");
  split({ signal: x, smooth, detail, view: { lines: 1, length: x.length, width: 1 }, level: 1 });
}

/** The inverse of {@link periodicAnalysis}. It overwrites x. */
export function periodicSynthesis(
  wavelet: Wavelet,
  smooth: Float64Array,
  detail: Float64Array,
  x: Float64Array,
): void {
  const merge = mergeStep(synthesisFilters(wavelet, 0), "periodic");
  merge({ signal: x, smooth, detail, view: { lines: 1, length: x.length, width: 1 }, level: 1 });
}
