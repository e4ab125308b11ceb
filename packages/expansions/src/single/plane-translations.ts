// One series in the plane, moved by any shift t, the old centre minus the new. Greengard and Rokhlin (1988), eqs. 16
// to 18, write each translation as a convolution:
//
//   multipole to multipole   b_l/(l − 1)!    = Σ_k a_k/(k − 1)! · t^(l−k)/(l − k)!
//   multipole to local       b_l l! (−1)^l   = Σ_k a_k/(k − 1)! · (k + l − 1)!/(−t)^(k+l)
//   local to local           b_l l!          = Σ_k a_k k! · (−t)^(k−l)/(k − l)!
//
// The logarithm's coefficient a₀ takes no part in them, and its terms are added afterwards.
import type { Complex } from "@farfield/special";
import { complex } from "@farfield/special/internal";
import { factorialsTo } from "../combinatorics.js";
import { CyclicTable } from "./convolution.js";
import type { Translation } from "./dense-translations.js";

/** Up to here the potential keeps nine digits. */
export const LARGEST_SERIES_FFT_ORDER = 32;

/** b_l = result(l) Σ_k a_k old(k) transfer(l − direction·k), where `transfer` is 0 beyond its range. */
interface Convolution {
  readonly old: (k: number) => number;
  readonly direction: 1 | -1;
  readonly transfer: ReadonlyMap<number, Complex>;
  readonly result: (l: number) => number;
  /** Term n of each sequence times this to the n has a far smaller range (section 5). */
  readonly balance: number;
}

const { add, multiply, times } = complex;

/** The powers of x + iy, from the 0th. */
function powersOf([x, y]: readonly number[], highest: number): Complex[] {
  const powers = [{ re: 1, im: 0 }];
  for (let n = 1; n <= highest; n++) powers.push(multiply(powers[n - 1], { re: x, im: y }));
  return powers;
}

const inverseOf = ([x, y]: readonly number[]): number[] =>
  [x, -y].map((part) => part * (1 / (x * x + y * y)));

function convolutionOf(kind: Translation, order: number, [x, y]: readonly number[]): Convolution {
  const factorial = factorialsTo(2 * order);
  const [p, distance] = [Math.max(order, 4), Math.hypot(x, y)];
  const ofMultipole = (k: number): number => (k > 0 ? 1 / factorial[k - 1] : 0);
  switch (kind) {
    case "multipoleToMultipole":
      return {
        old: ofMultipole,
        direction: 1,
        transfer: new Map(powersOf([x, y], order).map((z, n) => [n, times(z, 1 / factorial[n])])),
        result: (l) => (l > 0 ? factorial[l - 1] : 0),
        balance: p / (4 * (1 + distance)),
      };
    case "multipoleToLocal":
      return {
        old: ofMultipole,
        direction: -1,
        transfer: new Map(
          powersOf(inverseOf([-x, -y]), 2 * order).map((z, n) => [n, times(z, n > 0 ? factorial[n - 1] : 0)]),
        ),
        result: (l) => (-1) ** l / factorial[l],
        balance: (1.25 * distance) / p,
      };
    case "localToLocal":
      return {
        old: (k) => factorial[k],
        direction: 1,
        transfer: new Map(powersOf([-x, -y], order).map((z, n) => [-n, times(z, 1 / factorial[n])])),
        result: (l) => 1 / factorial[l],
        balance: 2.7 / p,
      };
  }
}

/** Adds the series of −a₀ log(z − t) to the translated one, and interleaves it. */
function withLogarithm(
  kind: Translation,
  a0: number,
  [x, y]: readonly number[],
  scale: number,
  b: Complex[],
): Float64Array {
  const series = Float64Array.from(b.flatMap(({ re, im }) => [re, im]));
  if (kind === "localToLocal") return series;
  const isFar = kind === "multipoleToLocal";
  powersOf(isFar ? inverseOf([x, y]) : [x, y], b.length - 1).forEach(({ re, im }, l) => {
    if (l === 0) return;
    series[2 * l] += (a0 * re) / l;
    series[2 * l + 1] += (a0 * im) / l;
  });
  series[0] += isFar ? -a0 * Math.log(Math.hypot(x, y) * scale) : a0;
  return series;
}

const termsOf = (series: Float64Array): Complex[] =>
  Array.from({ length: series.length / 2 }, (_, k) => ({ re: series[2 * k], im: series[2 * k + 1] }));

/** Term by term, in O(p²). */
export function shiftSeriesDensely(
  kind: Translation,
  series: Float64Array,
  shift: readonly number[],
  scale: number,
): Float64Array {
  const a = termsOf(series);
  const { old, direction, transfer, result } = convolutionOf(kind, a.length - 1, shift);
  const b = a.map((_, l) => {
    const products = a.map((term, k) =>
      multiply(term, times(transfer.get(l - direction * k) ?? complex.ZERO, old(k) * result(l))),
    );
    return products.reduce(add);
  });
  return withLogarithm(kind, series[0], shift, scale, b);
}

/** By three FFTs, in O(p log p). */
export function shiftSeriesByFft(
  kind: Translation,
  series: Float64Array,
  shift: readonly number[],
  scale: number,
): Float64Array {
  const a = termsOf(series);
  const { old, direction, transfer, result, balance: s } = convolutionOf(kind, a.length - 1, shift);
  const [table, other] = [0, 1].map(() => new CyclicTable(2 * a.length - 1));
  a.forEach((term, k) => table.set(times(term, old(k) * s ** (direction * k)), direction * k));
  transfer.forEach((term, n) => other.set(times(term, s ** n), n));
  table.convolve(other);
  const b = a.map((_, l) => times(table.get(l), result(l) / s ** l));
  return withLogarithm(kind, series[0], shift, scale, b);
}
