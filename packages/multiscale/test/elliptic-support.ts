import { seededRandom } from "@farfield/core/internal";
import { norm2 } from "@farfield/linalg/internal";
import { expect } from "vitest";

export const isFull = process.env.FARFIELD_TEST === "full";

export function errorOf(found, exact) {
  expect(found.length).toBe(exact.length);
  const reference = Float64Array.from(exact);
  return norm2(reference.map((value, i) => found[i] - value)) / norm2(reference);
}

/** Seeded numbers from `low` to `high`. */
export function uniform(count, seed, low = 0, high = 1) {
  const random = seededRandom(seed);
  return Float64Array.from({ length: count }, () => low + (high - low) * random());
}

export function expectFailure(run, code, message) {
  expect(run).toThrow(expect.objectContaining({ code, message: expect.stringMatching(message) }));
}
