/** The coefficients of a kernel |x|^(-1-α), from its two-scale relation (Beylkin 1992, section 5; Cramer 1996, 5.3.3). */
import { FarfieldError } from "@farfield/core";
import { lu } from "@farfield/linalg";
import { autocorrelation, autocorrelationMoments } from "../../filters/moments.js";
import type { Wavelet } from "../../filters/wavelet.js";
import { largestOf } from "../operator.js";
import { coarseEntry, stencilAt, type Stencil } from "../convolutions/stencil.js";

/** The term weight · |l|^-power, with a weight for each sign of l. */
export interface Tail {
  readonly power: number;
  readonly right: number;
  readonly left: number;
}

/** The coefficients t_l of a homogeneous operator of order α on the whole unit grid. */
export interface HomogeneousStencil {
  readonly order: number;
  /** A centred window. */
  readonly near: Stencil;
  /** Their sum gives t_l outside it. */
  readonly tails: readonly Tail[];
}

/** The asymptotic series stops short of this moment of Φ. Outside the window, the rest is below rounding. */
const SERIES_LENGTH = 12;

/** An eigenvalue that is relatively so close to 2^-α counts as equal to it. */
const SINGULAR = 1e-10;

function tailAt(tails: readonly Tail[], l: number): number {
  let sum = 0;
  for (const { power, right, left } of tails) sum += (l > 0 ? right : left) * Math.abs(l) ** -power;
  return sum;
}

export function coefficientOf({ near, tails }: HomogeneousStencil, l: number): number {
  return Math.abs(l) <= -near.first ? stencilAt(near, l) : tailAt(tails, l);
}

/** Step 1: t_l = Σ_m K⁽ᵐ⁾(l) μ_m / m!, where μ are the moments of Φ, of which those from 1 to 2M - 1 vanish. */
function asymptoticSeries(wavelet: Wavelet, { power, right, left }: Tail): Tail[] {
  const tails: Tail[] = [];
  let binomial = 1;
  autocorrelationMoments(wavelet, SERIES_LENGTH).forEach((moment, m) => {
    const weight = moment * binomial;
    if (weight !== 0) tails.push({ power: power + m, right: weight * right, left: weight * left });
    binomial *= (power + m) / (m + 1);
  });
  return tails;
}

/** Whether a kernel of this order and parity is at a pole of its finite part: that is where a derivative has them both. */
function isAtPole(order: number, sign: number): boolean {
  const nearest = Math.round(order);
  return nearest >= 0 && (-1) ** nearest === sign && Math.abs(order - nearest) < SINGULAR;
}

function noRegularization(wavelet: Wavelet, order: number, sign: number): FarfieldError {
  const kernel = `${sign > 0 ? "1" : "sign(x)"}/|x|^${1 + order}`;
  const message = isAtPole(order, sign)
    ? `the kernel ${kernel} has no regularization, since its finite part changes with the scale; expected the other parity or another power`
    : `the kernel ${kernel} has no regularization with ${wavelet.name}, which is too rough; expected a wavelet with more vanishing moments`;
  return new FarfieldError("INVALID_ARGUMENT", message);
}

/**
 * Step 3, for the part with t_{-l} = sign · t_l: the coefficients with |l| < L stand on both sides of the relation
 * 2^-α t = A t + b. A has the eigenvalues 2^-n, whose eigenvectors are the derivatives' stencils, of parity (-1)^n.
 * Solving for each parity alone therefore does the work of Cramer's projection (5.30), and a system that is still
 * singular has no solution.
 */
function solveCentre(wavelet: Wavelet, order: number, sign: number, b: readonly number[]): Float64Array {
  if (b.every((value) => value === 0)) return new Float64Array(b.length);
  const a = autocorrelation(wavelet);
  const weight = (n: number): number => (a[Math.abs(n)] ?? 0) / 2;
  const A = (l: number, m: number): number =>
    m === 0 ? (weight(2 * l) * (1 + sign)) / 2 : weight(2 * l - m) + sign * weight(2 * l + m);
  const solve = (lambda: number): Float64Array => {
    try {
      return lu(b.map((_, l) => b.map((_, m) => (l === m ? lambda : 0) - A(l, m)))).solve(b);
    } catch (error) {
      const isSingular = error instanceof FarfieldError && error.code === "SINGULAR_MATRIX";
      throw isSingular ? noRegularization(wavelet, order, sign) : error;
    }
  };

  // A is far from normal, so its singular values say little. The sign of a pole is a solution that jumps across it.
  const [below, above] = [1 - SINGULAR, 1 + SINGULAR].map((nudge) => solve(nudge * 2 ** -order));
  const jump = largestOf(above.map((value, l) => value - below[l]));
  if (isAtPole(order, sign) || jump > largestOf(above) / 2) throw noRegularization(wavelet, order, sign);
  return solve(2 ** -order);
}

/** The kernel that is right · x^(-1-α) for x > 0 and left · |x|^(-1-α) for x < 0, in the sense of its finite part. */
export function regularize(wavelet: Wavelet, order: number, right: number, left: number): HomogeneousStencil {
  const { length } = wavelet;
  const a = autocorrelation(wavelet);
  const reach = 4 * length + 48;
  const values = new Float64Array(2 * reach + 1);
  const tails = asymptoticSeries(wavelet, { power: 1 + order, right, left });
  const stencil = { order, near: { first: -reach, values }, tails };
  const t = (l: number): number => coefficientOf(stencil, l);

  // Step 2: from L on, each coefficient depends only on farther ones.
  for (let l = reach; l >= length; l--) {
    for (const side of [l, -l]) values[reach + side] = 2 ** order * coarseEntry(t, a, side);
  }
  const [even, odd] = [1, -1].map((sign) => {
    const b = Array.from({ length }, (_, l) => (coarseEntry(t, a, l) + sign * coarseEntry(t, a, -l)) / 2);
    return solveCentre(wavelet, order, sign, b);
  });
  for (let l = 0; l < length; l++) {
    values[reach - l] = even[l] - odd[l];
    values[reach + l] = even[l] + odd[l];
  }
  return stencil;
}
