import type { Wavelet } from "../filters/wavelet.js";

/** smooth_k = Σ_i h_i x_{2k+i}, and detail_k likewise with g, where x has an even period. */
export function periodicAnalysis(
  wavelet: Wavelet,
  x: Float64Array,
  smooth: Float64Array,
  detail: Float64Array,
): void {
  const { decLo, decHi, length } = wavelet;
  for (let k = 0; k < x.length / 2; k++) {
    smooth[k] = detail[k] = 0;
    for (let i = 0; i < length; i++) {
      smooth[k] += decLo[length - 1 - i] * x[(2 * k + i) % x.length];
      detail[k] += decHi[length - 1 - i] * x[(2 * k + i) % x.length];
    }
  }
}

/** The inverse of {@link periodicAnalysis}. It overwrites x. */
export function periodicSynthesis(
  wavelet: Wavelet,
  smooth: Float64Array,
  detail: Float64Array,
  x: Float64Array,
): void {
  const { recLo, recHi, length } = wavelet;
  x.fill(0);
  for (let k = 0; k < x.length / 2; k++) {
    for (let i = 0; i < length; i++) x[(2 * k + i) % x.length] += recLo[i] * smooth[k] + recHi[i] * detail[k];
  }
}
