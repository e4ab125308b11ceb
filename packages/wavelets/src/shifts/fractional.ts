/** Shifts by any real number of samples, and shifted derivatives (Candela 1991). */
import {
  checkFinite,
  checkInteger,
  checkNumber,
  checkOptions,
  toFloat64,
  type Numbers,
} from "@farfield/core/internal";
import { toOrthogonal, type WaveletInput } from "../filters/wavelet.js";
import { derivativeStencil } from "../operators/homogeneous/derivative-stencil.js";
import { applyStencil, type Stencil } from "../operators/convolutions/stencil.js";
import { DEFAULT_WAVELET } from "../transforms/arguments.js";
import { shapeOf } from "../transforms/shape.js";
import { autocorrelationValues, checkDifferentiable } from "./autocorrelation-values.js";

export interface ShiftOptions {
  /** An orthogonal one; "db4" by default. */
  readonly wavelet?: WaveletInput;
  /**
   * The order of the derivative that is shifted, on a unit grid; 0 by default. Between samples, db2 has 1, db3 has 2, db4
   * has 3, db5 and db6 have 4, and db10 has 6.
   */
  readonly derivative?: number;
}

/** A stencil's indices stay exact integers well beyond this. */
export const MOST_SHIFT = 1e15;

export function checkShift(by: unknown): number {
  return checkNumber("the shift", by, -MOST_SHIFT, MOST_SHIFT);
}

/** Applies a stencil to a caller's periodic signal. */
export function applyToSignal(stencil: Stencil, signal: Numbers): Float64Array {
  const values = toFloat64("signal", signal);
  shapeOf("signal", values, undefined);
  checkFinite("signal", values);
  return applyStencil(stencil, values);
}

/**
 * The stencil r_k = ∫ φ⁽ˡ⁾(x - λ) φ(x - k) dx, which takes the coefficients of f to those of f⁽ˡ⁾(x - λ). It is exact
 * for polynomials of degree under 2M. Every double is dyadic, and each binary digit of λ's fraction costs O(L²).
 */
export function shiftStencil(
  wavelet: WaveletInput,
  by: number,
  options: Pick<ShiftOptions, "derivative"> = {},
): Stencil {
  checkOptions("options", options, ["derivative"]);
  const bank = toOrthogonal("wavelet", wavelet);
  const order = checkInteger("derivative", options.derivative ?? 0, 0);
  const whole = Math.floor(checkShift(by));
  // A tiny negative shift leaves a fraction that rounds to 1.
  const fraction = (by - whole) % 1;
  if (fraction === 0) {
    const { first, values } = derivativeStencil(bank, order);
    return { first: first + Math.round(by), values };
  }
  checkDifferentiable("derivative", bank, order);
  return { first: whole + 2 - bank.length, values: autocorrelationValues(bank, order)(fraction) };
}

/** Delays a periodic signal by any real number of samples, with {@link shiftStencil}. O(NL). */
export function shift(signal: Numbers, by: number, options: ShiftOptions = {}): Float64Array {
  checkOptions("options", options, ["wavelet", "derivative"]);
  const { wavelet = DEFAULT_WAVELET, derivative } = options;
  return applyToSignal(shiftStencil(wavelet, by, { derivative }), signal);
}
