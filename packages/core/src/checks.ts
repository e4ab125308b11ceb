import { FarfieldError } from "./errors.js";

/** Numbers as a caller may give them: a typed array or a plain one. */
export type Numbers = ArrayLike<number>;

function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (Array.isArray(value)) return "an array";
  if (typeof value === "function") return "a function";
  if (typeof value === "object" && value !== null) return "an object";
  return String(value);
}

/** The error for an argument that holds `found` where `expected` was wanted. */
export function invalidArgument(name: string, found: unknown, expected: string): FarfieldError {
  return new FarfieldError("INVALID_ARGUMENT", `${name} is ${describe(found)}; expected ${expected}`);
}

export function checkInteger(name: string, value: unknown, least: number, most = Infinity): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= least && value <= most) return value;
  const range = most === Infinity ? `of at least ${least}` : `from ${least} to ${most}`;
  throw invalidArgument(name, value, `an integer ${range}`);
}

/** Refuses anything but a finite number within the bounds. */
export function checkNumber(name: string, value: unknown, least = -Infinity, most = Infinity): number {
  if (typeof value === "number" && Number.isFinite(value) && value >= least && value <= most) return value;
  const show = (bound: number): string => (Math.abs(bound) < 1e6 ? String(bound) : bound.toExponential());
  const range = most === Infinity ? `of at least ${show(least)}` : `from ${show(least)} to ${show(most)}`;
  throw invalidArgument(
    name,
    value,
    least === -Infinity && most === Infinity ? "a finite number" : `a number ${range}`,
  );
}

/** Checks an `eps`. One under `finest` is well formed, but more than doubles allow, and has a code of its own. */
export function checkEps(eps: unknown, finest: number, coarsest = 0.5): number {
  if (typeof eps !== "number" || !(eps > 0 && eps <= coarsest)) {
    throw invalidArgument("eps", eps, `a number from ${finest} to ${coarsest}`);
  }
  // Lets through what 10 ** -14 and its like round to.
  if (eps >= 0.999 * finest) return eps;
  const message = `eps is ${eps}; expected at least ${finest}, the limit of double precision here`;
  throw new FarfieldError("UNREACHABLE_TOLERANCE", message);
}

export function checkChoice<T>(name: string, value: unknown, choices: readonly T[]): T {
  if (choices.includes(value as T)) return value as T;
  throw invalidArgument(name, value, `one of ${choices.map(describe).join(", ")}`);
}

/** A flag that may be left out. */
export function checkFlag(name: string, value: unknown, fallback = false): boolean {
  const flag = value ?? fallback;
  if (typeof flag === "boolean") return flag;
  throw invalidArgument(name, value, "true or false");
}

export function checkPositive(name: string, value: unknown): number {
  if (typeof value === "number" && value > 0 && value < Infinity) return value;
  throw invalidArgument(name, value, "a finite number above 0");
}

/** The lengths of an array's axes. */
export function checkShape(name: string, shape: unknown, mostAxes = Infinity): number[] {
  if (!Array.isArray(shape)) throw invalidArgument(name, shape, "an array of lengths");
  checkInteger(`the number of axes in ${name}`, shape.length, 1, mostAxes);
  return Array.from(shape, (length, axis) => checkInteger(`${name}[${axis}]`, length, 1));
}

/** Refuses anything but an object with only `known` keys, so that a misspelt option is never ignored. */
export function checkOptions(name: string, options: unknown, known: readonly string[]): void {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw invalidArgument(name, options, "an object");
  }
  for (const key of Object.keys(options)) checkChoice(`a key of ${name}`, key, known);
}

/** Refuses NaN and infinities. `offset` is the index that `values[0]` has in the caller's array. */
export function checkFinite(name: string, values: Float64Array, offset = 0): void {
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i])) {
      throw invalidArgument(`${name}[${offset + i}]`, values[i], "a finite number");
    }
  }
}

/** The numbers as doubles. A `Float64Array` is returned itself, so the result must not be modified. */
export function toFloat64(name: string, values: unknown): Float64Array {
  if (values instanceof Float64Array) return values;
  const isTyped = ArrayBuffer.isView(values) && "length" in values;
  if (!isTyped && !Array.isArray(values)) throw invalidArgument(name, values, "an array of numbers");
  const items = values as ArrayLike<unknown>;
  const doubles = new Float64Array(items.length);
  for (let i = 0; i < items.length; i++) {
    const item = items[i];
    if (typeof item !== "number") throw invalidArgument(`${name}[${i}]`, item, "a number in a flat array");
    doubles[i] = item;
  }
  return doubles;
}

/** Exactly `length` finite numbers, which must not be modified. `why` explains the length, as in "one for each point". */
export function toValues(name: string, values: unknown, length: number, why?: string): Float64Array {
  const doubles = toFloat64(name, values);
  if (doubles.length !== length) {
    throw invalidArgument(`the length of ${name}`, doubles.length, why ? `${length}, ${why}` : `${length}`);
  }
  checkFinite(name, doubles);
  return doubles;
}

/** Points given row by row, as doubles, with a whole number of rows. */
export function toPoints(name: string, values: unknown, dim: number): Float64Array {
  const points = toFloat64(name, values);
  if (points.length % dim !== 0) {
    throw invalidArgument(`the length of ${name}`, points.length, `${dim} coordinates for each point`);
  }
  return points;
}

export function checkFunction<Callback>(name: string, value: Callback): Callback {
  if (typeof value === "function") return value;
  throw invalidArgument(name, value, "a function");
}
