/** White noise as each band sees it. */
import { select } from "@farfield/core/internal";
import type { Wavelet } from "../filters/wavelet.js";
import type { Band } from "../transforms/pyramid.js";

/** The median of |z| for a standard normal z. */
const NORMAL_MEDIAN = 0.6744897501960817;

/** The deviation of normal noise, from the median magnitude, which a few large coefficients do not move. */
export function robustDeviation(details: Float64Array): number {
  const magnitudes = details.map(Math.abs);
  const upper = select(magnitudes, Math.floor(details.length / 2));
  const lower = select(magnitudes, Math.floor((details.length - 1) / 2));
  return (lower + (upper - lower) / 2) / NORMAL_MEDIAN;
}

/** The covariances at the lags 0, 1, … L - 1 of a stationary signal, after this filter and decimation. */
function filteredCovariance(covariance: Float64Array, taps: Float64Array): Float64Array {
  return covariance.map((_, lag) => {
    let sum = 0;
    for (let i = 0; i < taps.length; i++) {
      for (let j = 0; j < taps.length; j++) {
        const distance = Math.abs(2 * lag + i - j);
        if (distance < covariance.length) sum += taps[i] * taps[j] * covariance[distance];
      }
    }
    return sum;
  });
}

/** The deviation that white noise of deviation 1 has in a band of the decimated transform, away from the boundaries. */
export function noiseGain({ orthogonal, length, decLo, decHi }: Wavelet, { key, level }: Band): number {
  if (orthogonal) return 1;
  let covariance: Float64Array = new Float64Array(length).fill(1, 0, 1);
  for (let finer = 1; finer < level; finer++) covariance = filteredCovariance(covariance, decLo);
  const variances = [...key].map(
    (letter) => filteredCovariance(covariance, letter === "a" ? decLo : decHi)[0],
  );
  return Math.sqrt(variances.reduce((product, variance) => product * variance));
}
