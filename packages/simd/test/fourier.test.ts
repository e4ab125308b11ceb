import { describe, expect, it } from "vitest";
import { loops, MAX_WINDOW, useInstructionSet } from "../src/index.js";
import { nativeSets, numbers, random, run } from "./twins.js";

const powers = (n, count) =>
  Float64Array.from({ length: 2 * count }, (_, i) =>
    (i % 2 ? Math.sin : Math.cos)((-2 * Math.PI * (i >> 1)) / n),
  );

function lines({ blocks = 1, n = 6, inner = 5, turned = false, inverse = false } = {}) {
  const from = numbers(2 * blocks * n * inner);
  const turns = powers(n * inner, turned ? inner : 0);
  return { from, to: numbers(from.length), inner, roots: powers(n, n), turns, inverse, scale: 0.75 };
}

function gridding({ rows = 9, columns = 12, width = 5, count = 40 } = {}) {
  const sizes = rows > 1 ? [rows, columns] : [columns];
  return {
    columns,
    width,
    grid: numbers(2 * rows * columns),
    values: numbers(2 * count),
    cells: Int32Array.from({ length: sizes.length * count }, (_, i) => random() * sizes[i % sizes.length]),
    offsets: numbers(sizes.length * count),
    window: numbers(4 * MAX_WINDOW).map((c, i) => (i % MAX_WINDOW < width ? c : 0)),
  };
}

/** The largest difference from the twin, in any array. */
function gap(set, loop, args) {
  const [found, expected] = [set, "js"].map((name) =>
    Object.values(run(name, loop, args)).flatMap((field) =>
      field instanceof Float64Array ? [...field] : [],
    ),
  );
  return found.reduce((most, value, i) => Math.max(most, Math.abs(value - expected[i])), 0);
}

describe.each(nativeSets)("the Fourier loops on %s", (set) => {
  it.each([1, 2, 3, 8, 35, 99, 127, 520])("transform lines of length %d as their twin does", (n) => {
    for (const inner of [1, 3, 8, 21]) {
      const inverse = random() < 0.5;
      for (const layout of [{ blocks: 1 }, { blocks: inner > 3 ? 2 : 19 }, { turned: true }]) {
        expect(gap(set, "transformLines", lines({ n, inner, inverse, ...layout }))).toBeLessThan(1e-13);
      }
    }
  });

  it.each(["spreadPoints", "interpolatePoints"])("agree with the twin of %s", (loop) => {
    for (const width of [1, 2, 7, 8, 17, MAX_WINDOW]) {
      for (const rows of [1, width + 1, 30]) {
        expect(gap(set, loop, gridding({ rows, columns: width, width }))).toBeLessThan(1e-12);
        expect(gap(set, loop, gridding({ rows, columns: 50, width }))).toBeLessThan(1e-12);
      }
    }
  });

  it.each([
    ["transformLines", "roots", () => lines({ n: 131 })],
    ["transformLines", "roots", () => ({ ...lines(), roots: numbers(0) })],
    ["transformLines", "from", () => ({ ...lines(), inner: 4 })],
    ["transformLines", "to", () => ({ ...lines(), to: numbers(2) })],
    ["transformLines", "turns", () => lines({ blocks: 2, turned: true })],
    ["spreadPoints", "columns", () => gridding({ columns: 4 })],
    ["spreadPoints", "grid", () => gridding({ rows: 4 })],
    ["spreadPoints", "window", () => ({ ...gridding(), window: numbers(5) })],
    ["spreadPoints", "cells", () => ({ ...gridding({ count: 1 }), cells: Int32Array.of(9, 0) })],
    ["interpolatePoints", "cells", () => ({ ...gridding({ count: 1 }), cells: Int32Array.of(0, -1) })],
    ["interpolatePoints", "offsets", () => ({ ...gridding(), values: numbers(82) })],
  ])("make %s refuse a wrong %s", (loop, field, args) => {
    useInstructionSet(set);
    expect(() => loops()[loop](args())).toThrow(`${field} has a wrong`);
  });
});
