import { describe, expect, it } from "vitest";
import { addonProblem, loops, rsqrtPolynomial, useInstructionSet } from "../src/index.js";
import { below, expectRunsOrRefuses, ints, nativeSets, numbers, random, run } from "./twins.js";

function expectTwin(set, loop, args, output, tolerance = 1e-13) {
  const [found, exact] = [set, "js"].map((name) => Float64Array.from(run(name, loop, args)[output]));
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
    blocks: ints(0, 7, 7, 7, 7, 8, 8, 9),
    starts: ints(0, 3, 4, 4, 5),
    ranges: ints(9, 9, 20, 330, 333, 400, 10, 20, 399, 400),
    rsqrt: rsqrtPolynomial(0),
    closest: 0,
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

/** Every shape of a sum in the plane. */
const planeShapes = [false, true].flatMap((isCauchy) =>
  (isCauchy ? [2, 4] : [1, 3]).flatMap((strengthWidth) =>
    (isCauchy ? [2, 4, 6] : [1, 3, 6]).map((fieldWidth) => ({ isCauchy, strengthWidth, fieldWidth })),
  ),
);

function planePairs({ isCauchy, ...shape }) {
  const { vectors, strengthWidth, fieldWidth, mutual, strengths, fields, blocks, starts, ranges } =
    pairs(shape);
  const points = numbers(2 * 400).copyWithin(2 * 50, 0, 2);
  return {
    ...{ isCauchy, vectors, strengthWidth, fieldWidth, mutual, strengths, fields, blocks, starts, ranges },
    ...{ targets: points, sources: points },
  };
}

function series({ order = 6, vectors = 1, width = 3, isCauchy = false, isOutside = false } = {}) {
  const [near, side] = isOutside ? [3, 0.7] : [0.2, 3];
  return {
    ...{ order, vectors, width, isCauchy, isOutside, points: numbers(2 * 60), groups: harmonics().groups },
    frames: Float64Array.of(near, 0, side, 0, near, 2, -near, near, side, 0, -near, 1.1 * side),
    coefficients: numbers(3 * vectors * 2 * (order + 1)),
    values: numbers(60 * vectors * width),
  };
}

function chain({ rows = 19, accumulate = true, sizes = [21, 30, 11], single = false } = {}) {
  const [inputSize, , outputSize] = sizes;
  const typed = (isSingle, length) => (isSingle ? Float32Array : Float64Array).from(numbers(length));
  const program = [];
  let entryCount = 0;
  for (let stage = 1; stage < sizes.length; stage++) {
    program.push(Math.ceil(sizes[stage] / 4));
    for (let row = 0; row < sizes[stage]; row += 4) {
      const columns = Array.from({ length: row === 0 ? 2 : below(9) }, () => below(sizes[stage - 1]));
      program.push(columns.length, ...[0, 1, 2, 3].map((r) => Math.min(row + r, sizes[stage])), ...columns);
      entryCount += 4 * columns.length;
    }
  }
  return {
    ...{
      accumulate,
      inputSize,
      outputSize,
      widest: Math.max(...sizes) + 1,
      program: ints(...program),
      scale: 0.75,
    },
    ...{ inputStrip: inputSize % 32 ? inputSize : 32, outputStrip: outputSize % 32 ? outputSize : 32 },
    entries: typed(single, entryCount),
    input: typed(single && accumulate, inputSize * 7),
    output: typed(single && !accumulate, outputSize * 5),
    inputRows: Int32Array.from({ length: rows }, () => below(7)),
    outputRows: Int32Array.from({ length: rows }, () => below(5)),
  };
}

function waves(Type = Float64Array) {
  return {
    ...{ chunks: 3, shifts: Type.from(numbers(96 * 4)), waves: Type.from(numbers(96 * 12)), inputCount: 11 },
    starts: ints(0, 3, 3, 5),
    terms: ints(0, 1, 10, 3, 4, 0, 11, 2, 12, 2),
    results: ints(13, 2, 12, 11, 13, 0, 1, 2, 3, 4, 5, 6),
  };
}

function permutation(width = 3, scatter = true) {
  const order = Int32Array.from({ length: 50 }, (_, i) => (7 * i) % 50);
  return { from: numbers(50 * width), to: numbers(50 * width), order, width, scatter };
}

function columns(width = 3) {
  return { from: numbers(49 * 7 + width), to: numbers(50 * 5), fromStride: 7, toStride: 5, rows: 50, width };
}

function table(rows = 11, width = 3) {
  return { values: numbers(rows * width), width, ranges: new Float64Array(2 * width) };
}

function cells(dim = 3) {
  // Half of the points lie on the walls of cells, or a last digit below them.
  const onWall = (x) => (Math.round(512 * x) / 512) * (1 - below(2) * Number.EPSILON);
  return {
    points: numbers(300 * dim).map((x, k) => (k % 2 ? x : onWall(x))),
    center: new Float64Array(dim),
    size: 2,
    spread: Int32Array.from({ length: 1024 }, (_, cell) => parseInt(cell.toString(2), 2 ** dim)),
    order: Int32Array.from({ length: 200 }, () => below(300)),
    keys: new Int32Array(200),
    spare: new Int32Array(400),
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

  it("sums pairs in single precision, whatever their units and however close", () => {
    for (const [vectors, fieldWidth, mutual] of [
      [1, 4, true],
      [1, 4, false],
      [1, 1, true],
      [8, 4, true],
      [3, 1, false],
    ]) {
      for (const [length, charge, gap] of [
        [1, 1, 1],
        [1e-60, 1e-70, 1],
        [1e50, 1e90, 1],
        [1, 1, 1e-9],
      ]) {
        const args = pairs({ vectors, fieldWidth, mutual });
        args.sources.set(
          args.sources.subarray(3, 6).map((x) => x + gap),
          3 * 60,
        );
        args.sources.set(args.sources.map((x) => length * (x + 1000)));
        const scaled = {
          ...args,
          strengths: args.strengths.map((q) => charge * q),
          fields: args.fields.fill(0),
        };
        expectTwin(set, "pairSums", { ...scaled, closest: 0.01 }, "fields", 1e-5);
        expect(run(set, "pairSums", { ...scaled, closest: 0.01 })).not.toEqual({
          ...run(set, "pairSums", scaled),
          closest: 0.01,
        });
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

  it("sums pairs in the plane as the twin does, in every shape", () => {
    for (const shape of planeShapes) {
      for (const mutual of [false, true])
        for (const vectors of [1, 3])
          expectTwin(set, "planePairs", planePairs({ ...shape, mutual, vectors }), "fields");
    }
  });

  it("finds the logarithm to its last digits, at every scale and next to 1", () => {
    const distances = [...numbers(600).map((x, k) => (k % 2 ? 10 ** (150 * x) : 2 ** x)), 1, 1 + 2 ** -20];
    const { fields } = run(set, "planePairs", {
      ...planePairs({ isCauchy: false, fieldWidth: 1 }),
      ...{
        sources: new Float64Array(2),
        strengths: Float64Array.of(1),
        ranges: ints(0, 1),
        starts: ints(0, 1),
      },
      targets: new Float64Array(distances.flatMap((r) => [r, 0])),
      fields: new Float64Array(distances.length),
      blocks: ints(0, distances.length),
    });
    distances.forEach((r, i) => {
      const exact = -0.5 * Math.log(r * r);
      expect(Math.abs(fields[i] - exact)).toBeLessThanOrEqual(3 * Number.EPSILON * Math.abs(exact));
    });
  });

  it("forms and evaluates power series as the twin does", () => {
    planeShapes.forEach(({ isCauchy, strengthWidth, fieldWidth }, k) => {
      for (const isOutside of [false, true]) {
        for (const order of [1, 9, 100]) {
          const common = { order, isCauchy, isOutside, vectors: 1 + (k % 2) };
          expectTwin(set, "seriesMoments", series({ ...common, width: strengthWidth }), "coefficients");
          expectTwin(set, "seriesValues", series({ ...common, width: fieldWidth }), "values");
        }
      }
    });
  });

  it("applies a chain as the twin does, to any number of rows", () => {
    for (const rows of [1, 3, 8, 16, 19, 37]) {
      for (const sizes of [
        [21, 30, 11],
        [64, 9, 96],
        [1, 4, 3],
      ]) {
        for (const [accumulate, single] of [
          [false, false],
          [true, false],
          [false, true],
          [true, true],
        ]) {
          expectTwin(
            set,
            "applyChain",
            chain({ rows, accumulate, sizes, single }),
            "output",
            single ? 1e-5 : 1e-13,
          );
        }
      }
    }
  });

  it("shifts waves as the twin does", () => {
    expectTwin(set, "shiftWaves", waves(), "waves");
    expectTwin(set, "shiftWaves", waves(Float32Array), "waves", 1e-6);
  });

  it("permutes rows as the twin does", () => {
    for (const width of [1, 2, 3, 4, 10]) {
      for (const scatter of [false, true])
        expectTwin(set, "permuteRows", permutation(width, scatter), "to", 0);
    }
  });

  it("copies columns as the twin does", () => {
    for (const width of [1, 2, 3, 5]) expectTwin(set, "copyColumns", columns(width), "to", 0);
  });

  it("finds the ranges of columns as the twin does, with a NaN in any place", () => {
    for (const width of [1, 2, 3]) {
      for (const rows of [1, 2, 7, 30]) {
        const args = table(rows, width);
        expectTwin(set, "columnRanges", args, "ranges", 0);
        args.values[below(rows * width)] = NaN;
        expect(run(set, "columnRanges", args)).toEqual(run("js", "columnRanges", args));
      }
    }
  });

  it("sorts by cell as the twin does, and refuses arrays that overlap", () => {
    for (const dim of [1, 2, 3]) {
      for (const output of ["order", "keys"]) expectTwin(set, "sortByCell", cells(dim), output, 0);
    }
    const args = cells();
    expect(() => run(set, "sortByCell", { ...args, keys: args.order })).toThrow(/keys/);
  });

  const valid = {
    pairSums: () => ({ ...pairs({ mutual: true }), closest: below(2) / 100 }),
    harmonicMoments: harmonics,
    harmonicValues: harmonics,
    planePairs: () => planePairs({ ...planeShapes[below(planeShapes.length)], mutual: true }),
    seriesMoments: () => series({ isOutside: random() < 0.5 }),
    seriesValues: () => series({ isOutside: random() < 0.5 }),
    applyChain: () => chain({ single: random() < 0.5, accumulate: random() < 0.5 }),
    shiftWaves: () => waves(random() < 0.5 ? Float32Array : Float64Array),
    permuteRows: () => permutation(3, random() < 0.5),
    copyColumns: columns,
    columnRanges: table,
    sortByCell: cells,
  };

  it.each(Object.keys(valid))(
    "%s names a field that is missing, mistyped, too short or out of range",
    (loop) => {
      useInstructionSet(set);
      expect(() => loops()[loop]()).toThrow(/the argument/);
      const args = valid[loop]();
      for (const [name, value] of Object.entries(args)) {
        const wrong = [undefined, "1", new Uint8Array(4000)];
        if (typeof value === "number") wrong.push(-1, NaN);
        if (Number.isInteger(value) && !["closest", "size"].includes(name)) wrong.push(0.5, 2 ** 40);
        if (value instanceof Int32Array && !["keys", "spare"].includes(name))
          wrong.push(value.with(-1, -1), value.with(-1, 2 ** 31 - 1));
        if (ArrayBuffer.isView(value) && !(value instanceof Int32Array)) wrong.push(value.slice(0, 0));
        for (const bad of wrong)
          expect(() => loops()[loop]({ ...args, [name]: bad }), name).toThrow(RangeError);
      }
    },
  );

  it.each(Object.keys(valid))("%s runs or refuses when its arguments are damaged at random", (loop) => {
    expectRunsOrRefuses(set, loop, valid[loop]);
  });
});
