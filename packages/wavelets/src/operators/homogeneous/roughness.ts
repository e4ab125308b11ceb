/**
 * As a function of the order, a regularized kernel's coefficients have poles that belong to the wavelet and not to the
 * kernel. The first is at twice the wavelet's Sobolev exponent: 2 for db2, 2.83 for db3, 3.55 for db4 and 4.78 for db6.
 * The error of discretization grows as 1 over the distance from one, so the symbol is compared with the true one.
 */
import { fft } from "@farfield/linalg";
import { gamma } from "@farfield/special";
import type { Wavelet } from "../../filters/wavelet.js";
import { periodize } from "./periodize.js";
import type { HomogeneousStencil } from "./regularization.js";

/** The waves that are compared have from 2 to this many samples a period. */
const PERIOD = 16;

/** Far from a pole, {@link excessGain} stays under about 2. */
export const MOST_EXCESS_GAIN = 5;

/** |Γ(-α) (right (iξ)^α + left (-iξ)^α)| at ξ = 1, in a form that stays finite at the whole orders that have one. */
function trueGain({ order, tails: [{ right, left }] }: HomogeneousStencil): number {
  const angle = (Math.PI * order) / 2;
  const size = Math.hypot((right + left) / Math.sin(angle), (right - left) / Math.cos(angle));
  return (Math.PI / 2 / gamma(1 + order)) * size;
}

/** The largest ratio of the stencil's gain on a wave to the kernel's. The order must be positive. */
export function excessGain(wavelet: Wavelet, stencil: HomogeneousStencil): number {
  const symbol = fft(periodize(stencil, wavelet, PERIOD), { real: true });
  let largest = 0;
  for (let k = 1; k <= PERIOD / 2; k++) {
    const xi = (2 * Math.PI * k) / PERIOD;
    largest = Math.max(largest, Math.hypot(symbol[2 * k], symbol[2 * k + 1]) / xi ** stencil.order);
  }
  return largest / trueGain(stencil);
}
