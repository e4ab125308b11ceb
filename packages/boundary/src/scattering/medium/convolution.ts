// G ∗ f for G = (i/4) H₀(kr) and a smooth f on a grid, by the truncated kernel of Vico, Greengard and Ferrando (2016).
//
// Cutting G off at a radius L beyond every distance that occurs changes nothing, but makes its Fourier transform smooth.
// The trapezoidal rule in frequency is then exact once the period keeps f's images further than L away.
import { nufft2 } from "@farfield/linalg";
import { multiplyByComplex, smoothLength, transformInPlace, transformTable } from "@farfield/linalg/internal";
import { besselJ, hankel1, type Complex } from "@farfield/special";
import { complex } from "@farfield/special/internal";
import type { Grid } from "./grid.js";

/** Cells beyond the grid in which fields are still found this way. Further out a plain sum errs by exp(−π · 10). */
const MARGIN = 10;
/** Where L|s − k| is less, the quotient in the kernel's transform would lose over two digits. */
const NEAR_POLE = 5e-3;

/** Complex, with the second axis varying fastest. */
interface Table {
  readonly shape: readonly number[];
  readonly values: Float64Array;
}

/** Ĝ(s) = [1 + (iπL/2)(s J₁(Ls) H₀(Lk) − k J₀(Ls) H₁(Lk))] / (s² − k²). */
export function truncatedTransform(k: number, radius: number): (s: number) => Complex {
  const [h0, h1] = [0, 1].map((order) =>
    complex.multiply({ re: 0, im: (Math.PI * radius) / 2 }, hankel1(order, radius * k)),
  );
  const mix = (a: number, b: number): Complex => complex.add(complex.times(h0, a), complex.times(h1, b));
  const slope = (s: number): Complex =>
    mix(radius * s * besselJ(0, radius * s), radius * k * besselJ(1, radius * s));
  return (s) => {
    if (radius * Math.abs(s - k) > NEAR_POLE) {
      const { re, im } = mix(s * besselJ(1, radius * s), -k * besselJ(0, radius * s));
      return complex.times({ re: 1 + re, im }, 1 / ((s - k) * (s + k)));
    }
    // The numerator vanishes at k, so it is s − k times its mean slope, which two Gauss points give.
    const [middle, offset] = [(s + k) / 2, (s - k) / Math.sqrt(12)];
    return complex.times(complex.add(slope(middle - offset), slope(middle + offset)), 0.5 / (s + k));
  };
}

function zeroTable(shape: readonly number[]): Table {
  return { shape, values: new Float64Array(2 * shape[0] * shape[1]) };
}

/** Fills the entries (±i, ±j), for i and j below `counts`, of a periodic table that is even along both axes. */
function fillEven(
  { shape: [rows, columns], values }: Table,
  counts: readonly number[],
  entry: (i: number, j: number) => Complex,
): void {
  function put(i: number, j: number, { re, im }: Complex): void {
    const at = 2 * ((i % rows) * columns + (j % columns));
    values[at] = re;
    values[at + 1] = im;
  }
  for (let i = 0; i < counts[0]; i++) {
    for (let j = 0; j < counts[1]; j++) {
      const value = entry(i, j);
      put(i, j, value);
      put(rows - i, j, value);
      put(i, columns - j, value);
      put(rows - i, columns - j, value);
    }
  }
}

/** Copies the first rows and columns, as many as both have. */
function copyCorner(to: Table, from: Table): Table {
  const length = 2 * Math.min(to.shape[1], from.shape[1]);
  for (let i = 0; i < Math.min(to.shape[0], from.shape[0]); i++) {
    const start = 2 * i * from.shape[1];
    to.values.set(from.values.subarray(start, start + length), 2 * i * to.shape[1]);
  }
  return to;
}

/** From the FFT's order of frequencies to ascending ones. */
function centred({ shape: [rows, columns], values }: Table): Float64Array {
  const shifted = new Float64Array(values.length);
  const negative = 2 * (columns >> 1);
  for (let i = 0; i < rows; i++) {
    const row = values.subarray(2 * i * columns, 2 * (i + 1) * columns);
    const start = 2 * ((i + (rows >> 1)) % rows) * columns;
    shifted.set(row.subarray(row.length - negative), start);
    shifted.set(row.subarray(0, row.length - negative), start + negative);
  }
  return shifted;
}

/** L, in cells. */
function radiusOf({ shape }: Grid): number {
  return Math.hypot(shape[0] + MARGIN, shape[1] + MARGIN);
}

/** The period in cells, along each axis. */
export function periodOf(grid: Grid): number[] {
  return grid.shape.map((count) => smoothLength(Math.ceil(count + MARGIN + radiusOf(grid))));
}

/** Ĝ at the frequencies of the period. */
function spectrumOf(grid: Grid, wavenumber: number): Table {
  const shape = periodOf(grid);
  const transformAt = truncatedTransform(wavenumber, grid.spacing * radiusOf(grid));
  const steps = shape.map((count) => (2 * Math.PI) / (count * grid.spacing));
  const spectrum = zeroTable(shape);
  const counts = shape.map((count) => (count >> 1) + 1);
  fillEven(spectrum, counts, (i, j) => transformAt(Math.hypot(i * steps[0], j * steps[1])));
  return spectrum;
}

/** Whether a point is in the grid or its margin. */
export function isInReach({ shape, spacing, origin }: Grid, point: Float64Array): boolean {
  return shape.every(
    (count, axis) =>
      Math.abs((point[axis] - origin[axis]) / spacing - (count - 1) / 2) <= (count - 1) / 2 + MARGIN,
  );
}

export class Convolution {
  readonly #grid: Grid;
  readonly #spectrum: Table;
  /** Between points of the grid only offsets below its size occur, so twice that size is period enough. */
  readonly #shortSpectrum: Table;
  readonly #work: Table;

  constructor(grid: Grid, wavenumber: number) {
    this.#grid = grid;
    this.#spectrum = spectrumOf(grid, wavenumber);
    const kernel = { ...this.#spectrum, values: this.#spectrum.values.slice() };
    transformInPlace(kernel.values, kernel.shape, true);
    this.#shortSpectrum = zeroTable(grid.shape.map((count) => smoothLength(2 * count)));
    fillEven(this.#shortSpectrum, grid.shape, (i, j) => {
      const at = 2 * (i * kernel.shape[1] + j);
      return { re: kernel.values[at], im: kernel.values[at + 1] };
    });
    transformInPlace(this.#shortSpectrum.values, this.#shortSpectrum.shape, false);
    this.#work = zeroTable(this.#shortSpectrum.shape);
  }

  /** Replaces f by G ∗ f on the grid, with two FFTs of four times its size. */
  onGrid(values: Float64Array): Float64Array {
    const table = { shape: this.#grid.shape, values };
    const work = this.#work;
    work.values.fill(0);
    transformInPlace(copyCorner(work, table).values, work.shape, false);
    multiplyByComplex(work.values, this.#shortSpectrum.values);
    transformInPlace(work.values, work.shape, true);
    return copyCorner(table, work).values;
  }

  /** G ∗ f as a function of points that are in reach, which sums its Fourier series to `eps`. */
  seriesOf(values: Float64Array, eps: number): (points: Float64Array) => Float64Array {
    const { shape, spacing, origin } = this.#grid;
    const modes = this.#spectrum.shape;
    const table = copyCorner(zeroTable(modes), { shape, values });
    transformTable({
      from: table.values,
      to: table.values,
      shape: modes,
      inverse: false,
      scale: 1 / (modes[0] * modes[1]),
    });
    multiplyByComplex(table.values, this.#spectrum.values);
    return sumsOfSeries({ coefficients: centred(table), modes, eps }, origin, spacing);
  }
}

/** It stands apart so that the function which it returns keeps none of the tables alive. */
function sumsOfSeries(
  series: { coefficients: Float64Array; modes: readonly number[]; eps: number },
  origin: readonly number[],
  spacing: number,
): (points: Float64Array) => Float64Array {
  const toAngle = (x: number, at: number): number =>
    (2 * Math.PI * (x - origin[at % 2])) / (series.modes[at % 2] * spacing);
  return (points) => (points.length === 0 ? points : nufft2({ ...series, points: points.map(toAngle) }));
}
