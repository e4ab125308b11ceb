import { describe, expect, it } from "vitest";
import { loops, phaseSeries, SWAP_PADDING, useInstructionSet } from "../src/index.js";
import { expectAsTwin, expectRunsOrRefuses, nativeSets, numbers } from "./twins.js";

const COUNT = 150;

function pairsOf(strengthWidth, fieldWidth, { vectors = 1, mutual = false, im = 0 } = {}) {
  const points = numbers(3 * COUNT);
  return {
    ...phaseSeries(0),
    ...{ re: -7.3, im, strengthWidth, fieldWidth, vectors, mutual, sources: points, targets: points },
    strengths: numbers(COUNT * vectors * strengthWidth),
    fields: numbers(COUNT * vectors * fieldWidth),
    blocks: Int32Array.of(0, 7, 7, 7, 7, 12),
    starts: Int32Array.of(0, 2, 2, 3),
    ranges: Int32Array.of(mutual ? 12 : 0, 30, 33, COUNT, 40, 41),
  };
}

/** Any recurrence will do, since a loop and its twin read the same one. */
function wavesOf(order, irregular, re, im) {
  return {
    ...{ order, irregular, re, im },
    recurrence: numbers((order + 1) * (order + 2)),
    points: numbers(3 * 45).map((x) => (irregular ? x + 4 : x)),
    groups: Int32Array.of(0, 37, 1, 37, 37, 0, 37, 45, 1),
    frames: Float64Array.of(0, 0, 0, 2, 0, 0, 0, 1, 0.2, 0, -0.2, 2.5),
    powers: Int32Array.of(0, 2, 1),
    coefficients: numbers(2 * 2 * 3 * (order + 1) ** 2),
    values: numbers(2 * 3 * 45),
  };
}

function shiftsOf(fromDegree, toDegree) {
  const sumTo = (last, term) => Array.from({ length: last + 1 }, (_, n) => term(n)).reduce((a, b) => a + b);
  const symmetric = (n) =>
    Array.from({ length: (n + 1) ** 2 }, (_, k) =>
      Math.sin((1 + (k % (n + 1))) * (1 + Math.floor(k / (n + 1)))),
    );
  const swaps = Array.from({ length: Math.max(fromDegree, toDegree) + 1 }, (_, n) => symmetric(n)).flat();
  const axialEntries = sumTo(
    Math.min(fromDegree, toDegree),
    (m) => (fromDegree + 1 - m) * (toDegree + 1 - m),
  );
  const [fromTerms, toTerms] = [(fromDegree + 1) ** 2, (toDegree + 1) ** 2];
  return {
    ...{ fromDegree, toDegree, from: numbers(2 * (fromTerms + 10)), to: numbers(2 * (2 * toTerms + 1)) },
    moves: new Int32Array(Array.from({ length: 11 }, (_, k) => [k, (k % 2) * (toTerms + 1), k % 4]).flat()),
    directions: Float64Array.of(0, 0, 2, 0, 0, -3, 1, -2, 3, -2, 0, 0),
    swaps: new Float64Array([...swaps.map((entry) => entry / 2), ...numbers(SWAP_PADDING)]),
    axial: numbers(2 * axialEntries),
  };
}

const ringOf = (azimuths) => ({
  azimuths,
  ...{ signatures: numbers(3 * 2 * azimuths), sums: numbers(3 * 2 * azimuths) },
  ...{ factors: numbers(2 * 2 * azimuths), opposite: numbers(2 * 2 * azimuths) },
  starts: Int32Array.of(0, 9, 9, 16),
  terms: new Int32Array(Array.from({ length: 16 }, (_, code) => [code % 3, code]).flat()),
});

describe.each(nativeSets)("on %s", (set) => {
  it("sums exp(ikr)/r as its twin does", () => {
    for (const strengthWidth of [2, 8]) {
      for (const fieldWidth of [2, 8]) {
        for (const options of [{}, { vectors: 3, mutual: true, im: 1.5 }])
          expectAsTwin(set, "sphericalPairs", pairsOf(strengthWidth, fieldWidth, options), "fields");
      }
    }
  });

  it("holds each pair to the tolerance of a short series", () => {
    const args = { ...pairsOf(2, 2, { im: 0.2 }), ...phaseSeries(1e-5) };
    const one = { blocks: Int32Array.of(1, COUNT), starts: Int32Array.of(0, 1), ranges: Int32Array.of(0, 1) };
    expect(args.sine.length).toBeLessThan(phaseSeries(0).sine.length);
    expectAsTwin(set, "sphericalPairs", { ...args, ...one }, "fields", 3e-5);
  });

  it("keeps the size of a term whose phase is lost to rounding", () => {
    useInstructionSet(set);
    const args = { ...pairsOf(2, 2), re: 1e30 };
    loops().sphericalPairs(args);
    expect(Math.max(...args.fields.map(Math.abs))).toBeLessThan(1e3);
  });

  it("forms and evaluates spherical waves as its twins do", () => {
    for (const [order, re, im] of [
      [0, 1e-30, 0],
      [5, 0.4, 0.3],
      [9, -9, 0],
    ]) {
      for (const irregular of [false, true]) {
        expectAsTwin(set, "sphericalMoments", wavesOf(order, irregular, re, im), "coefficients", 1e-11);
        expectAsTwin(set, "sphericalValues", wavesOf(order, irregular, re, im), "values", 1e-11);
      }
    }
  });

  it("translates them as its twin does", () => {
    for (const [fromDegree, toDegree] of [
      [0, 0],
      [2, 9],
      [10, 3],
      [8, 8],
    ])
      expectAsTwin(set, "sphericalShifts", shiftsOf(fromDegree, toDegree), "to");
  });

  it.each([16, 48])("multiplies on a ring of %i directions as its twin does", (azimuths) => {
    expectAsTwin(set, "ringProducts", ringOf(azimuths), "sums");
  });

  it("refuses a wrong length or index", () => {
    useInstructionSet(set);
    const short = new Float64Array(3);
    const pairs = pairsOf(2, 8);
    const waves = wavesOf(3, false, 1, 0);
    const shifts = shiftsOf(2, 3);
    const ring = ringOf(16);
    for (const [loop, args, fault, blamed = Object.keys(fault)[0]] of [
      ["sphericalPairs", pairs, { fields: short }, "blocks"],
      ["sphericalPairs", pairs, { strengths: short }, "ranges"],
      ["sphericalPairs", pairs, { starts: Int32Array.of(0, 2, 2, 4) }],
      ["sphericalPairs", pairs, { fieldWidth: 4 }],
      ["sphericalPairs", pairs, { sine: short }],
      ["sphericalPairs", pairs, { im: -1 }],
      ["sphericalMoments", waves, { coefficients: waves.coefficients.subarray(1) }, "groups"],
      ["sphericalValues", waves, { values: waves.values.subarray(1) }, "groups"],
      ["sphericalValues", waves, { recurrence: short }],
      ["sphericalValues", waves, { re: 1e6 }, "frames"],
      ["sphericalShifts", shifts, { from: shifts.from.subarray(1) }, "moves"],
      ["sphericalShifts", shifts, { to: shifts.to.subarray(1) }, "moves"],
      ["sphericalShifts", shifts, { directions: short }, "moves"],
      ["sphericalShifts", shifts, { swaps: shifts.swaps.subarray(1) }],
      ["sphericalShifts", shifts, { axial: short }],
      ["ringProducts", ring, { azimuths: 8 }],
      ["ringProducts", ring, { opposite: short }],
      ["ringProducts", ring, { sums: short }, "starts"],
      ["ringProducts", ring, { signatures: short }, "terms"],
      ["ringProducts", ring, { factors: short, opposite: short }, "terms"],
    ])
      expect(() => loops()[loop]({ ...args, ...fault })).toThrow(blamed);
  });

  it("runs or refuses when its arguments are damaged at random", () => {
    expectRunsOrRefuses(set, "sphericalPairs", () => pairsOf(2, 8, { mutual: true }), 60);
    expectRunsOrRefuses(set, "sphericalValues", () => wavesOf(3, false, 1, 0), 60);
  });
});
