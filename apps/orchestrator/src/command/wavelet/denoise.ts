import type { Signal } from "@farfield/formats/signals";
import { toNumber } from "@farfield/formats/text";
import { denoise, modwt, wavedec, type DenoiseOptions } from "@farfield/wavelets";
import { checkPlan, DEFAULT_MODE, DEFAULT_WAVELET } from "@farfield/wavelets/internal";
import { rounded } from "../../words.js";
import { modeOf, type Action } from "./action.js";
import type { WaveletFlags } from "./program.js";
import { axesOf, findColumns, loadSignal, pickColumns, replaceColumns } from "./signal.js";

/** What heads a first column that says where the samples lie. pandas and R leave it blank. */
const abscissaName = /^(?:t|time|timestamp|seconds|index|sample|unnamed: 0|)(?:[\s_]*[([/].*|_[mun]?s)?$/i;

/** The places of the columns to denoise, if those are not all. */
function chosenColumns(signal: Signal, flags: WaveletFlags): number[] | undefined {
  if (flags.columns) return findColumns(signal, flags.columns);
  const { columns = [] } = signal;
  return columns.length > 1 && abscissaName.test(columns[0]) ? [...columns.keys()].slice(1) : undefined;
}

function thresholdOf(text: string | undefined): DenoiseOptions["threshold"] {
  const value = toNumber(text ?? "");
  return Number.isNaN(value) ? (text as DenoiseOptions["threshold"]) : value;
}

function describeNoise(sigmas: readonly number[], columns: readonly string[] | undefined): string {
  if (sigmas.length > 6) {
    const sorted = sigmas.toSorted((a, b) => a - b);
    return `${rounded(sorted[0], 3)} to ${rounded(sorted[sorted.length - 1], 3)}`;
  }
  const named = columns?.length === sigmas.length;
  return sigmas.map((sigma, k) => `${rounded(sigma, 3)}${named ? ` in ${columns[k]}` : ""}`).join(", ");
}

/** Columns that are not denoised are copied. */
export const denoiseFile: Action<Signal> = async (path, flags, stopwatch) => {
  const { wavelet = DEFAULT_WAVELET, levels, mode, rule, sigma, undecimated } = flags;
  const modeName = modeOf(flags) ?? DEFAULT_MODE;
  const whole = await loadSignal(path, flags);
  const places = chosenColumns(whole, flags);
  const noisy = places ? pickColumns(whole, places) : whole;
  const { facts } = checkPlan({ wavelet, levels, axes: axesOf(noisy, flags) }, noisy.shape);
  const settings = { ...facts, mode, rule, sigma, undecimated, threshold: thresholdOf(flags.threshold) };
  const { signal, sigmas } = stopwatch.during("compute", () => denoise(noisy.values, settings));
  return {
    ...facts,
    wavelet,
    mode: modeName,
    result: places ? replaceColumns(whole, places, signal) : { ...whole, values: signal },
    views: {
      usual: "signal",
      signal: { ...noisy, values: signal },
      noisy,
      bands: () => (undecimated ? modwt(signal, facts) : wavedec(signal, { ...facts, mode })),
    },
    facts: { sigmas },
    summary: { Noise: `standard deviation ${describeNoise(sigmas, noisy.columns)}` },
  };
};
