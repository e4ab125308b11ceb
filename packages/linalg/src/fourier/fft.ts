import type { Numbers } from "@farfield/core";
import {
  checkFinite,
  checkFlag,
  checkOptions,
  checkShape,
  invalidArgument,
  sizeOfShape,
  toFloat64,
} from "@farfield/core/internal";
import { complexZeros, toComplexVector } from "../vectors.js";
import { transformTable } from "./transform.js";

export interface FftOptions {
  /** The lengths of 1 to 3 axes, of which the last varies fastest. Default: one axis. */
  readonly shape?: readonly number[];
  /** The input holds real numbers, one double each. The result is complex all the same. Default: false. */
  readonly real?: boolean;
}

function checkPairs(name: string, doubles: Float64Array, count?: number): void {
  if (count === undefined ? doubles.length % 2 !== 0 : doubles.length !== 2 * count) {
    const expected = count === undefined ? "an even number" : String(2 * count);
    throw invalidArgument(
      `the length of ${name}`,
      doubles.length,
      `${expected}: real and imaginary parts in turn`,
    );
  }
}

/** Finite complex numbers, interleaved: `count` of them, if that is given. The result must not be modified. */
export function toComplexValues(name: string, values: unknown, count?: number): Float64Array {
  const doubles = toFloat64(name, values);
  checkPairs(name, doubles, count);
  checkFinite(name, doubles);
  return doubles;
}

function transformed(values: Numbers, options: FftOptions, inverse: boolean): Float64Array {
  checkOptions("options", options, inverse ? ["shape"] : ["shape", "real"]);
  const real = checkFlag("real", options.real);
  const doubles = toFloat64("values", values);
  const from = real ? toComplexVector(doubles) : doubles;
  checkPairs("values", from);
  const shape = options.shape === undefined ? [from.length / 2] : checkShape("shape", options.shape, 3);
  const count = sizeOfShape(shape);
  if (2 * count !== from.length) {
    const expected = `${real ? count : 2 * count} for ${real ? "real" : "complex"} values of the shape ${shape.join(" × ")}`;
    throw invalidArgument("the length of values", values.length, expected);
  }
  const to = real ? from : complexZeros(count);
  if (count === 0) return to;
  transformTable({ from, to, shape, inverse, scale: inverse ? 1 / count : 1 });
  // The first entry sums all values, so it shows whether a search for a bad one is worth its time.
  if (!Number.isFinite(to[0] + to[1])) checkFinite("values", doubles);
  return to;
}

/** X_k = Σ_j x_j exp(-2πi jk / n) along each axis, in O(n log n) for every n. Values are complex and interleaved. */
export function fft(values: Numbers, options: FftOptions = {}): Float64Array {
  return transformed(values, options, false);
}

/** The inverse of {@link fft}: x_j = (1/n) Σ_k X_k exp(2πi jk / n). Its input and its result are complex. */
export function ifft(values: Numbers, options: Pick<FftOptions, "shape"> = {}): Float64Array {
  return transformed(values, options, true);
}
