import fc from "fast-check";
import { expect, test } from "vitest";
import { sampleIndices, seededRandom } from "../src/random.js";

const draw = (seed, length) => Array.from({ length }, seededRandom(seed));

test("a seed fixes the sequence, and its high bits count", () => {
  expect(draw(1, 5)).toEqual(draw(1, 5));
  expect(new Set([0, 1, 2, 2 ** 32, 2 ** 32 + 1].map((seed) => draw(seed, 1)[0])).size).toBe(5);
});

test("successive pairs fill the unit square evenly", () => {
  const values = draw(7, 200_000);
  const cells = new Array(100).fill(0);
  for (let i = 0; i < values.length; i += 2)
    cells[Math.floor(10 * values[i]) * 10 + Math.floor(10 * values[i + 1])]++;
  const chiSquared = cells.reduce((sum, count) => sum + (count - 1000) ** 2 / 1000, 0);
  // The central 99.8% of the distribution with 99 degrees of freedom.
  expect(chiSquared).toBeGreaterThan(61);
  expect(chiSquared).toBeLessThan(149);
});

test("sampled indices are distinct, ascending and in range", () => {
  const property = fc.property(fc.nat(500), fc.nat(500), fc.nat(), (count, size, seed) => {
    const indices = sampleIndices(count, size, seededRandom(seed));
    expect(indices).toHaveLength(Math.min(count, size));
    expect(indices.every((index, k) => index < count && (k === 0 || index > indices[k - 1]))).toBe(true);
  });
  fc.assert(property, { seed: 1 });
});
