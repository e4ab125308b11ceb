// Since 2jk = j² + k² - (k - j)², a transform of any length is a convolution with a chirp (Bluestein 1970).
import { memoize } from "@farfield/core/internal";
import { complex } from "@farfield/special/internal";
import { complexZeros } from "../vectors.js";
import { smoothLength } from "./lengths.js";
import { transformSmooth, type AxisTransform } from "./smooth.js";

/** Lines are convolved together, in batches of about this many entries, which stay in the cache. */
const BATCH_ENTRIES = 2 ** 13;

/** The chirp exp(-iπ k² / n), and the spectrum of its conjugate, wrapped to a smooth length and divided by it. */
const chirpOfLength = memoize(3, (n: number) => {
  const length = smoothLength(2 * n - 1);
  const chirp = complexZeros(n);
  const spectrum = complexZeros(length);
  // k² is kept modulo 2n, since a large angle would lose its last digits.
  for (let k = 0, square = 0; k < n; square = (square + 2 * k + 1) % (2 * n), k++) {
    const { re, im } = complex.cisPi(square / n);
    const mirror = k === 0 ? 0 : length - k;
    chirp[2 * k] = re;
    chirp[2 * k + 1] = -im;
    spectrum[2 * k] = spectrum[2 * mirror] = re;
    spectrum[2 * k + 1] = spectrum[2 * mirror + 1] = im;
  }
  transformSmooth({ from: spectrum, to: spectrum, length, inner: 1, inverse: false, scale: 1 / length });
  return { chirp, spectrum };
});

/** Complex entries of an array, `stride` doubles apart. */
interface Line {
  readonly values: Float64Array;
  readonly start: number;
  readonly stride: number;
}

/** to = from × factors, or from × their conjugates if `sign` is -1. */
function multiplyLine(to: Line, from: Line, factors: Float64Array, sign: number): void {
  const { values: source, stride: sourceStride } = from;
  const { values: target, stride: targetStride } = to;
  for (
    let k = 0, i = from.start, o = to.start;
    k < factors.length;
    k += 2, i += sourceStride, o += targetStride
  ) {
    const re = source[i];
    const im = source[i + 1];
    const sine = sign * factors[k + 1];
    target[o] = re * factors[k] - im * sine;
    target[o + 1] = re * sine + im * factors[k];
  }
}

export function transformByChirp({ from, to, length: n, inner, inverse, scale }: AxisTransform): void {
  const { chirp, spectrum } = chirpOfLength(n);
  const length = spectrum.length / 2;
  const sign = inverse ? -1 : 1;
  const lines = from.length / (2 * n);
  const most = Math.min(lines, Math.ceil(BATCH_ENTRIES / length));
  const rooms = [complexZeros(most * length), complexZeros(most * length)];
  const rowOf = (values: Float64Array, i: number): Line => ({ values, start: 2 * length * i, stride: 2 });
  function lineOf(values: Float64Array, line: number): Line {
    const column = line % inner;
    return { values, start: 2 * ((line - column) * n + column), stride: 2 * inner };
  }

  for (let first = 0; first < lines; first += most) {
    const count = Math.min(most, lines - first);
    const [padded, spectra] = rooms.map((room) => room.subarray(0, 2 * length * count));
    if (first > 0) padded.fill(0);
    for (let i = 0; i < count; i++) multiplyLine(rowOf(padded, i), lineOf(from, first + i), chirp, sign);
    transformSmooth({ from: padded, to: spectra, length, inner: 1, inverse, scale });
    for (let i = 0; i < count; i++) multiplyLine(rowOf(spectra, i), rowOf(spectra, i), spectrum, sign);
    transformSmooth({ from: spectra, to: padded, length, inner: 1, inverse: !inverse, scale: 1 });
    for (let i = 0; i < count; i++) multiplyLine(lineOf(to, first + i), rowOf(padded, i), chirp, sign);
  }
}
