import { describe, expect, it } from "vitest";
import { elementarySeries, loops, RADIAL_FORMS, useInstructionSet } from "../src/index.js";
import { expectAsTwin, expectRunsOrRefuses, nativeSets, numbers } from "./twins.js";

const COUNT = 301;
const cases = Object.keys(RADIAL_FORMS).flatMap((name) =>
  [2, 3].flatMap((dim) =>
    (name === "stokes" ? [dim] : [1, 1 + dim]).map((fieldWidth) => ({ name, dim, fieldWidth })),
  ),
);

/** Any polynomials will do for Bessel's, since a loop and its twin read the same ones. */
function argumentsOf({ name, dim, fieldWidth }, vectors, mutual) {
  const points = numbers(dim * COUNT);
  return {
    ...elementarySeries(0),
    ...{
      form: RADIAL_FORMS[name],
      dim,
      fieldWidth,
      parameter: 1.7,
      ascending: numbers(12),
      descending: numbers(8),
    },
    ...{ sources: points, targets: points, vectors, mutual },
    strengths: numbers(COUNT * vectors * (name === "stokes" ? dim : 1)),
    fields: numbers(COUNT * vectors * fieldWidth),
    blocks: Int32Array.of(0, 7, 7, 7, 7, 12),
    starts: Int32Array.of(0, 2, 2, 3),
    ranges: Int32Array.of(mutual ? 12 : 0, 30, 33, COUNT, 40, 41),
    weights: numbers(COUNT * fieldWidth),
    entries: new Float64Array(5 * COUNT),
  };
}

describe.each(nativeSets)("on %s", (set) => {
  it.each(cases)("$name in $dim dimensions with $fieldWidth fields agrees with its twin", (one) => {
    expectAsTwin(set, "radialSums", argumentsOf(one, 1, false), "fields");
    expectAsTwin(set, "radialSums", argumentsOf(one, 8, true), "fields");
    const args = argumentsOf(one, 1, false);
    expectAsTwin(set, "radialMatrix", { ...args, sources: args.sources.subarray(0, 5 * one.dim) }, "entries");
  });

  it.each([1e-20, 1.7, 300, 1e20])(
    "a rough Yukawa pair, in floats if κ = %d allows, is as good as its series",
    (parameter) => {
      const targets = Float64Array.from({ length: 3 * COUNT }, (_, k) => (k % 3 ? 0 : k / COUNT));
      const rough = {
        ...argumentsOf({ name: "yukawa", dim: 3, fieldWidth: 4 }, 1, true),
        ...elementarySeries(1e-5),
      };
      const pairs = {
        blocks: Int32Array.of(0, 1),
        starts: Int32Array.of(0, 1),
        ranges: Int32Array.of(1, COUNT),
      };
      const args = {
        ...rough,
        ...pairs,
        parameter,
        targets,
        sources: targets,
        strengths: new Float64Array(COUNT).fill(1),
      };
      if (parameter < 1e20) expectAsTwin(set, "radialSums", args, "fields", 1e-4);
      else {
        useInstructionSet(set);
        const fields = new Float64Array(4 * COUNT);
        loops().radialSums({ ...args, fields });
        expect(fields.every((value) => value === 0)).toBe(true);
      }
    },
  );

  it("refuses a wrong length or index", () => {
    useInstructionSet(set);
    const args = argumentsOf(cases[1], 1, false);
    const short = new Float64Array(3);
    const faults = {
      fields: short,
      strengths: short,
      ascending: short,
      rsqrt: new Float64Array(0),
      fieldWidth: 2,
      form: Object.keys(RADIAL_FORMS).length,
    };
    const lists = {
      blocks: Int32Array.of(0, COUNT + 1),
      ranges: Int32Array.of(-1, 2),
      starts: Int32Array.of(0, 2, 2, 4),
    };
    for (const [name, value] of Object.entries({ ...faults, ...lists }))
      expect(() => loops().radialSums({ ...args, [name]: value })).toThrow(name);
    expect(() => loops().radialMatrix(args)).toThrow("entries");
    expect(() => loops().radialMatrix({ ...args, weights: short })).toThrow("weights");
  });

  it("runs or refuses when its arguments are damaged at random", () => {
    expectRunsOrRefuses(set, "radialSums", () => argumentsOf(cases[1], 1, true), 60);
  });
});
