import { memoize } from "@farfield/core/internal";
import { complex } from "@farfield/special/internal";
import { runPass } from "./butterflies.js";

/** A pass costs in proportion to its radix. Beyond this one, Bluestein's convolution is cheaper. */
const LARGEST_RADIX = 61;

/** Transforms in place `lines` sequences whose entries alternate in `data`. */
type Transform = (data: Float64Array, lines: number) => void;

/** The least length of at least n with no prime factor above 5. */
export function smoothLength(n: number): number {
  let best = Infinity;
  for (let fives = 1; fives < best; fives *= 5) {
    for (let odd = fives; odd < best; odd *= 3) {
      let length = odd;
      while (length < n) length *= 2;
      best = Math.min(best, length);
    }
  }
  return best;
}

/** Radices whose product is n, if it has no large prime factor. */
function radicesOf(n: number): number[] | undefined {
  const radices: number[] = [];
  for (; n % 4 === 0; n /= 4) radices.push(4);
  for (let radix = 2; radix <= LARGEST_RADIX; radix++) {
    for (; n % radix === 0; n /= radix) radices.push(radix);
  }
  return n === 1 ? radices : undefined;
}

/** exp(-2πi k / n) for k < n. */
function rootsOfUnity(n: number): Float64Array {
  const roots = new Float64Array(2 * n);
  for (let k = 0; 2 * k <= n; k++) {
    const { re, im } = complex.cisPi((2 * k) / n);
    const mirror = k === 0 ? 0 : n - k;
    roots[2 * k] = roots[2 * mirror] = re;
    roots[2 * k + 1] = -im;
    roots[2 * mirror + 1] = im;
  }
  return roots;
}

function stockham(n: number, radices: readonly number[], data: Float64Array, work: Float64Array): void {
  const roots = cachedRoots(n);
  let [from, to] = [data, work];
  let done = 1;
  for (const radix of radices) {
    const run = ((data.length / n) * done) | 0;
    runPass({ radix, count: (n / done / radix) | 0, run, roots, step: 2 * done }, from, to);
    [from, to] = [to, from];
    done *= radix;
  }
  if (from !== data) data.set(from);
}

const cachedRoots = memoize(6, rootsOfUnity);

/** The chirp exp(-iπ k² / n), and the spectrum of its conjugate, wrapped to a smooth length and divided by it. */
const cachedChirp = memoize(3, (n: number) => {
  const length = smoothLength(2 * n - 1);
  const chirp = new Float64Array(2 * n);
  const spectrum = new Float64Array(2 * length);
  // k² is kept modulo 2n, since a large angle would lose its last digits.
  for (let k = 0, square = 0; k < n; square = (square + 2 * k + 1) % (2 * n), k++) {
    const { re, im } = complex.cisPi(square / n);
    const mirror = k === 0 ? 0 : length - k;
    chirp[2 * k] = re;
    chirp[2 * k + 1] = -im;
    spectrum[2 * k] = spectrum[2 * mirror] = re / length;
    spectrum[2 * k + 1] = spectrum[2 * mirror + 1] = im / length;
  }
  transformInPlace(spectrum, [length], -1);
  return { chirp, spectrum };
});

/** Multiplies the first entries of `values` by `factors`. */
function multiplyEntries(values: Float64Array, factors: Float64Array): void {
  for (let i = 0; i < factors.length; i += 2) {
    const re = values[i];
    values[i] = re * factors[i] - values[i + 1] * factors[i + 1];
    values[i + 1] = re * factors[i + 1] + values[i + 1] * factors[i];
  }
}

function conjugate(values: Float64Array): void {
  for (let i = 1; i < values.length; i += 2) values[i] = 0 - values[i];
}

/** Since 2jk = j² + k² - (k - j)², the transform is a convolution with a chirp (Bluestein 1970). */
function bluestein(n: number): Transform {
  const { chirp, spectrum } = cachedChirp(n);
  const padded = new Float64Array(spectrum.length);
  const transform = transformOfLength(spectrum.length / 2, new Float64Array(spectrum.length));
  return (data, lines) => {
    for (let line = 0; line < lines; line++) {
      for (let j = 0, at = 2 * line; j < 2 * n; j += 2, at += 2 * lines) {
        padded[j] = data[at];
        padded[j + 1] = data[at + 1];
      }
      multiplyEntries(padded.fill(0, 2 * n), chirp);
      transform(padded, 1);
      multiplyEntries(padded, spectrum);
      conjugate(padded);
      transform(padded, 1);
      conjugate(padded);
      multiplyEntries(padded, chirp);
      for (let j = 0, at = 2 * line; j < 2 * n; j += 2, at += 2 * lines) {
        data[at] = padded[j];
        data[at + 1] = padded[j + 1];
      }
    }
  };
}

function transformOfLength(n: number, work: Float64Array): Transform {
  const radices = radicesOf(n);
  return radices === undefined ? bluestein(n) : (data) => stockham(n, radices, data, work);
}

/** The unscaled transform, Σ_j x_j exp(sign 2πi jk / n) along each axis, of a complex array stored row by row. */
export function transformInPlace(data: Float64Array, shape: readonly number[], sign: 1 | -1): void {
  const work = new Float64Array(data.length);
  if (sign === 1) conjugate(data);
  let block = data.length;
  for (const n of shape) {
    if (n === 1) continue;
    const transform = transformOfLength(n, work.subarray(0, block));
    for (let at = 0; at < data.length; at += block) transform(data.subarray(at, at + block), block / (2 * n));
    block /= n;
  }
  if (sign === 1) conjugate(data);
}
