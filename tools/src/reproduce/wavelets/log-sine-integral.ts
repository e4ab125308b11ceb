import { EULER_GAMMA } from "@farfield/special/internal";

/** Ci(x) and Si(x) for x > 0, from the exponential integral E₁(ix) = -Ci(x) + i (Si(x) - π/2). */
function trigonometricIntegrals(x: number): { ci: number; si: number } {
  if (x < 4) {
    const sums = [EULER_GAMMA + Math.log(x), 0];
    for (let n = 1, power = x; n < 40; power *= x / ++n) sums[n % 2] += ((n & 2 ? -1 : 1) * power) / n;
    return { ci: sums[0], si: sums[1] };
  }
  // The continued fraction exp(z) E₁(z) = 1/(z + 1 - 1/(z + 3 - 4/(z + 5 - …))), from the bottom up.
  let [re, im] = [0, 0];
  for (let n = 60; n >= 0; n--) {
    const [belowRe, belowIm] = [2 * n + 1 - re, x - im];
    const scale = Math.max(n * n, 1) / (belowRe ** 2 + belowIm ** 2);
    [re, im] = [scale * belowRe, -scale * belowIm];
  }
  const [cos, sin] = [Math.cos(x), Math.sin(x)];
  return { ci: -(re * cos + im * sin), si: Math.PI / 2 + im * cos - re * sin };
}

/** ∫₀¹ log|x - t| sin(mt) dt, in closed form, for 0 < x < 1. */
export function logSineIntegral(m: number, x: number): number {
  const [left, right] = [m * x, m * (1 - x)].map(trigonometricIntegrals);
  const ends = Math.log(x) - Math.cos(m) * Math.log(1 - x);
  return (ends - Math.cos(m * x) * (left.ci - right.ci) - Math.sin(m * x) * (left.si + right.si)) / m;
}
