import { seededRandom } from "@farfield/core/internal";
import { afterAll, describe, expect, it } from "vitest";
import {
  activeInstructionSet,
  addonProblem,
  availableInstructionSets,
  loops,
  rsqrtPolynomial,
  useInstructionSet,
} from "../src/index.js";

const random = seededRandom(1);
const numbers = (length) => Float64Array.from({ length }, () => 2 * random() - 1);
const below = (limit) => Math.floor(random() * limit);
const ints = (...values) => Int32Array.from(values);
const nativeSets = availableInstructionSets().filter((name) => name !== "js");
const initial = activeInstructionSet();
afterAll(() => useInstructionSet(initial));

function run(set, loop, args) {
  const copy = structuredClone(args);
  useInstructionSet(set);
  loops()[loop](copy);
  return copy;
}

function expectTwin(set, loop, args, output, tolerance = 1e-13) {
  const [found, exact] = [set, "js"].map((name) => run(name, loop, args)[output]);
  const largest = (values) => values.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
  expect(largest(exact.map((x, k) => x - args[output][k]))).toBeGreaterThan(0);
  expect(largest(found.map((x, k) => x - exact[k]))).toBeLessThanOrEqual(tolerance * largest(exact));
}

function pairs({ vectors = 1, strengthWidth = 1, fieldWidth = 4, mutual = false } = {}) {
  const points = numbers(3 * 400);
  // Two points coincide, and some ranges are empty, ragged or longer than a tile.
  points.copyWithin(3 * 50, 0, 3);
  return {
    ...{ vectors, strengthWidth, fieldWidth, mutual, targets: points, sources: points },
    strengths: numbers(400 * vectors * strengthWidth),
    fields: numbers(400 * vectors * fieldWidth),
    blocks: ints(0, 5, 5, 5, 5, 8, 8, 9),
    starts: ints(0, 3, 4, 4, 5),
    ranges: ints(9, 9, 20, 330, 333, 400, 10, 20, 399, 400),
    rsqrt: rsqrtPolynomial(0),
  };
}

function harmonics({ order = 6, sets = 1, irregular = false } = {}) {
  return {
    ...{ order, irregular, points: numbers(3 * 60), recurrence: numbers((order + 1) * (order + 2)) },
    groups: ints(0, 37, 2, 37, 37, 0, 30, 33, 2, 59, 60, 1),
    frames: Float64Array.of(0.1, 0, 2, 3, 0, 0, 0, 1, -2, 1, 0, 4, 0, 3, 0, 2),
    powers: Int32Array.from({ length: sets }, (_, set) => set % 4),
    coefficients: numbers(3 * sets * (order + 1) ** 2),
    values: numbers(60 * sets),
  };
}

function chain({ rows = 19, accumulate = true } = {}) {
  const sizes = [21, 30, 11];
  const program = [];
  let entryCount = 0;
  for (let stage = 1; stage < sizes.length; stage++) {
    program.push(Math.ceil(sizes[stage] / 4));
    for (let row = 0; row < sizes[stage]; row += 4) {
      const columns = Array.from({ length: below(9) }, () => below(sizes[stage - 1]));
      program.push(columns.length, ...[0, 1, 2, 3].map((r) => Math.min(row + r, sizes[stage])), ...columns);
      entryCount += 4 * columns.length;
    }
  }
  return {
    ...{ accumulate, inputSize: 21, outputSize: 11, widest: 31, program: ints(...program) },
    ...{ entries: numbers(entryCount), input: numbers(21 * 7), output: numbers(11 * 5) },
    inputRows: Int32Array.from({ length: rows }, () => below(7)),
    outputRows: Int32Array.from({ length: rows }, () => below(5)),
  };
}

function waves() {
  return {
    ...{ chunks: 3, shifts: numbers(96 * 4), waves: numbers(96 * 12), inputCount: 11 },
    starts: ints(0, 3, 3, 5),
    terms: ints(0, 1, 10, 3, 4, 0, 11, 2, 12, 2),
    results: ints(13, 2, 12, 11, 13, 0, 1, 2, 3, 4, 5, 6),
  };
}

it("has the addon wherever CI runs", (context) => {
  context.skip(!process.env.CI && addonProblem() !== undefined, `no addon: ${addonProblem()}`);
  expect(nativeSets).toContain("baseline");
});

it("refuses an instruction set that it does not have", () => {
  expect(() => useInstructionSet("sse9")).toThrow(/instruction set is "sse9"; expected one of .*"js"/);
});

describe.each(nativeSets)("on %s", (set) => {
  it("sums pairs as the twin does, in every shape", () => {
    for (const vectors of [1, 3, 8]) {
      for (const strengthWidth of [1, 4]) {
        for (const fieldWidth of [1, 4, 10]) {
          for (const mutual of [false, true]) {
            expectTwin(set, "pairSums", pairs({ vectors, strengthWidth, fieldWidth, mutual }), "fields");
          }
        }
      }
    }
  });

  it.each([1e-3, 1e-5, 1e-8, 1e-11, 1e-14, 0])("finds 1/r to %s at every scale", (tolerance) => {
    const count = 3000;
    const distances = Float64Array.from({ length: count }, () => 10 ** (280 * random() - 140));
    const { fields } = run(set, "pairSums", {
      ...pairs({ fieldWidth: 1 }),
      targets: Float64Array.from({ length: 3 * count }, (_, k) => (k % 3 === 0 ? distances[k / 3] : 0)),
      ...{ sources: new Float64Array(3), strengths: Float64Array.of(1), fields: new Float64Array(count) },
      ...{
        blocks: ints(0, count),
        starts: ints(0, 1),
        ranges: ints(0, 1),
        rsqrt: rsqrtPolynomial(tolerance),
      },
    });
    const worst = Math.max(...fields.map((inverse, i) => Math.abs(inverse * distances[i] - 1)));
    expect(worst).toBeLessThan(tolerance + 1e-15);
    expect(worst).toBeGreaterThanOrEqual(tolerance / 100);
  });

  it("forms and evaluates harmonics as the twin does", () => {
    for (const order of [0, 1, 6, 13]) {
      for (const sets of [1, 4, 10]) {
        for (const irregular of [false, true]) {
          expectTwin(set, "harmonicMoments", harmonics({ order, sets, irregular }), "coefficients");
          expectTwin(set, "harmonicValues", harmonics({ order, sets, irregular }), "values");
        }
      }
    }
  });

  it("applies a chain as the twin does, to any number of rows", () => {
    for (const rows of [1, 3, 8, 16, 19, 37]) {
      for (const accumulate of [false, true])
        expectTwin(set, "applyChain", chain({ rows, accumulate }), "output");
    }
  });

  it("shifts waves as the twin does", () => expectTwin(set, "shiftWaves", waves(), "waves"));

  const valid = {
    pairSums: () => pairs({ mutual: true }),
    harmonicMoments: harmonics,
    harmonicValues: harmonics,
    applyChain: chain,
    shiftWaves: waves,
  };

  it.each(Object.keys(valid))(
    "%s names a field that is missing, mistyped, too short or out of range",
    (loop) => {
      useInstructionSet(set);
      expect(() => loops()[loop]()).toThrow(/the argument/);
      const args = valid[loop]();
      for (const [name, value] of Object.entries(args)) {
        const wrong = [undefined, "1", new Float32Array(4000)];
        if (typeof value === "number") wrong.push(-1, 0.5, NaN, 2 ** 40);
        if (value instanceof Int32Array) wrong.push(value.with(-1, -1), value.with(-1, 2 ** 31 - 1));
        if (value instanceof Float64Array) wrong.push(new Float64Array(0));
        for (const bad of wrong)
          expect(() => loops()[loop]({ ...args, [name]: bad }), name).toThrow(RangeError);
      }
    },
  );

  // The sanitizers, in CI, see any access that a check lets through.
  it.each(Object.keys(valid))("%s runs or refuses when its arguments are damaged at random", (loop) => {
    useInstructionSet(set);
    const outcomes = new Set();
    for (let trial = 0; trial < 300; trial++) {
      const args = valid[loop]();
      const name = Object.keys(args)[below(Object.keys(args).length)];
      const value = args[name];
      if (typeof value === "number") args[name] = value + below(5) - 2;
      else if (value instanceof Int32Array && random() < 0.7) value[below(value.length)] += below(41) - 20;
      else if (ArrayBuffer.isView(value)) args[name] = value.slice(0, value.length - 1 - below(4));
      try {
        loops()[loop](args);
        outcomes.add("ran");
      } catch (error) {
        outcomes.add(error.name);
      }
    }
    expect([...outcomes].sort()).toEqual(["RangeError", "ran"]);
  });
});
