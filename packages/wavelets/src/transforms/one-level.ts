import { checkInteger, checkOptions, type Numbers } from "@farfield/core/internal";
import type { WaveletInput } from "../filters/wavelet.js";
import { refuseOptions } from "./arguments.js";
import { wavedec, waverec, type TransformOptions } from "./decimated.js";
import type { BoundaryMode } from "./extension.js";

export type DwtOptions = Pick<TransformOptions, "wavelet" | "mode">;

export interface Dwt {
  readonly approximation: Float64Array;
  readonly detail: Float64Array;
  readonly wavelet: WaveletInput;
  readonly mode: BoundaryMode;
  /** That of the signal. */
  readonly length: number;
}

/** A {@link Dwt}, or coefficients from elsewhere. With no `length`, the signal's is taken to be even. */
export interface DwtInput extends DwtOptions {
  readonly approximation: Numbers;
  readonly detail: Numbers;
  readonly length?: number;
}

/** One level of {@link wavedec}, for a signal with one axis. */
export function dwt(signal: Numbers, options: DwtOptions = {}): Dwt {
  checkOptions("options", options, ["wavelet", "mode"]);
  const { bands, wavelet, mode, shape } = wavedec(signal, { ...options, levels: 1 });
  return { approximation: bands.a1, detail: bands.d1, wavelet, mode, length: shape[0] };
}

/** The inverse of {@link dwt}. */
export function idwt(coefficients: DwtInput): Float64Array;
export function idwt(coefficients: DwtInput, second?: unknown): Float64Array {
  refuseOptions(second);
  checkOptions("the coefficients", coefficients, ["approximation", "detail", "wavelet", "mode", "length"]);
  const { approximation, detail, length, ...options } = coefficients;
  const shape = length === undefined ? undefined : [checkInteger("length", length, 1)];
  return waverec({ ...options, shape, bands: { a1: approximation, d1: detail } });
}
