import { seededRandom } from "@farfield/core/internal";
import { afterAll, expect } from "vitest";
import { activeInstructionSet, availableInstructionSets, loops, useInstructionSet } from "../src/index.js";

export const random = seededRandom(5);
const initial = activeInstructionSet();
afterAll(() => useInstructionSet(initial));

export const nativeSets = availableInstructionSets().filter((set) => set !== "js");
export const below = (limit) => Math.floor(random() * limit);
export const ints = (...values) => Int32Array.from(values);

export function numbers(length) {
  const values = new Float64Array(length);
  for (let k = 0; k < length; k++) values[k] = 2 * random() - 1;
  return values;
}

/** Runs a loop on a copy of the arguments, and returns that. */
export function run(set, loop, args) {
  const copy = structuredClone(args);
  useInstructionSet(set);
  loops()[loop](copy);
  return copy;
}

/** Runs a loop and its twin, each on a copy of the arguments, and compares the array `output`. */
export function expectAsTwin(set, loop, args, output, tolerance = 1e-12) {
  const [found, expected] = [set, "js"].map((name) => run(name, loop, args)[output]);
  expect(expected).not.toEqual(args[output]);
  const errors = found.map((value, k) => Math.abs(value - expected[k]) / (1 + Math.abs(expected[k])));
  expect(Math.max(...errors)).toBeLessThan(tolerance);
}

/** Damages one field of valid arguments at a time. The sanitizers, in CI, see any access that a check lets through. */
export function expectRunsOrRefuses(set, loop, makeValid, trials = 300) {
  useInstructionSet(set);
  const outcomes = new Set();
  for (let trial = 0; trial < trials; trial++) {
    const args = makeValid();
    const name = Object.keys(args)[below(Object.keys(args).length)];
    const value = args[name];
    if (typeof value === "number") args[name] = value + below(5) - 2;
    else if (value instanceof Int32Array && random() < 0.7) value[below(value.length)] += below(41) - 20;
    else if (ArrayBuffer.isView(value)) {
      const length = Math.max(0, value.length + below(13) - 6);
      args[name] = new value.constructor(length).map((_, k) => value[k % value.length]);
    }
    try {
      loops()[loop](args);
      outcomes.add("ran");
    } catch (error) {
      outcomes.add(error.name);
    }
  }
  expect([...outcomes].sort()).toEqual(["RangeError", "ran"]);
}
