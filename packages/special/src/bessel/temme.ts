// K of orders μ and μ + 1, for |μ| <= 1/2 and w in the right half-plane (Temme 1975). Every recurrence in the
// order starts here: on the imaginary axis K is a Hankel function.
import { abs, add, cis, divide, multiply, sqrt, times, type Complex } from "../complex.js";
import { reciprocalGammaParts } from "../gamma.js";

/** exp(w) K_μ(w), and w exp(w) K_(μ+1)(w). The factor w keeps the second in range for the smallest w. */
export interface LowOrders {
  readonly value: Complex;
  readonly next: Complex;
}

/** The first terms of the series. They are finite at μ = 0, where the textbook's (I_-μ - I_μ) / sin πμ is not. */
function firstTerms(mu: number, w: Complex, size: number): { f: Complex; p: Complex; q: Complex } {
  const { odd, even } = reciprocalGammaParts(mu);
  const mean = 1 + mu * mu * even;
  const log = { re: Math.LN2 - Math.log(size), im: -Math.atan2(w.im, w.re) };
  const turn = cis(mu * log.im);
  const power = size ** -mu * 2 ** mu;
  const sinh = Math.abs(mu * log.re) < 1 ? Math.sinh(mu * log.re) : (power - 1 / power) / 2;
  const cosh = (power + 1 / power) / 2;
  const isWhole = Math.abs(mu) < 1e-100;
  const sinhOverMu = isWhole ? log : { re: (sinh * turn.re) / mu, im: (cosh * turn.im) / mu };
  const f = add(times({ re: cosh * turn.re, im: sinh * turn.im }, -odd), times(sinhOverMu, mean));
  const gammaAbove = 1 / (mean + mu * odd);
  const gammaBelow = 1 / (mean - mu * odd);
  return {
    f: times(f, gammaAbove * gammaBelow),
    p: times(turn, (power * gammaAbove) / 2),
    q: times({ re: turn.re, im: -turn.im }, gammaBelow / (2 * power)),
  };
}

/** The loops here and below spell out their complex arithmetic, since an object for each result doubles the time. */
function bySeries(mu: number, w: Complex, size: number): LowOrders {
  const step = times(multiply(w, w), 1 / 4);
  const first = firstTerms(mu, w, size);
  let { re: fRe, im: fIm } = first.f;
  let { re: pRe, im: pIm } = first.p;
  let { re: qRe, im: qIm } = first.q;
  const value = { re: fRe, im: fIm };
  const next = { re: pRe, im: pIm };
  // c = (w²/4)^k / k!.
  for (let k = 1, cRe = 1, cIm = 0, bound = 1; bound > 1e-18; k++) {
    const inverse = 1 / (k * (k * k - mu * mu));
    const overBoth = k * inverse;
    const overK = (k * k - mu * mu) * inverse;
    fRe = (k * fRe + pRe + qRe) * overBoth;
    fIm = (k * fIm + pIm + qIm) * overBoth;
    pRe *= (k + mu) * overBoth;
    pIm *= (k + mu) * overBoth;
    qRe *= (k - mu) * overBoth;
    qIm *= (k - mu) * overBoth;
    const turned = (cRe * step.re - cIm * step.im) * overK;
    cIm = (cRe * step.im + cIm * step.re) * overK;
    cRe = turned;
    value.re += cRe * fRe - cIm * fIm;
    value.im += cRe * fIm + cIm * fRe;
    next.re += cRe * (pRe - k * fRe) - cIm * (pIm - k * fIm);
    next.im += cRe * (pIm - k * fIm) + cIm * (pRe - k * fRe);
    bound *= ((size * overK) / 2) ** 2;
  }
  const exp = times(cis(w.im), Math.exp(w.re));
  return { value: multiply(value, exp), next: multiply(next, times(exp, 2)) };
}

/** Miller's algorithm on y_n = n! U(μ + 1/2 + n, 2μ + 1, 2w), which decays like exp(-2 √(2wn)). */
function byRecurrence(mu: number, w: Complex, size: number): LowOrders {
  const start = size > 1e17 ? 0 : Math.ceil(330 / (size + w.re)) + (size > 1e4 ? 4 : 10);
  let re = 1;
  let im = 0;
  let aboveRe = 0;
  let aboveIm = 0;
  let sumRe = 0;
  let sumIm = 0;
  let inverse = 1 / (start + 1);
  for (let n = start; n > 0; n--) {
    const c = ((n + 0.5) * (n + 0.5) - mu * mu) * inverse;
    sumRe = re + c * inverse * sumRe;
    sumIm = im + c * inverse * sumIm;
    inverse = 1 / n;
    const belowRe = (2 * ((n + w.re) * re - w.im * im) - c * aboveRe) * inverse;
    const belowIm = (2 * ((n + w.re) * im + w.im * re) - c * aboveIm) * inverse;
    aboveRe = re;
    aboveIm = im;
    re = belowRe;
    im = belowIm;
  }
  const first = { re, im };
  const c = 0.25 - mu * mu;
  const share = divide(first, { re: re + c * sumRe, im: im + c * sumIm });
  const value = divide(times(share, Math.sqrt(Math.PI / 2)), sqrt(w));
  const ratio = divide({ re: aboveRe, im: aboveIm }, first);
  return { value, next: multiply(value, { re: mu + 0.5 + w.re - c * ratio.re, im: w.im - c * ratio.im }) };
}

export function lowOrderK(mu: number, w: Complex): LowOrders {
  const size = abs(w);
  return size <= 2 ? bySeries(mu, w, size) : byRecurrence(mu, w, size);
}
