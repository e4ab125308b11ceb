/** A homogeneous operator on periodic functions. */
import { wrap } from "@farfield/core/internal";
import { sumOf } from "@farfield/linalg/internal";
import type { Wavelet } from "../../filters/wavelet.js";
import { nearestImage } from "../../nearest-image.js";
import type { Scale, Telescope } from "../non-standard/block.js";
import type { Circulant } from "../non-standard/circulant.js";
import { coarsenColumn, coarsestBlock, splitColumn } from "../non-standard/compress-circulant.js";
import type { PeriodicBasis } from "../periodic-basis.js";
import type { HomogeneousStencil } from "./regularization.js";
import { wrapStencil } from "../convolutions/stencil.js";

/** Bernoulli's numbers B_2, B_4, … B_20, which give full precision from the argument 8 on. */
const BERNOULLI = [
  1 / 6,
  -1 / 30,
  1 / 42,
  -1 / 30,
  5 / 66,
  -691 / 2730,
  7 / 6,
  -3617 / 510,
  43867 / 798,
  -174611 / 330,
];
const LEAST_ARGUMENT = 8;

/** Hurwitz's Σ_{k≥0} (x + k)^-s by the Euler-Maclaurin formula. Near s = 1 it lacks its pole, which is a constant. */
function hurwitzZeta(s: number, start: number): number {
  let sum = 0;
  let x = start;
  for (; x < LEAST_ARGUMENT; x++) sum += x ** -s;
  const power = x ** -s;
  if (s === 1) sum -= Math.log(x);
  else sum += (Math.abs(s - 1) < 0.25 ? Math.expm1((1 - s) * Math.log(x)) : x * power) / (s - 1);
  let term = (s * power) / (2 * x);
  BERNOULLI.forEach((bernoulli, k) => {
    sum += bernoulli * term;
    term *= ((s + 2 * k + 1) * (s + 2 * k + 2)) / ((2 * k + 3) * (2 * k + 4) * x * x);
  });
  return sum + power / 2;
}

/** The first column c_l = Σ_k t_{l + k·period}. Constants map to 0, which gives a meaning to sums that diverge. */
export function periodize(stencil: HomogeneousStencil, wavelet: Wavelet, period: number): Float64Array {
  const { order, near, tails } = stencil;
  const reach = -near.first;
  // The growing coefficients of an integral would cancel in a short period, while coarsening them is stable.
  if (order < 0 && period < 2 * reach) {
    const column = coarsenColumn(wavelet, periodize(stencil, wavelet, 2 * period));
    return withoutMean(column.map((value) => 2 ** order * value));
  }
  const column = wrapStencil(near, period);
  for (const { power, right, left } of tails) {
    for (let l = reach + 1; l <= reach + period; l++) {
      const sum = period ** -power * hurwitzZeta(power, l / period);
      column[wrap(l, period)] += right * sum;
      column[wrap(-l, period)] += left * sum;
    }
  }
  const isIdentity = order === 0 && tails.length === 0;
  return isIdentity ? column : withoutMean(column);
}

function withoutMean(column: Float64Array): Float64Array {
  const mean = sumOf(column) / column.length;
  return column.map((value) => value - mean);
}

function bandwidthOf({ alpha, beta, gamma }: Scale<Circulant>): number {
  const widthOf = ({ period, shifts }: Circulant): number =>
    shifts.reduce((most, shift) => Math.max(most, Math.abs(nearestImage(shift, period))), 0);
  return Math.max(...[alpha, beta, gamma].map(widthOf));
}

/** The same diagonals times a factor, in a period that may be longer. */
function stretch(block: Circulant, period: number, factor: number): Circulant {
  const shifts = block.shifts.map((shift) => wrap(nearestImage(shift, block.period), period));
  return { period, shifts, weights: block.weights.map((weight) => factor * weight) };
}

/**
 * The non-standard form of `factor` times the operator. Level j is level 1 times 2^(-α(j-1)), so no level inherits
 * another's rounding errors. Once a period is long beside the blocks' bandwidth, they no longer depend on it, and the
 * cost is independent of N.
 */
export function compressHomogeneous(
  { wavelet, size, levels }: PeriodicBasis,
  stencil: HomogeneousStencil,
  eps: number,
  factor: number,
): Telescope {
  const split = (period: number): Scale<Circulant> =>
    splitColumn(wavelet, periodize(stencil, wavelet, period), { eps });
  let long: { period: number; scale: Scale<Circulant> } | undefined;
  for (let period = 512; period < size && long === undefined; period *= 2) {
    const scale = split(period);
    if (16 * bandwidthOf(scale) <= period) long = { period, scale };
  }
  const factorOn = (level: number): number => factor * 2 ** (-stencil.order * level);
  const scales = Array.from({ length: levels }, (_, level): Scale => {
    const period = size >> level;
    const { alpha, beta, gamma } = long !== undefined && period >= long.period ? long.scale : split(period);
    const fit = (block: Circulant): Circulant => stretch(block, period / 2, factorOn(level));
    return { alpha: fit(alpha), beta: fit(beta), gamma: fit(gamma) };
  });
  const last = periodize(stencil, wavelet, size >> levels).map((value) => factorOn(levels) * value);
  return { scales, coarsest: coarsestBlock(last), eps };
}
