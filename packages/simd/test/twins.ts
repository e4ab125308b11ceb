import { seededRandom } from "@farfield/core/internal";
import { afterAll, expect } from "vitest";
import { activeInstructionSet, availableInstructionSets, loops, useInstructionSet } from "../src/index.js";

const random = seededRandom(5);
const initial = activeInstructionSet();
afterAll(() => useInstructionSet(initial));

export const nativeSets = availableInstructionSets().filter((set) => set !== "js");
export const numbers = (length) => Float64Array.from({ length }, () => 2 * random() - 1);

/** Runs a loop and its twin, each on a copy of the arguments, and compares the array `output`. */
export function expectAsTwin(set, loop, args, output, tolerance = 1e-12) {
  const [found, expected] = [set, "js"].map((name) => {
    const copy = structuredClone(args);
    useInstructionSet(name);
    loops()[loop](copy);
    return copy[output];
  });
  expect(expected).not.toEqual(args[output]);
  const errors = found.map((value, k) => Math.abs(value - expected[k]) / (1 + Math.abs(expected[k])));
  expect(Math.max(...errors)).toBeLessThan(tolerance);
}
