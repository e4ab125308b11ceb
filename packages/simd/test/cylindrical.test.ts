import { describe, expect, it } from "vitest";
import { loops, useInstructionSet } from "../src/index.js";
import { expectAsTwin, expectRunsOrRefuses, ints, nativeSets, numbers, run } from "./twins.js";

const COUNT = 301;

/** Any polynomials will do, since a loop and its twin read the same ones. */
const seriesOf = (im) => ({ re: -4.3, im, reach: 0.7, ascending: numbers(24), descending: numbers(20) });

function pairsOf(strengthWidth, fieldWidth, vectors, mutual) {
  const points = numbers(2 * COUNT);
  return {
    ...seriesOf(mutual ? 0.8 : 0),
    ...{ sources: points, targets: points, vectors, mutual, strengthWidth, fieldWidth },
    strengths: numbers(COUNT * vectors * strengthWidth),
    fields: numbers(COUNT * vectors * fieldWidth),
    blocks: Int32Array.of(0, 7, 7, 7, 7, 12),
    starts: Int32Array.of(0, 2, 2, 3),
    ranges: Int32Array.of(mutual ? 12 : 0, 30, 33, COUNT, 40, 41),
  };
}

function groupsOf(order, isOutgoing, sets) {
  const points = numbers(2 * 50);
  // A regular wave must also be finite at the centre itself.
  const frames = isOutgoing ? [2, 0, 1, 0, 0, 1, -1, 2, 1] : [points[0], points[1], 1, 0, 0, 1, 0.1, 0, 1];
  return {
    ...{ ...seriesOf(0.3), order, isOutgoing, sets, points, scale: 0.9, frames: Float64Array.from(frames) },
    groups: Int32Array.of(0, 37, 1, 37, 37, 0, 47, 50, 1),
    values: numbers(2 * 50 * sets),
    coefficients: numbers(2 * sets * (4 * order + 2)),
  };
}

const diagonalOf = (length) => ({
  ...{ diagonal: numbers(length), from: numbers(3 * length), to: numbers(2 * length) },
  ...{ fromRows: Int32Array.of(2, 0, 2), toRows: Int32Array.of(1, 1, 0) },
});

function expectRefusals(loop, args, faults) {
  for (const [name, value, blamed = name] of faults)
    expect(() => loops()[loop]({ ...args, [name]: value })).toThrow(blamed);
}

describe.each(nativeSets)("on %s", (set) => {
  it.each([
    [2, 2],
    [2, 6],
    [6, 2],
    [6, 6],
  ])("Hankel pairs of widths %i and %i agree with their twin", (...widths) => {
    expectAsTwin(set, "hankelPairs", pairsOf(...widths, 1, false), "fields", 1e-11);
    expectAsTwin(set, "hankelPairs", pairsOf(...widths, 8, true), "fields", 1e-11);
  });

  it.each([0, 1, 9])("cylindrical waves of order %i agree with their twin", (order) => {
    for (const isOutgoing of [false, true]) {
      expectAsTwin(set, "cylindricalMoments", groupsOf(order, isOutgoing, 3), "coefficients", 1e-11);
      expectAsTwin(set, "cylindricalValues", groupsOf(order, isOutgoing, 2), "values", 1e-11);
    }
  });

  it.each([1e17, 1e25, 1e150])(
    "keeps the size of a term whose phase is lost to rounding, at k = %d",
    (re) => {
      const one = { blocks: ints(1, COUNT), starts: ints(0, 1), ranges: ints(0, 1) };
      const args = { ...pairsOf(2, 2, 1, false), ...one, re, fields: new Float64Array(2 * COUNT) };
      const [found, expected] = [set, "js"].map((name) =>
        Math.hypot(...run(name, "hankelPairs", args).fields),
      );
      expect(found / expected).toBeCloseTo(1, 9);
    },
  );

  it("diagonal products agree with their twin", () => {
    for (const length of [2, 16, 22])
      expectAsTwin(set, "addDiagonalProducts", diagonalOf(length), "to", 1e-11);
  });

  it("refuses a wrong length or index", () => {
    useInstructionSet(set);
    const short = new Float64Array(3);
    expectRefusals("hankelPairs", pairsOf(6, 6, 1, false), [
      ["fields", short, "blocks"],
      ["strengths", short, "ranges"],
      ["ascending", short],
      ["descending", new Float64Array(0)],
      ["fieldWidth", 4],
      ["im", -1],
      ["starts", Int32Array.of(0, 2, 2, 4)],
    ]);
    for (const loop of ["cylindricalMoments", "cylindricalValues"]) {
      expectRefusals(loop, groupsOf(4, false, 2), [
        ["values", short, "groups"],
        ["points", short, "groups"],
        ["order", 5, "groups"],
        ["frames", short],
        ["sets", 0],
      ]);
    }
    expectRefusals("addDiagonalProducts", diagonalOf(4), [
      ["diagonal", short],
      ["fromRows", Int32Array.of(3, 0, 0)],
      ["toRows", Int32Array.of(0, -1, 0)],
      ["toRows", Int32Array.of(0)],
    ]);
  });

  it("runs or refuses when its arguments are damaged at random", () => {
    expectRunsOrRefuses(set, "hankelPairs", () => pairsOf(6, 2, 1, true), 60);
    expectRunsOrRefuses(set, "cylindricalMoments", () => groupsOf(4, false, 2), 60);
  });
});
