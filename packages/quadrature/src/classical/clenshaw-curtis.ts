import { fft } from "@farfield/linalg";
import { checkCount, emptyRule, intervalOf, mirrorUpperHalf, moveTo } from "../rule.js";
import type { Rule, RuleOptions } from "../rule.js";

/**
 * The rule on the n extrema of a Chebyshev polynomial, ends included, exact to degree n - 1. It takes O(n log n).
 *
 * With N = n - 1 and θ = πj/N, the usual cosine sum for a weight cancels near the ends. Summed by parts it does not:
 * N w / 2 = 2 sin θ Σ_(odd k < N) sin(kθ) / k + (-1)^j r, where r is N / (N² - 1) for even N and cos θ / N for odd.
 */
export function clenshawCurtis(n: number, options: RuleOptions = {}): Rule {
  const interval = intervalOf(options);
  const gaps = checkCount(n, 2) - 1;
  const coefficients = new Float64Array(2 * gaps);
  for (let k = 1; k < gaps; k += 2) coefficients[k] = 1 / k;
  const spectrum = fft(coefficients, { real: true });
  const rule = emptyRule(n);
  for (let j = 0; 2 * j <= gaps; j++) {
    const cos = Math.sin((Math.PI * (gaps - 2 * j)) / (2 * gaps));
    const sum = -2 * Math.sin((Math.PI * j) / gaps) * spectrum[2 * j + 1];
    const rest = gaps % 2 === 0 ? gaps / (gaps * gaps - 1) : cos / gaps;
    rule.nodes[gaps - j] = cos;
    rule.weights[gaps - j] = ((j === 0 ? 1 : 2) * (sum + (j % 2 === 0 ? rest : -rest))) / gaps;
  }
  return moveTo(interval, mirrorUpperHalf(rule));
}
