// Complex numbers with an exponent of their own. A Bessel function is a product of factors that may each leave
// the range of doubles while the product does not.
import * as complex from "../complex.js";
import type { Complex } from "../complex.js";
import { binaryExponent, timesPowerOfTwo } from "../precision/binary.js";
import * as dd from "../precision/double-double.js";
import { LN2 } from "../precision/elementary.js";

/** (re + i im) 2^exponent. */
export interface Wide extends Complex {
  readonly exponent: number;
}

/** z 2^exponent, with parts near 1 in size. */
export function widen(z: Complex, exponent = 0): Wide {
  const shift = binaryExponent(Math.max(Math.abs(z.re), Math.abs(z.im)));
  return { re: timesPowerOfTwo(z.re, -shift), im: timesPowerOfTwo(z.im, -shift), exponent: exponent + shift };
}

export function wideProduct(a: Wide, b: Wide): Wide {
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re, exponent: a.exponent + b.exponent };
}

export function wideExp({ re, im }: Complex): Wide {
  const bounded = Math.max(-1e14, Math.min(1e14, re));
  const exponent = Math.round(bounded / Math.LN2);
  const rest = dd.plus(dd.times(LN2, -exponent), bounded).hi;
  return widen(complex.times(complex.cis(im), Math.exp(rest)), exponent);
}

/** The nearest complex number of doubles, times 2^-shift. */
export function narrow({ re, im, exponent }: Wide, shift = 0): Complex {
  return { re: timesPowerOfTwo(re, exponent - shift), im: timesPowerOfTwo(im, exponent - shift) };
}

export function wideSum(a: Wide, b: Wide): Wide {
  if (a.re === 0 && a.im === 0) return b;
  if (b.re === 0 && b.im === 0) return a;
  const exponent = Math.max(a.exponent, b.exponent);
  const { re, im } = complex.add(narrow(a, exponent), narrow(b, exponent));
  return { re, im, exponent };
}
