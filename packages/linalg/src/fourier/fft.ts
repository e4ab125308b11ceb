import type { Numbers } from "@farfield/core";
import {
  checkChoice,
  checkFinite,
  checkInteger,
  checkOptions,
  invalidArgument,
  toFloat64,
} from "@farfield/core/internal";
import { transformInPlace } from "./transform.js";

export interface FftOptions {
  /** The lengths of 1 to 3 axes, of which the last varies fastest. Default: one axis. */
  readonly shape?: readonly number[];
  /** The input holds real numbers, one double each. The result is complex all the same. Default: false. */
  readonly real?: boolean;
}

/** Finite complex numbers, interleaved: `count` of them, if that is given. The result must not be modified. */
export function toComplexValues(name: string, values: unknown, count?: number): Float64Array {
  const doubles = toFloat64(name, values);
  if (count === undefined ? doubles.length % 2 !== 0 : doubles.length !== 2 * count) {
    const expected = count === undefined ? "an even number" : String(2 * count);
    throw invalidArgument(
      `the length of ${name}`,
      doubles.length,
      `${expected}: real and imaginary parts in turn`,
    );
  }
  checkFinite(name, doubles);
  return doubles;
}

export function checkShape(name: string, shape: unknown, mostAxes: number): number[] {
  if (!Array.isArray(shape)) throw invalidArgument(name, shape, "an array of lengths");
  checkInteger(`the number of axes in ${name}`, shape.length, 1, mostAxes);
  return shape.map((length, axis) => checkInteger(`${name}[${axis}]`, length, 1));
}

function withImaginaryParts(values: Numbers): Float64Array {
  const reals = toFloat64("values", values);
  checkFinite("values", reals);
  const data = new Float64Array(2 * reals.length);
  for (let i = 0; i < reals.length; i++) data[2 * i] = reals[i];
  return data;
}

function transformed(values: Numbers, options: FftOptions, sign: 1 | -1): Float64Array {
  checkOptions("options", options, ["shape", "real"]);
  const real = checkChoice("real", options.real ?? false, [false, true]);
  const data = real ? withImaginaryParts(values) : toComplexValues("values", values).slice();
  const shape = options.shape === undefined ? [data.length / 2] : checkShape("shape", options.shape, 3);
  const count = shape.reduce((product, length) => product * length);
  if (2 * count !== data.length) {
    const expected = `${real ? count : 2 * count} for ${real ? "real" : "complex"} values of the shape ${shape.join(" × ")}`;
    throw invalidArgument("the length of values", values.length, expected);
  }
  if (count > 0) transformInPlace(data, shape, sign);
  return data;
}

/** X_k = Σ_j x_j exp(-2πi jk / n) along each axis, in O(n log n) for every n. Values are complex and interleaved. */
export function fft(values: Numbers, options: FftOptions = {}): Float64Array {
  return transformed(values, options, -1);
}

/** The inverse of {@link fft}: x_j = (1/n) Σ_k X_k exp(2πi jk / n). */
export function ifft(values: Numbers, options: FftOptions = {}): Float64Array {
  const data = transformed(values, options, 1);
  const count = data.length / 2;
  for (let i = 0; i < data.length; i++) data[i] /= count;
  return data;
}
