import { seededRandom } from "@farfield/core/internal";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { maximumProductMatching } from "../src/scaling/assignment.js";
import { range, runs, shuffled } from "./graphs.js";

/** Zeros are stored too, since the matching must ignore them. */
function matchRows(rows) {
  const size = rows.length;
  const starts = Int32Array.from(range(size + 1), (row) => row * size);
  const indices = Int32Array.from(rows.flatMap(() => range(size)));
  return maximumProductMatching(size, starts, indices, Float64Array.from(rows.flat()));
}

function randomRows(size, density, decades, seed) {
  const random = seededRandom(seed);
  const entry = () => (random() < density ? 10 ** Math.round(decades * (2 * random() - 1)) : 0);
  return range(size).map(() => range(size).map(entry));
}

/** The greatest sum of values over all permutations. */
function bestSum(rows, value, free = range(rows.length)) {
  if (free.length === 0) return 0;
  const row = rows[rows.length - free.length];
  const without = (column) => free.filter((other) => other !== column);
  return Math.max(...free.map((column) => value(row[column]) + bestSum(rows, value, without(column))));
}

function expectScaledToOne(rows, { matched, lineScales, indexScales }) {
  rows.forEach((row, i) => {
    const scaled = row.map((entry, j) => lineScales[i] * entry * indexScales[j]);
    expect(Math.max(...scaled)).toBeLessThan(1 + 1e-10);
    expect(scaled[matched[i]]).toBeCloseTo(1, 10);
  });
}

describe("the maximum product matching", () => {
  it("has the rank and the product that trying every permutation gives", () => {
    const settings = [fc.nat(6), fc.constantFrom(0.2, 0.5, 1), fc.constantFrom(0, 1, 30), fc.nat()];
    fc.assert(
      fc.property(...settings, (size, density, decades, seed) => {
        const rows = randomRows(size, density, decades, seed);
        const { rank, deficientLine, matched } = matchRows(rows);
        const chosen = rows.map((row, i) => row[matched[i]]);
        expect([...matched].sort()).toEqual(range(size));
        expect(rank).toBe(bestSum(rows, Math.sign));
        expect(chosen.filter((entry) => entry > 0)).toHaveLength(rank);
        expect(deficientLine).toBe(chosen.indexOf(0));
        if (rank < size) return;
        const logProduct = chosen.reduce((sum, entry) => sum + Math.log(entry), 0);
        expect(logProduct).toBeCloseTo(bestSum(rows, Math.log), 9);
      }),
      { ...runs, numRuns: 3 * runs.numRuns },
    );
  });

  it("scales the matched entries to 1 and no other above it, which proves it the best", () => {
    for (const seed of range(10)) {
      const rows = randomRows(150, 0.03, 8, seed);
      shuffled(150, seed).forEach((column, row) => (rows[row][column] ||= 1e-3));
      expectScaledToOne(rows, matchRows(rows));
    }
  });

  it("keeps the scales finite at the ends of the floating-point range", () => {
    const rows = [
      [1e-310, 0],
      [1e-200, 1e200],
    ];
    expectScaledToOne(rows, matchRows(rows));
  });

  it("keeps the diagonal when nothing is better", () => {
    expect([...matchRows(randomRows(5, 1, 0, 1)).matched]).toEqual(range(5));
  });
});
