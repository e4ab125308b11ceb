import { describe, expect, it } from "vitest";
import { loops, MAX_TAPS, useInstructionSet } from "../src/index.js";
import { below, expectRunsOrRefuses, nativeSets, numbers, run } from "./twins.js";

function bank(loop, { lines = 2, length = 11, width = 3, taps = 6, offset = 3, spare = 0 } = {}) {
  // With nothing to spare, the last ghost is read.
  const count = Math.max(
    1,
    spare + (loop === "splitBands" ? (length + offset + 2) >> 1 : ((length + offset + 1) >> 1) - taps),
  );
  return {
    ...{
      lines,
      width,
      offset,
      low: numbers(taps),
      high: numbers(taps),
      signal: numbers(lines * length * width),
    },
    ...{ smooth: numbers(lines * count * width), detail: numbers(lines * count * width) },
    ghostPlaces: Int32Array.from({ length: 6 * taps }, () => below(loop === "splitBands" ? length : count)),
    ghostWeights: numbers(6 * taps),
  };
}

function shifted({ lines = 2, period = 40, terms = 5, accumulate = false } = {}) {
  const shifts = Int32Array.from({ length: terms }, () => below(period));
  return {
    lines,
    shifts,
    accumulate,
    from: numbers(lines * period),
    to: numbers(lines * period),
    weights: numbers(terms),
  };
}

function expectTwin(set, loop, args) {
  const [found, exact] = [set, "js"].map((name) => run(name, loop, args));
  const distance = (a, b) =>
    Object.keys(a)
      .filter((key) => ArrayBuffer.isView(a[key]))
      .reduce(
        (most, key) => a[key].reduce((worst, x, i) => Math.max(worst, Math.abs(x - b[key][i])), most),
        0,
      );
  expect(distance(exact, args)).toBeGreaterThan(0);
  expect(distance(found, exact)).toBeLessThan(1e-12);
}

describe.each(nativeSets)("the filter banks on %s", (set) => {
  it.each(["splitBands", "mergeBands"])("%s agrees with its twin, across blocks and strips", (loop) => {
    const sizes = [
      [1, 1],
      [2, 1],
      [7, 1],
      [511, 1],
      [512, 1],
      [513, 1],
      [1100, 1],
      [1, 2],
      [8, 37],
      [5, 1030],
    ];
    for (const [length, width] of sizes) {
      for (const taps of [2, 8, 22]) {
        for (const offset of [0, 1, taps - 1]) {
          const spare = (loop === "splitBands" ? -1 : 1) * below(2) * below(2 * taps);
          expectTwin(set, loop, bank(loop, { length, width, taps, offset, spare }));
        }
      }
    }
    expectTwin(set, loop, bank(loop, { length: 700, width: 1, taps: MAX_TAPS, offset: 300 }));
  });

  it("sumShifts agrees with its twin", () => {
    for (const period of [1, 3, 40, 333]) {
      for (const terms of [1, 4, MAX_TAPS]) {
        for (const accumulate of [false, true])
          expectTwin(set, "sumShifts", shifted({ period, terms, accumulate }));
      }
    }
  });

  it("refuses filters that are too long, and bands that reach past the ghosts", () => {
    useInstructionSet(set);
    expect(() => loops().splitBands(bank("splitBands", { taps: MAX_TAPS + 2 }))).toThrow(/low/);
    expect(() => loops().sumShifts(shifted({ terms: MAX_TAPS + 1 }))).toThrow(/weights/);
    expect(() => loops().splitBands(bank("splitBands", { spare: 1 }))).toThrow(/smooth/);
    expect(() => loops().mergeBands(bank("mergeBands", { length: 50, spare: -1 }))).toThrow(/signal/);
  });

  const valid = {
    splitBands: () => bank("splitBands", { width: 1 + 2 * below(2) }),
    mergeBands: () => bank("mergeBands", { width: 1 + 2 * below(2), length: 30 }),
    sumShifts: shifted,
  };

  it.each(Object.keys(valid))("%s names a field that is missing, mistyped, empty or out of range", (loop) => {
    useInstructionSet(set);
    const args = valid[loop]();
    for (const [name, value] of Object.entries(args)) {
      const wrong = [undefined, "1", new Uint8Array(4000)];
      if (typeof value === "number") wrong.push(-1, NaN, 0.5, 2 ** 40);
      if (value instanceof Int32Array) wrong.push(value.with(-1, -1), value.with(-1, 2 ** 31 - 1));
      if (ArrayBuffer.isView(value)) wrong.push(value.slice(0, 0));
      for (const bad of wrong) expect(() => loops()[loop]({ ...args, [name]: bad }), name).toThrow(name);
    }
  });

  it.each(Object.keys(valid))("%s runs or refuses when its arguments are damaged at random", (loop) => {
    expectRunsOrRefuses(set, loop, valid[loop]);
  });
});
