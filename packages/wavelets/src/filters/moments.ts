import { checkInteger } from "@farfield/core/internal";
import { toOrthogonal, toWavelet, type Wavelet, type WaveletInput } from "./wavelet.js";

/** Powers of the taps' positions overflow not far beyond this. */
const MAX_COUNT = 100;

/**
 * a_n = 2 Σ_i h_i h_{i+n} for 0 ≤ n < L, of an orthogonal wavelet (Beylkin 1992, 3.19). So a_0 = 2, the other even ones
 * vanish, and a_n / 2 is the weight of the samples ±n in interpolating at 0.
 */
export function autocorrelation(wavelet: WaveletInput): Float64Array {
  const bank = toOrthogonal("wavelet", wavelet);
  const { recLo: h, length } = bank;
  const a = new Float64Array(length);
  a[0] = 2;
  for (let n = 1; n < length; n += 2) {
    if (isRational(bank)) {
      const [numerator, denominator] = lagrangeWeight(n, length);
      a[n] = 2 * (Number(numerator) / Number(denominator));
    } else for (let i = 0; i + n < length; i++) a[n] += 2 * h[i] * h[i + n];
  }
  return a;
}

/** The shortest filters for their moments, Daubechies' and the symlets, have a rational autocorrelation. */
export function isRational({ length, vanishingMoments }: Wavelet): boolean {
  return length === 2 * vanishingMoments;
}

/**
 * Their a_n / 2 for an odd n: the weight of node n in interpolating at 0 from ±1, ±3, … ±(L - 1) (Beylkin 1992, 3.51
 * and 3.52). Unlike the sum over taps, it cancels nothing.
 */
export function lagrangeWeight(n: number, length: number): [numerator: bigint, denominator: bigint] {
  let numerator = 1n;
  let denominator = 1n;
  for (let node = 1 - length; node < length; node += 2) {
    if (node === n) continue;
    numerator *= BigInt(node);
    denominator *= BigInt(node - n);
  }
  return [numerator, denominator];
}

/** Σ_k taps_k (first + k)^m / divisor, for m < count. */
function tapMoments(taps: Float64Array, first: number, divisor: number, count: number): Float64Array {
  const moment = (m: number): number =>
    taps.reduce((sum, tap, k) => sum + tap * (first + k) ** m, 0) / divisor;
  return Float64Array.from({ length: count }, (_, m) => moment(m));
}

/** The m-th moment of 2 Σ_k c_k φ(2x - k), from the moments of c and of φ: 2^-m Σ_j C(m, j) c_j φ_{m-j}. */
function refinedMoment(ofTaps: Float64Array, ofScaling: Float64Array, m: number): number {
  let sum = 0;
  let binomial = 1;
  for (let j = 0; j <= m; j++) {
    sum += binomial * ofTaps[j] * ofScaling[m - j];
    binomial = (binomial * (m - j)) / (j + 1);
  }
  return sum / 2 ** m;
}

/** The moments of the function of integral 1 that refinement with these taps reproduces. */
function fixedPointMoments(ofTaps: Float64Array): Float64Array {
  const moments = new Float64Array(ofTaps.length);
  moments[0] = 1;
  for (let m = 1; m < moments.length; m++) moments[m] = refinedMoment(ofTaps, moments, m) / (1 - 2 ** -m);
  return moments;
}

/** ∫ x^m φ(x) dx for m < count, where φ(x) = √2 Σ_k recLo_k φ(2x - k) lives on [0, L - 1]. */
export function scalingMoments(wavelet: WaveletInput, count: number): Float64Array {
  const { recLo } = toWavelet("wavelet", wavelet);
  return fixedPointMoments(tapMoments(recLo, 0, Math.SQRT2, checkInteger("count", count, 1, MAX_COUNT)));
}

/** ∫ x^m ψ(x) dx for m < count, where ψ(x) = √2 Σ_k recHi_k φ(2x - k). */
export function waveletMoments(wavelet: WaveletInput, count: number): Float64Array {
  const { recHi, orthogonal, vanishingMoments } = toWavelet("wavelet", wavelet);
  const ofScaling = scalingMoments(wavelet, count);
  const ofTaps = tapMoments(recHi, 0, Math.SQRT2, count);
  // Rounding would leave ε L^m in place of these zeros.
  if (orthogonal) ofTaps.fill(0, 0, vanishingMoments);
  return ofTaps.map((_, m) => refinedMoment(ofTaps, ofScaling, m));
}

/**
 * ∫ x^m Φ(x) dx for m < count, where Φ(x) = ∫ φ(y) φ(y - x) dy. Those from 1 to 2M - 1 vanish, which is why one point
 * makes a quadrature of order 2M for a convolution's coefficients (Beylkin 1992, section 5).
 */
export function autocorrelationMoments(wavelet: WaveletInput, count: number): Float64Array {
  const { vanishingMoments } = toOrthogonal("wavelet", wavelet);
  const oneSided = tapMoments(autocorrelation(wavelet), 0, 2, checkInteger("count", count, 1, MAX_COUNT));
  const ofTaps = oneSided.map((moment, m) => (m % 2 === 0 && m >= 2 * vanishingMoments ? moment : 0));
  return fixedPointMoments(ofTaps);
}
