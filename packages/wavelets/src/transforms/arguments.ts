/** What all the multilevel transforms take and give, and its checks. */
import {
  checkChoice,
  checkFinite,
  checkInteger,
  checkOptions,
  checkShape,
  invalidArgument,
  sizeOfShape,
  toFloat64,
  type Numbers,
} from "@farfield/core/internal";
import { loops } from "@farfield/simd";
import { toWavelet, type Wavelet, type WaveletInput } from "../filters/wavelet.js";
import { BOUNDARY_MODES, type BoundaryMode } from "./extension.js";
import { bandsOf, type Bands, type Pyramid, type Step } from "./pyramid.js";
import { checkArrayToFill, checkBandsToFill } from "./reuse.js";
import { checkAxes, describeShape, type Shape } from "./shape.js";
import { decompose, recompose } from "./tiles.js";

export interface MultilevelOptions {
  /** "db4" by default. */
  readonly wavelet?: WaveletInput;
  /** At most log₂ of the shortest axis. By default, as many as leave a coefficient that no boundary affects. */
  readonly levels?: number;
  /** That of an array stored row by row. By default the signal has one axis. */
  readonly shape?: readonly number[];
  /** The one to three axes to transform; all by default. */
  readonly axes?: readonly number[];
}

/** Coefficients, with all that their inverse needs to know. */
export interface Multilevel {
  readonly wavelet: WaveletInput;
  readonly levels: number;
  /** That of the signal. */
  readonly shape: readonly number[];
  readonly axes: readonly number[];
  /**
   * In PyWavelets' order: a3, d3, d2, d1 for three levels. With two axes they are aa3, ad3, da3, dd3, ad2, …, where
   * each letter tells whether that axis has been smoothed (a) or differenced (d). They are views of one buffer.
   */
  readonly bands: Record<string, Float64Array>;
  readonly bandShapes: Record<string, readonly number[]>;
}

/** Coefficients as a caller may give them. The shapes are only checked. */
export interface GivenBands {
  readonly bands: Readonly<Record<string, Numbers>>;
  readonly bandShapes?: Readonly<Record<string, readonly number[]>>;
}

export const MULTILEVEL_KEYS = ["wavelet", "levels", "shape", "axes"];
export const BAND_KEYS = ["bands", "bandShapes"];
export const DEFAULT_WAVELET = "db4";
export const DEFAULT_MODE = "symmetric";

/** A checked transform, but for its boundaries. */
export interface Plan {
  readonly wavelet: Wavelet;
  readonly facts: Omit<Multilevel, "bands" | "bandShapes">;
}

function checkLevels(given: unknown, shortest: number, taps: number): number {
  if (given === undefined) return Math.max(1, Math.floor(Math.log2(shortest / (taps - 1))));
  const levels = checkInteger("levels", given, 1);
  const most = Math.max(1, Math.floor(Math.log2(shortest)));
  if (levels > most)
    throw invalidArgument("levels", levels, `at most ${most} for an axis of length ${shortest}`);
  return levels;
}

export function checkPlan(options: MultilevelOptions, shape: Shape): Plan {
  const { wavelet: given = DEFAULT_WAVELET } = options;
  const wavelet = toWavelet("wavelet", given);
  const axes = checkAxes(options.axes, shape);
  const levels = checkLevels(options.levels, Math.min(...axes.map((axis) => shape[axis])), wavelet.length);
  return { wavelet, facts: { wavelet: given, levels, shape, axes } };
}

export function checkMode(mode: unknown = DEFAULT_MODE): BoundaryMode {
  return checkChoice("mode", mode, BOUNDARY_MODES);
}

/**
 * A forward transform takes its options second, but an inverse finds them beside the coefficients. A number may be the
 * index that `map` passes.
 */
export function refuseOptions(options: unknown): void {
  if (options === undefined || typeof options === "number") return;
  throw invalidArgument(
    "the second argument",
    options,
    "none; put wavelet and the other options in the first",
  );
}

/** The number of levels that a caller's bands have: unless stated, the one in the name of their approximation. */
export function levelsOf({ bands, levels }: GivenBands & Pick<MultilevelOptions, "levels">): number {
  if (typeof bands !== "object" || bands === null || Array.isArray(bands) || ArrayBuffer.isView(bands)) {
    throw invalidArgument("bands", bands, "an object of arrays, such as { a2, d2, d1 }");
  }
  if (levels !== undefined) return levels;
  const approximation = Object.keys(bands).find((name) => /^a+\d+$/.test(name));
  if (approximation !== undefined) return Number(approximation.replace(/^a+/, ""));
  throw invalidArgument(
    "the list of bands",
    Object.keys(bands).join(", "),
    "an approximation among them, such as a2",
  );
}

/** Since NaN and infinities spread to all that they touch, it is enough to look for them in the result. */
function isFinite(values: Float64Array): boolean {
  const ranges = new Float64Array(2);
  loops().columnRanges({ values, width: 1, ranges });
  return ranges.every(Number.isFinite);
}

function overflowOf(name: string): Error {
  return invalidArgument(`the transform of ${name}`, Infinity, "numbers small enough not to overflow");
}

/** Decomposes a caller's signal, and refuses it if it is not finite. */
export function decomposeChecked(pyramid: Pyramid, split: Step, signal: Float64Array, into?: unknown): Bands {
  const bands = decompose(pyramid, split, signal, checkBandsToFill(into, pyramid, signal));
  if (isFinite(Object.values(bands)[0])) return bands;
  checkFinite("signal", signal);
  throw overflowOf("signal");
}

/** Recomposes a caller's bands, and refuses them if they are not the pyramid's, or not finite. */
export function recomposeChecked(
  pyramid: Pyramid,
  merge: Step,
  given: GivenBands,
  into?: unknown,
): Float64Array {
  const expected = bandsOf(pyramid);
  const names = expected.map(({ name }) => name);
  checkOptions("bands", given.bands, names);
  const bands: Bands = {};
  for (const { name, shape } of expected) {
    bands[name] = toFloat64(`bands.${name}`, given.bands[name]);
    const stated = given.bandShapes?.[name] ?? shape;
    const isAsStated = String(stated) === String(shape);
    if (!isAsStated || bands[name].length !== sizeOfShape(shape)) {
      const found = isAsStated ? bands[name].length : describeShape(checkShape(`bandShapes.${name}`, stated));
      const reason = `for this wavelet and mode and a signal of ${describeShape(pyramid.shapes[0])}`;
      throw invalidArgument(`the size of band ${name}`, found, `${describeShape(shape)}, ${reason}`);
    }
  }
  const size = sizeOfShape(pyramid.shapes[0]);
  const room = into === undefined ? into : checkArrayToFill("into", into, size, Object.values(bands));
  const signal = recompose(pyramid, merge, bands, room);
  if (isFinite(signal)) return signal;
  for (const name of names) checkFinite(`bands.${name}`, bands[name]);
  throw overflowOf("bands");
}
