/**
 * The derivatives of Φ(x) = ∫ φ(y) φ(y - x) dy on the integers less any fraction, by Candela's Algorithm 2 (1991).
 *
 * For the l-th derivative the paper multiplies each step by 2^l, and so its rounding errors too: by 2^(52 l) for a
 * double. Here the steps act instead on the function G whose l-th difference is Φ⁽ˡ⁾. It is refinable as Φ is, with l
 * factors (1 + z)/2 fewer in its mask, and no error grows.
 */
import { invalidArgument } from "@farfield/core/internal";
import { sumOf } from "@farfield/linalg/internal";
import { autocorrelation } from "../filters/moments.js";
import type { Wavelet } from "../filters/wavelet.js";
import { derivativeStencil } from "../operators/homogeneous/derivative-stencil.js";

const POWER_ITERATIONS = 100;

/** The symmetric polynomial p(z) / (1 - root z)^power. Only its first half is divided out, where the terms grow. */
function symmetricQuotient(p: Float64Array, root: 1 | -1, power: number): Float64Array {
  const q = p.slice(0, p.length - power);
  for (let factor = 0; factor < power; factor++) {
    for (let i = 1; i < q.length; i++) q[i] += root * q[i - 1];
  }
  return q.map((_, i) => q[Math.min(i, q.length - 1 - i)]);
}

/** The c of G(x) = Σ_t c_t G(2x - t). G lives on [0, 2n - l], where n = L - 1. */
function maskOf(wavelet: Wavelet, order: number): Float64Array {
  const a = autocorrelation(wavelet);
  const n = a.length - 1;
  const ofPhi = new Float64Array(2 * n + 1).map((_, t) => a[Math.abs(t - n)] / 2);
  return symmetricQuotient(ofPhi, -1, order).map((c) => c * 2 ** order);
}

/** From G(i - f) to G(i - (digit + f) / 2): equation 39. */
function prependDigit(values: Float64Array, mask: Float64Array, digit: number): Float64Array {
  const next = new Float64Array(values.length);
  for (let i = 0; i < next.length; i++) {
    const top = 2 * i - digit;
    const last = Math.min(top, mask.length - 1);
    for (let t = Math.max(0, top - values.length + 1); t <= last; t++) next[i] += mask[t] * values[top - t];
  }
  return next;
}

/** G is continuous just if a step shrinks the differences of its values, on which half of the next mask acts. */
function isContinuous(wavelet: Wavelet, order: number): boolean {
  const mask = maskOf(wavelet, order + 1).map((c) => c / 2);
  let differences: Float64Array = new Float64Array(mask.length).with(mask.length >> 1, 1);
  let growth = 1;
  for (let step = 0; step < POWER_ITERATIONS; step++) {
    const next = prependDigit(differences, mask, 0);
    growth = Math.hypot(...next);
    differences = next.map((value) => value / growth);
  }
  return growth < 0.999;
}

/** Refuses an order for which Φ has no derivative between the integers, though it may have a stencil on them. */
export function checkDifferentiable(name: string, wavelet: Wavelet, order: number): void {
  const exists = (l: number): boolean =>
    l === 0 || (l < 2 * wavelet.vanishingMoments && isContinuous(wavelet, l));
  if (exists(order)) return;
  let most = 0;
  while (exists(most + 1)) most++;
  const cause = `the highest derivative that ${wavelet.name} can represent between samples`;
  throw invalidArgument(name, order, `at most ${most}, ${cause}, or a wavelet with more vanishing moments`);
}

/** From the last to the first. */
function binaryDigits(fraction: number): number[] {
  const digits = [];
  for (let rest = fraction; rest > 0; rest = (2 * rest) % 1) digits.push(Math.floor(2 * rest));
  return digits.reverse();
}

/** The function f → Φ⁽ˡ⁾(k - f) at k = 1 - n, … n, for 0 ≤ f < 1. It costs O(L²) for each binary digit of f. */
export function autocorrelationValues(wavelet: Wavelet, order: number): (fraction: number) => Float64Array {
  const n = wavelet.length - 1;
  const mask = maskOf(wavelet, order);
  const stencil = derivativeStencil(wavelet, order);
  const padded = new Float64Array(2 * n + 1);
  padded.set(stencil.values, n + stencil.first);
  const atIntegers = symmetricQuotient(padded, 1, order);
  return (fraction) => {
    const g = binaryDigits(fraction).reduce((values, digit) => prependDigit(values, mask, digit), atIntegers);
    // The values of G sum to 1, which takes out the drift of a rounded mask.
    const total = sumOf(g);
    const r = new Float64Array(2 * n + 1);
    r.set(g.map((value) => value / total));
    for (let l = 0; l < order; l++) {
      for (let i = 2 * n; i > 0; i--) r[i] -= r[i - 1];
    }
    return r.slice(1);
  };
}
