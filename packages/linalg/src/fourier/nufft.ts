// Nonuniform FFTs: a convolution with a narrow window, an FFT, and a division by the window's spectrum (Dutt and
// Rokhlin 1993; O'Neil 2017, section 11.2). The cost is O(m log m + n log^d(1/eps)) for m modes and n points.
import type { Numbers } from "@farfield/core";
import {
  checkChoice,
  checkEps,
  checkInteger,
  checkNumber,
  checkOptions,
  checkShape,
  sizeOfShape,
  toPoints,
} from "@farfield/core/internal";
import { dd, longCis, QUARTER_PI, type DoubleDouble } from "@farfield/special/internal";
import { toComplexValues } from "./fft.js";
import { checkGridSize, gridSize, interpolate, locate, spread, type Grid } from "./gridding.js";
import { modesOf, tableOf } from "./modes.js";
import { windowFor } from "./window.js";

const FINEST = 1e-13;
const LARGEST_COORDINATE = 1e15;

interface NufftOptions {
  /** Row by row. For types 1 and 2 the period is 2π, and points may lie outside it. */
  readonly points: Numbers;
  /** The bound on the relative l2 error, from 1e-13 to 0.5. Default: 1e-6. */
  readonly eps?: number;
  /** The sign of the exponent. Default: -1 for types 1 and 3, and 1 for type 2, which is then the adjoint of type 1. */
  readonly sign?: 1 | -1;
}

export interface Nufft1Options extends NufftOptions {
  /** Complex, one for each point. */
  readonly strengths: Numbers;
  /** The count m, or one for each of two axes. An axis runs from k = -floor(m/2) upward, and the last varies fastest. */
  readonly modes: number | readonly number[];
}

export interface Nufft2Options extends NufftOptions {
  /** Complex, in the order of the result of type 1. */
  readonly coefficients: Numbers;
  /** As for type 1. Default: one axis. */
  readonly modes?: number | readonly number[];
}

export interface Nufft3Options extends NufftOptions {
  /** Complex, one for each point. */
  readonly strengths: Numbers;
  readonly frequencies: Numbers;
}

const toTolerance = (eps = 1e-6): number => checkEps(eps, FINEST);

function toCoordinates(name: string, values: unknown, dim: number, bound = LARGEST_COORDINATE): Float64Array {
  const points = toPoints(name, values, dim);
  for (let i = 0; i < points.length; i++) {
    if (!(Math.abs(points[i]) <= bound)) checkNumber(`${name}[${i}]`, points[i], -bound, bound);
  }
  return points;
}

function toModes(modes: unknown): number[] {
  return Array.isArray(modes) ? checkShape("modes", modes, 2) : [checkInteger("modes", modes, 1)];
}

const cellsPerRadian = (size: number): DoubleDouble => dd.divide(dd.from(size / 8), QUARTER_PI);

function periodicGrid({ points, eps }: NufftOptions, modes: readonly number[]): Grid {
  const coordinates = toCoordinates("points", points, modes.length);
  const window = windowFor(toTolerance(eps));
  const sizes = modes.map((count) => gridSize(count, window));
  checkGridSize(sizeOfShape(sizes), "the modes");
  const axes = sizes.map((size) => ({ size, center: 0, scale: cellsPerRadian(size), shift: 0 }));
  return locate(coordinates, axes, window);
}

/** From points to modes, in one or two dimensions: F_k = Σ_j c_j exp(-i k·x_j). */
export function nufft1(options: Nufft1Options): Float64Array {
  checkOptions("options", options, ["points", "strengths", "modes", "eps", "sign"]);
  const sign = checkChoice<1 | -1>("sign", options.sign ?? -1, [-1, 1]);
  const modes = toModes(options.modes);
  const grid = periodicGrid(options, modes);
  const strengths = toComplexValues("strengths", options.strengths, options.points.length / modes.length);
  return modesOf(grid, modes, spread(grid, strengths), sign);
}

/** From modes to points, in one or two dimensions: c_j = Σ_k F_k exp(i k·x_j). */
export function nufft2(options: Nufft2Options): Float64Array {
  checkOptions("options", options, ["points", "coefficients", "modes", "eps", "sign"]);
  const sign = checkChoice<1 | -1>("sign", options.sign ?? 1, [-1, 1]);
  const given = options.modes === undefined ? undefined : toModes(options.modes);
  const coefficients = toComplexValues("coefficients", options.coefficients, given && sizeOfShape(given));
  const modes = given ?? [coefficients.length / 2];
  const grid = periodicGrid(options, modes);
  return interpolate(grid, tableOf(grid, modes, coefficients, sign));
}

function extentOf(values: Float64Array): { center: number; radius: number } {
  let low = values[0];
  let high = low;
  for (let i = 1; i < values.length; i++) {
    low = Math.min(low, values[i]);
    high = Math.max(high, values[i]);
  }
  const center = (low + high) / 2;
  return { center, radius: Math.max(high - center, center - low) };
}

/** Value j times exp(i angle(j)) / gain(j). */
function turned(
  values: Float64Array,
  angle: (j: number) => DoubleDouble,
  gain?: (j: number) => number,
): Float64Array {
  const result = new Float64Array(values.length);
  for (let j = 0; 2 * j < values.length; j++) {
    const { re, im } = longCis(angle(j));
    const divisor = gain?.(j) ?? 1;
    result[2 * j] = (values[2 * j] * re - values[2 * j + 1] * im) / divisor;
    result[2 * j + 1] = (values[2 * j] * im + values[2 * j + 1] * re) / divisor;
  }
  return result;
}

/**
 * From points to any frequencies, in one dimension: F_k = Σ_j c_j exp(-i s_k x_j). The points are spread on a
 * grid, whose values are the modes of a transform of type 2 (Lee and Greengard 2005). The grid's size is in
 * proportion to the range of x times the range of s, wherever the two ranges lie.
 */
export function nufft3(options: Nufft3Options): Float64Array {
  checkOptions("options", options, ["points", "strengths", "frequencies", "eps", "sign"]);
  const sign = checkChoice<1 | -1>("sign", options.sign ?? -1, [-1, 1]);
  const x = toCoordinates("points", options.points, 1, 1e100);
  const s = toCoordinates("frequencies", options.frequencies, 1, 1e100);
  const strengths = toComplexValues("strengths", options.strengths, x.length);
  // The second window's error is magnified by the division by the first one's spectrum.
  const window = windowFor(toTolerance(options.eps) / 5);
  if (x.length === 0 || s.length === 0) return new Float64Array(2 * s.length);

  const space = extentOf(x);
  const band = extentOf(s);
  const spacing = Math.PI / (2 * Math.max(band.radius, 1e-120));
  const half = Math.ceil(space.radius / spacing + window.width / 2) + 1;
  checkGridSize(4 * half, "the ranges of the points and frequencies");

  // With x and s measured from their centres C and D, the phase is s C + D (x - C) + (s - D) (x - C).
  const perUnit = dd.divide(dd.from(1), dd.from(spacing));
  const sources = locate(x, [{ size: 2 * half, center: space.center, scale: perUnit, shift: half }], window);
  const centred = turned(strengths, (j) => dd.times(dd.sum(x[j], -space.center), sign * band.center));
  const coefficients = spread(sources, centred);

  const size = gridSize(2 * half, window);
  const scale = dd.times(cellsPerRadian(size), spacing);
  const targets = locate(s, [{ size, center: band.center, scale, shift: 0 }], window);
  return turned(
    interpolate(targets, tableOf(targets, [2 * half], coefficients, sign)),
    (k) => dd.product(s[k], sign * space.center),
    (k) => window.spectrum((s[k] - band.center) * spacing),
  );
}
