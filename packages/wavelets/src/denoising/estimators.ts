export type ThresholdEstimator = "bayes" | "sure" | "universal";

/** A band's threshold, in units of its noise, whose deviation is `sigma` > 0. The signal has `samples` samples. */
type Estimator = (details: Float64Array, sigma: number, samples: number) => number;

/** Pure noise is unlikely to pass it anywhere (Donoho and Johnstone 1994). */
function universalThreshold(count: number): number {
  return Math.sqrt(2 * Math.log(count));
}

/** The variance that the noise does not explain. */
function excessVariance(details: Float64Array, sigma: number): number {
  let sum = 0;
  for (let i = 0; i < details.length; i++) sum += (details[i] / sigma) ** 2;
  return sum / details.length - 1;
}

/** BayesShrink (Chang, Yu and Vetterli 2000): the noise's variance over the signal's deviation. */
function bayesThreshold(details: Float64Array, sigma: number): number {
  return 1 / Math.sqrt(Math.max(0, excessVariance(details, sigma)));
}

/** SureShrink (Donoho and Johnstone 1995): the least of Stein's estimate of the risk, unless the band is too sparse. */
function sureThreshold(details: Float64Array, sigma: number): number {
  const n = details.length;
  const universal = universalThreshold(n);
  if (excessVariance(details, sigma) <= Math.log2(n) ** 1.5 / Math.sqrt(n)) return universal;
  const sorted = details.map((x) => Math.abs(x / sigma)).sort();
  let [best, leastRisk, sumBelow] = [0, n, 0];
  for (let k = 0; k < n && sorted[k] <= universal; k++) {
    sumBelow += sorted[k] ** 2;
    const risk = n - 2 * (k + 1) + sumBelow + (n - k - 1) * sorted[k] ** 2;
    if (risk < leastRisk) [best, leastRisk] = [sorted[k], risk];
  }
  return best;
}

export const ESTIMATORS: Record<ThresholdEstimator, Estimator> = {
  bayes: bayesThreshold,
  sure: sureThreshold,
  universal: (_details, _sigma, samples) => universalThreshold(samples),
};
