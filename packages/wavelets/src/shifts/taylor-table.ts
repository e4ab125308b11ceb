import { checkInteger, checkOptions, type Numbers } from "@farfield/core/internal";
import { toOrthogonal, type WaveletInput } from "../filters/wavelet.js";
import type { Stencil } from "../operators/convolutions/stencil.js";
import { autocorrelationValues, checkDifferentiable } from "./autocorrelation-values.js";
import { applyToSignal, checkShift } from "./fractional.js";

export interface ShiftTableOptions {
  /** The table holds the shifts j / 2^bits; 6 by default. */
  readonly bits?: number;
  /** The degree of the Taylor polynomial about each; 2 by default, for which the wavelet needs 3 vanishing moments. */
  readonly order?: number;
}

export interface ShiftTable {
  /** Nearly `shiftStencil(wavelet, by)`, in O(order L). */
  at(by: number): Stencil;
  /** Nearly `shift(signal, by, { wavelet })`. */
  apply(signal: Numbers, by: number): Float64Array;
}

const MOST_BITS = 16;

/**
 * Prepares for many different shifts (Candela 1991, Algorithm 3): r(λ) = Σ_l (μ - λ)^l / l! r⁽ˡ⁾(μ), where μ is the
 * nearest shift in the table. For the frequency ω, in radians a sample, that adds an error of about
 * (ω / 2^(bits+1))^(order+1) / (order + 1)!.
 */
export function shiftTable(wavelet: WaveletInput, options: ShiftTableOptions = {}): ShiftTable {
  checkOptions("options", options, ["bits", "order"]);
  const bank = toOrthogonal("wavelet", wavelet);
  const count = 2 ** checkInteger("bits", options.bits ?? 6, 0, MOST_BITS);
  const order = checkInteger("order", options.order ?? 2, 0);
  checkDifferentiable("order", bank, order);
  const taps = 2 * bank.length - 2;
  const derivatives = Array.from({ length: order + 1 }, (_, l) => {
    const valuesAt = autocorrelationValues(bank, l);
    const rows = new Float64Array(count * taps);
    for (let j = 0; j < count; j++) rows.set(valuesAt(j / count), j * taps);
    return rows;
  });

  function at(by: number): Stencil {
    const whole = Math.floor(checkShift(by));
    const nearest = Math.round((by - whole) * count);
    const distance = nearest / count - (by - whole);
    const row = (nearest % count) * taps;
    const values = new Float64Array(taps);
    for (let l = order; l >= 0; l--) {
      const [rows, factor] = [derivatives[l], distance / (l + 1)];
      for (let k = 0; k < taps; k++) values[k] = rows[row + k] + factor * values[k];
    }
    return { first: whole + Math.floor(nearest / count) + 2 - bank.length, values };
  }
  return { at, apply: (signal, by) => applyToSignal(at(by), signal) };
}
