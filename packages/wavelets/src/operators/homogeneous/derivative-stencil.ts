/** The stencil r_l = ∫ φ(x - l) φ⁽ⁿ⁾(x) dx of the n-th derivative (Beylkin 1992, sections 3 and 4). */
import { checkInteger, invalidArgument } from "@farfield/core/internal";
import { autocorrelation, isRational, lagrangeWeight } from "../../filters/moments.js";
import { toOrthogonal, type Wavelet, type WaveletInput } from "../../filters/wavelet.js";
import { lowestTerms, quotientOf, solveExactly, type Fraction, type Fractions } from "./rational.js";
import type { Stencil } from "../convolutions/stencil.js";

/** A {@link Stencil} in fractions. */
export interface ExactStencil {
  readonly first: number;
  readonly values: readonly Fraction[];
}

/** The binary places kept of an autocorrelation that is not rational. */
const IRRATIONAL_PLACES = 80;

function factorial(n: number): bigint {
  return n === 0 ? 1n : BigInt(n) * factorial(n - 1);
}

/** a_n / 2 for 0 ≤ n < L, exactly if it is rational. */
function halfAutocorrelation(wavelet: Wavelet): Fractions {
  if (!isRational(wavelet)) {
    const scaled = (a: number): bigint => BigInt(Math.round(a * 2 ** (IRRATIONAL_PLACES - 1)));
    const numerators = Array.from(autocorrelation(wavelet), scaled);
    return { numerators, denominator: 1n << BigInt(IRRATIONAL_PLACES) };
  }
  // Every weight is a whole number of 2^-(2L - 3).
  const denominator = 1n << BigInt(2 * wavelet.length - 3);
  const numerators = new Array<bigint>(wavelet.length).fill(0n);
  numerators[0] = denominator;
  for (let n = 1; n < wavelet.length; n += 2) {
    const [above, below] = lagrangeWeight(n, wavelet.length);
    numerators[n] = (denominator * above) / below;
  }
  return { numerators, denominator };
}

/** r_0, r_1, … r_{L-2}, from the two-scale relation (4.3) and the normalization (4.4), with r_{-l} = (-1)ⁿ r_l. */
function solveOneSide(wavelet: Wavelet, order: number): Fractions | undefined {
  const { numerators: weights, denominator: one } = halfAutocorrelation(wavelet);
  const n = BigInt(order);
  const sign = (-1n) ** n;
  // Haar's stencil, the central difference, is the only one that reaches L - 1.
  const count = Math.max(2, wavelet.length - 1);
  const rows = Array.from({ length: count }, (_, l) => {
    const row = new Array<bigint>(count + 1).fill(0n);
    row[l] = -one;
    for (let m = 1 - count; m < count; m++) {
      row[Math.abs(m)] += (m < 0 ? sign : 1n) * ((weights[Math.abs(2 * l - m)] ?? 0n) << n);
    }
    return row;
  });
  if (order % 2 === 1) rows[0] = rows[0].map((_, l) => (l === 0 ? 1n : 0n));
  // The relations sum to nothing with the weights lⁿ, so one of them can make room for the normalization.
  rows[1] = rows[1].map((_, l) => (l < count ? 2n * BigInt(l) ** n : sign * factorial(order)));
  return solveExactly(rows);
}

/** The solutions for named wavelets, since the longest filters take seconds. */
const solved = new WeakMap<Wavelet, Map<number, Fractions | undefined>>();

/** The whole stencil, which is centred. */
function solveStencil(wavelet: Wavelet, order: number): Fractions {
  const { name, vanishingMoments } = wavelet;
  if (checkInteger("order", order, 0) === 0) return { numerators: [1n], denominator: 1n };
  const remedy = "a wavelet with more vanishing moments";
  if (order >= 2 * vanishingMoments) {
    const highest = `at most ${2 * vanishingMoments - 1}, the highest derivative that ${name} can represent`;
    throw invalidArgument("order", order, `${highest}, or ${remedy}`);
  }
  const byOrder = solved.get(wavelet) ?? new Map<number, Fractions | undefined>();
  const side = byOrder.get(order) ?? solveOneSide(wavelet, order);
  solved.set(wavelet, byOrder.set(order, side));
  if (side === undefined) {
    const cause = `${name} cannot represent that derivative, since its two-scale equations have no solution`;
    throw invalidArgument("order", order, `another order or ${remedy}: ${cause}`);
  }
  const mirrored = side.numerators.slice(1).map((r) => (order % 2 === 0 ? r : -r));
  return { numerators: [...mirrored.reverse(), ...side.numerators], denominator: side.denominator };
}

/**
 * The stencil of dⁿ/dxⁿ on a unit grid, for |l| ≤ L - 2 and n < 2M. It is exact for polynomials of degree under 2M.
 * O(L³) operations on integers.
 */
export function derivativeStencil(wavelet: WaveletInput, order = 1): Stencil {
  const { numerators, denominator } = solveStencil(toOrthogonal("wavelet", wavelet), order);
  const values = Float64Array.from(numerators, (numerator) => quotientOf(numerator, denominator));
  return { first: (1 - values.length) / 2, values };
}

/** The same in fractions, for Haar, Daubechies' wavelets and the symlets. */
export function exactDerivativeStencil(wavelet: WaveletInput, order = 1): ExactStencil {
  const bank = toOrthogonal("wavelet", wavelet);
  if (!isRational(bank)) {
    throw invalidArgument(
      "wavelet",
      bank.name,
      "one with rational stencils: haar, or of the families db and sym",
    );
  }
  const { numerators, denominator } = solveStencil(bank, order);
  const values = numerators.map((numerator) => lowestTerms(numerator, denominator));
  return { first: (1 - values.length) / 2, values };
}
