import { checkInteger, checkOptions, invalidArgument } from "@farfield/core/internal";
import { toWavelet, type Wavelet, type WaveletInput } from "./wavelet.js";

export interface WaveletValues {
  /** The points k / 2^level of [0, L - 1]. */
  readonly x: Float64Array;
  /** The scaling function and the wavelet there. At a jump they take the value on its right. */
  readonly phi: Float64Array;
  readonly psi: Float64Array;
}

const MAX_LEVEL = 18;
const MOST_ITERATIONS = 2000;
const DIVERGED = 1e6;

/** √2 Σ_k taps_k φ(2x - k), from φ at `unit` points to each integer, at as many or at twice as many. */
function refine(taps: Float64Array, phi: Float64Array, unit: number, growth: 1 | 2): Float64Array {
  const refined = new Float64Array(growth * (phi.length - 1) + 1);
  for (let i = 0; i < refined.length; i++) {
    for (let k = 0; k < taps.length; k++) {
      const place = (2 * i) / growth - k * unit;
      if (place >= 0 && place < phi.length) refined[i] += Math.SQRT2 * taps[k] * phi[place];
    }
  }
  return refined;
}

/** φ at the integers is the eigenvector of the refinement equation that sums to 1. Power iteration finds it. */
function integerValues({ name, recLo, length }: Wavelet): Float64Array {
  let phi = new Float64Array(length);
  phi[recLo.findIndex((tap) => tap !== 0)] = 1;
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const old = phi;
    const next = refine(recLo, old, 1, 1);
    const total = next.reduce((sum, value) => sum + value);
    phi = next.map((value) => value / total);
    if (phi.some((value) => Math.abs(value) > DIVERGED)) break;
    if (phi.every((value, i) => Math.abs(value - old[i]) <= 4 * Number.EPSILON)) return phi;
  }
  throw invalidArgument(
    "wavelet",
    name,
    "one whose scaling function is bounded, and so has values at points",
  );
}

/**
 * The scaling function φ(x) = √2 Σ_k recLo_k φ(2x - k) and the wavelet ψ(x) = √2 Σ_k recHi_k φ(2x - k) at dyadic
 * points, exact but for rounding (Daubechies and Lagarias 1991). The default level is 8. The duals of a "bior" wavelet
 * are, reversed, those of its "rbio" namesake.
 */
export function wavefun(wavelet: WaveletInput, options: { readonly level?: number } = {}): WaveletValues {
  checkOptions("options", options, ["level"]);
  const filters = toWavelet("wavelet", wavelet);
  const level = checkInteger("level", options.level ?? 8, 0, MAX_LEVEL);
  let phi = integerValues(filters);
  for (let unit = 1; unit < 2 ** level; unit *= 2) phi = refine(filters.recLo, phi, unit, 2);
  const psi = refine(filters.recHi, phi, 2 ** level, 1);
  return { x: phi.map((_, i) => i / 2 ** level), phi, psi };
}
