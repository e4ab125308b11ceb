import { runInline } from "@farfield/core/internal";
import { backwardError, sparseFromRows, sparseFromTriplets, sparseMultiply } from "@farfield/linalg";
import { describe, expect, it } from "vitest";
import { analyze, factorize, factorizeJob, gridExample, gridOperator } from "../src/index.js";
import { analyzeInStrips } from "../src/internal.js";
import { randomMatrix, randomVector, relativeError } from "./dense-reference.js";

const failure = (code, words) => expect.objectContaining({ code, message: expect.stringContaining(words) });
const near = (values) => values.map((value) => expect.closeTo(value, 12));
const scaled = (matrix, t) => ({ ...matrix, values: matrix.values.map((value) => t * value) });

/** The entries are [row, column, value]. */
function fromEntries(rows, entries, symmetry = "general") {
  const [rowIndices, columnIndices, values] = [0, 1, 2].map((k) => entries.map((entry) => entry[k]));
  return sparseFromTriplets({ rows, rowIndices, columnIndices, values, symmetry });
}

function tridiagonal(size, below, on, above) {
  const entries = Array.from({ length: size }, (_, i) => [
    [i, i, on],
    [i + 1, i, below],
    [i, i + 1, above],
  ]);
  return fromEntries(size, entries.flat().slice(0, -2));
}

/** The Laplacian of a square grid's graph with uneven weights, plus `shift` at one vertex. */
function floatingGrid(side, shift) {
  const weights = randomVector(2 * side * side);
  const entries = [[0, 0, shift]];
  for (let i = 0; i < side * side; i++) {
    for (const [k, j] of [(i + 1) % side ? i + 1 : Infinity, i + side].entries()) {
      const w = 1 + weights[2 * i + k];
      if (j < side * side) entries.push([i, i, w], [j, j, w], [j, i, -w]);
    }
  }
  return fromEntries(side * side, entries, "symmetric");
}

function tasksOf(matrix, options) {
  const tasks = [];
  runInline(factorizeJob(matrix, options), ({ task }) => tasks.push(task));
  return tasks;
}

describe("small systems", () => {
  it.each([1, 2, 3, 512])("pivots off a zero diagonal, in strips of %i", (width) => {
    const matrix = sparseFromRows([
      [100, 0, 0, 0],
      [0, 100, 0, 0],
      [1, 2, 0, 1],
      [3, 4, 1, 0],
    ]);
    const factor = factorize(matrix, { analysis: analyzeInStrips(matrix, {}, width) });
    expect([...factor.solve([100, 200, 9, 14])]).toEqual(near([1, 2, 3, 4]));
    expect([factor.kind, factor.logDet, ...factor.detPhase]).toEqual(["lu", ...near([Math.log(1e4), -1, 0])]);
  });

  it("gives the inertia of a swap", () => {
    expect(
      factorize(
        sparseFromRows([
          [0, 1],
          [1, 0],
        ]),
      ).inertia,
    ).toEqual({ positive: 1, negative: 1, zero: 0 });
  });

  it("falls back from Cholesky, unless it is forced", () => {
    const matrix = sparseFromRows([
      [1, 2],
      [2, 1],
    ]);
    expect([...factorize(matrix).solve([3, 3])]).toEqual(near([1, 1]));
    const [, second] = analyze(matrix).permutation;
    expect(() => factorize(matrix, { kind: "cholesky" })).toThrow(
      failure("NOT_POSITIVE_DEFINITE", `unknown ${second} `),
    );
  });

  it.each([0, 7, 19])("names the failing pivot %i in the caller's numbering", (weak) => {
    // The hub of a star comes last or last but one, and is the only pivot that fails.
    const spokes = [...Array(20).keys()]
      .filter((i) => i !== weak)
      .flatMap((i) => [
        [i, i, 1],
        [i, weak, 1],
      ]);
    for (const hub of [17.5, -1]) {
      const matrix = fromEntries(20, [...spokes, [weak, weak, hub]], "symmetric");
      expect(() => factorize(matrix, { kind: "cholesky" })).toThrow(
        failure("NOT_POSITIVE_DEFINITE", `unknown ${weak} `),
      );
    }
  });

  it("does not keep a positive pivot that is too small for its column", () => {
    const matrix = sparseFromRows([
      [1, 1, 0],
      [1, 1 + 1e-13, 1],
      [0, 1, 1],
    ]);
    const factor = factorize(matrix, { analysis: analyzeInStrips(matrix, { ordering: "natural" }, 1) });
    expect(factor.solveSystem({ b: [0.3, 0.7, 1.1], maxRefinements: 0 }).backwardError).toBeLessThan(1e-15);
  });

  it("solves a matrix given whole or as a triangle, by every kind", () => {
    const triangle = fromEntries(
      2,
      [
        [0, 0, 4],
        [1, 0, 2],
        [1, 1, 3],
      ],
      "symmetric",
    );
    for (const matrix of [
      sparseFromRows([
        [4, 2],
        [2, 3],
      ]),
      triangle,
    ]) {
      for (const kind of ["cholesky", "ldl", "lu"]) {
        const factor = factorize(matrix, { kind });
        expect([factor.kind, ...factor.solve([6, 5]), factor.logDet]).toEqual([
          kind,
          ...near([1, 1, Math.log(8)]),
        ]);
      }
    }
  });

  it("has the closed forms of the second difference", () => {
    const factor = factorize(tridiagonal(100, -1, 2, -1));
    expect(factor.logDet).toBeCloseTo(4.6151205168, 10);
    expect(factor.solve(new Array(100).fill(1)).reduce((sum, x) => sum + x)).toBeCloseTo(85850, 7);
  });

  it("takes 0 and 1 unknowns, and a right-hand side of zeros", () => {
    const empty = factorize(fromEntries(0, []));
    expect([empty.solve([]), empty.logDet]).toEqual([new Float64Array(0), 0]);
    const one = factorize(sparseFromRows([[-4]]));
    expect([one.solve([2]), one.solve([]), one.inertia.negative]).toEqual([Float64Array.of(-0.5), [], 1]);
    expect(one.solveSystem({ b: [0] }).backwardError).toBe(0);
  });

  it.each([1e-300, 1e300])("is indifferent to a scale of %d", (t) => {
    for (const rows of [
      [
        [4, 2],
        [2, 3],
      ],
      [
        [0, 6],
        [6, -1],
      ],
      [
        [1, 5],
        [2, 3],
      ],
    ]) {
      const factor = factorize(scaled(sparseFromRows(rows), t));
      expect([...factor.solve([6 * t, 5 * t])]).toEqual(near([1, 1]));
    }
  });
});

describe("singular matrices", () => {
  const cases = {
    "dependent rows": sparseFromRows([
      [1, 2, 3],
      [4, 5, 6],
      [7, 8, 9],
    ]),
    "dependent rows in tenths": sparseFromRows([
      [0.1, 0.2, 0.3],
      [0.4, 0.5, 0.6],
      [0.7, 0.8, 0.9],
    ]),
    "all ones": sparseFromRows([
      [1, 1],
      [1, 1],
    ]),
    "a row of explicit zeros": fromEntries(2, [
      [0, 0, 1],
      [1, 1, 0],
    ]),
    "no entries": fromEntries(3, []),
    "too few nonzeros": sparseFromRows([
      [1, 2, 3],
      [4, 0, 0],
      [5, 0, 0],
    ]),
    "a symmetric star": sparseFromRows([
      [0, 2, 3],
      [2, 0, 0],
      [3, 0, 0],
    ]),
    "a skew matrix of odd size": sparseFromRows([
      [0, 0.1, 0.7],
      [-0.1, 0, 0.3],
      [-0.7, -0.3, 0],
    ]),
    "a complex multiple": sparseFromRows(
      [
        [1, 1, 2, 0],
        [-1, 1, 0, 2],
      ],
      { complex: true },
    ),
    "a floating grid": floatingGrid(25, 0),
  };
  it.each(Object.keys(cases))("reports %s", (name) => {
    for (const options of [{}, { kind: "lu" }, { partitions: 4 }]) {
      expect(() => factorize(cases[name], options)).toThrow(failure("SINGULAR_MATRIX", "singular"));
    }
  });

  it("solves what is only ill conditioned or badly scaled", () => {
    const hilbert = Array.from({ length: 10 }, (_, i) =>
      Array.from({ length: 10 }, (_, j) => 1 / (i + j + 1)),
    );
    const graded = [
      [1e-200, 1e-100],
      [3, 1e100],
    ];
    for (const matrix of [floatingGrid(25, 1e-9), sparseFromRows(hilbert), sparseFromRows(graded)]) {
      const b = randomVector(matrix.rows);
      expect(backwardError(matrix, factorize(matrix).solve(b), b)).toBeLessThan(1e-15);
    }
  });
});

describe("grids", () => {
  it("have the determinant and the inertia of their eigenvalues, through tiles", () => {
    const side = 11;
    const line = Array.from({ length: side }, (_, k) => 2 - 2 * Math.cos(((k + 1) * Math.PI) / (side + 1)));
    for (const shift of [0, -0.7, -6.01]) {
      const eigenvalues = line.flatMap((x) => line.flatMap((y) => line.map((z) => x + y + z + shift)));
      const { matrix, coordinates } = gridOperator({
        shape: [side, side, side],
        spacing: 1,
        potential: shift,
      });
      for (const options of [{ partitions: 8 }, { coordinates }, { kind: "lu", partitions: 4 }]) {
        const factor = factorize(matrix, { analysis: analyzeInStrips(matrix, options, 32) });
        const negative = eigenvalues.filter((value) => value < 0).length;
        expect(factor.logDet).toBeCloseTo(
          eigenvalues.reduce((sum, value) => sum + Math.log(Math.abs(value)), 0),
          7,
        );
        expect(factor.detPhase).toEqual([(-1) ** negative, 0]);
        expect(factor.inertia?.negative).toBe(options.kind ? undefined : negative);
        expect(factor.solveSystem({ b: randomVector(side ** 3) }).backwardError).toBeLessThan(1e-15);
      }
    }
  });

  it("keeps the rows of a symmetric pattern in place, unless its diagonal is weak", () => {
    const { matrix } = gridOperator({ shape: [20, 20], spacing: 1 });
    const convected = (diagonal) => ({
      ...matrix,
      values: matrix.values.map((value, p) => (value > 0 ? diagonal : Math.sin(p * p))),
    });
    const b = randomVector(400);
    for (const diagonal of [0.5, 1e-9]) {
      const factor = factorize(convected(diagonal));
      expect(factor.solveSystem({ b }).backwardError).toBeLessThan(1e-15);
      const fill = analyze(convected(diagonal)).factorEntries / analyze(matrix, { kind: "lu" }).factorEntries;
      expect(fill === 1).toBe(diagonal === 0.5);
    }
  });

  it("solves many right-hand sides at once, and leaves them alone", () => {
    const { matrix } = gridExample("contrast2d", 31);
    const factor = factorize(matrix, { partitions: 4 });
    const rightSides = Array.from({ length: 37 }, (_, j) => randomVector(matrix.rows, j));
    const solutions = factor.solve(rightSides);
    expect(solutions).toHaveLength(37);
    solutions.forEach((x, j) =>
      expect(backwardError(matrix, x, randomVector(matrix.rows, j))).toBeLessThan(1e-15),
    );
    expect(rightSides[5]).toEqual(randomVector(matrix.rows, 5));
  });
});

describe("trees of awkward shapes", () => {
  const size = 5000;
  const diagonal = Array.from({ length: size }, (_, i) => [i, i, 2 + (i % 3)]);
  const shapes = {
    chain: [tridiagonal(size, -1, 3, -1), "natural"],
    forest: [fromEntries(size, diagonal), "auto"],
    star: [
      fromEntries(size, [...diagonal, ...diagonal.slice(1).map(([i]) => [i, 0, 0.01])], "symmetric"),
      "auto",
    ],
  };
  it.each(Object.keys(shapes))("a %s takes few tasks", (name) => {
    const [matrix, ordering] = shapes[name];
    const options = { ordering, partitions: 8 };
    expect(tasksOf(matrix, options).length).toBeLessThan(60);
    expect(
      factorize(matrix, options).solveSystem({ b: randomVector(size), maxRefinements: 0 }).backwardError,
    ).toBeLessThan(1e-15);
  });
});

describe("an analysis", () => {
  const { matrix } = gridExample("poisson2d", 20);
  const analysis = analyze(matrix);
  const ones = new Float64Array(matrix.rows).fill(1);
  const b = sparseMultiply(matrix, ones);

  it("serves any values on its pattern, whatever their kind", () => {
    for (const t of [1, 2, 200, -3]) {
      const factor = factorize(scaled(matrix, t), { analysis });
      expect(
        relativeError(
          factor.solve(b),
          ones.map(() => 1 / t),
        ),
      ).toBeLessThan(1e-13);
      expect(factor.kind).toBe(t > 0 ? "cholesky" : "ldl");
    }
    const weakDiagonal = (value, p) => (matrix.values[p] > 0 ? 1e-3 * value : value);
    const unsymmetric = { ...matrix, values: randomVector(matrix.values.length).map(weakDiagonal) };
    expect(backwardError(unsymmetric, factorize(unsymmetric, { analysis }).solve(b), b)).toBeLessThan(1e-15);
    const matched = factorize(matrix, { analysis: analyze(unsymmetric) });
    expect([matched.kind, relativeError(matched.solve(b), ones) < 1e-13]).toEqual(["lu", true]);
  });

  it("foretells the entries and the bytes", () => {
    const dominant = {
      size: 300,
      degree: 2,
      structure: "dominant",
      complex: true,
      symmetry: "general",
      seed: 1,
    };
    for (const one of [matrix, randomMatrix(dominant)]) {
      const [{ factorEntries, factorBytes, peakBytes }, factor] = [analyze(one), factorize(one)];
      expect([factor.factorEntries, factor.factorBytes]).toEqual([factorEntries, factorBytes]);
      expect(peakBytes).toBeGreaterThan(factorBytes);
    }
  });

  it("refuses another pattern", () => {
    const band = analyze(
      sparseFromRows([
        [2, 1, 0],
        [1, 2, 0],
        [0, 0, 2],
      ]),
    );
    const other = sparseFromRows([
      [2, 0, 0],
      [0, 2, 1],
      [0, 1, 2],
    ]);
    expect(() => factorize(other, { analysis: band })).toThrow(failure("INVALID_ARGUMENT", "column 0 "));
    expect(() => factorize(other, { analysis })).toThrow("the size of matrix is 3; expected 400");
  });

  it("is what a memory limit is held against, before any task runs", () => {
    const { peakBytes } = analysis;
    expect(() =>
      factorizeJob(matrix, { memoryLimit: peakBytes - 1 })
        .steps()
        .next(),
    ).toThrow(failure("TOO_LARGE", `needs ${peakBytes} bytes`));
    expect(factorize(matrix, { memoryLimit: peakBytes }).size).toBe(400);
  });
});

describe("bad input", () => {
  const matrix = sparseFromRows([
    [4, 2],
    [1, 3],
  ]);
  it.each([
    [{ knid: "lu" }, '"knid"'],
    [{ kind: "qr" }, 'kind is "qr"'],
    [{ kind: "ldl" }, "not exactly symmetric"],
    [{ method: "magic" }, 'method is "magic"'],
    [{ eps: 1e-3 }, 'expected "hif", which alone takes the option "eps"'],
    [{ method: "hif", memoryLimit: 1e9 }, 'expected "multifrontal", which alone takes'],
    [{ ordering: "metis" }, 'ordering is "metis"'],
    [{ partitions: 0 }, "partitions is 0"],
    [{ maxRefinements: -1 }, "maxRefinements is -1"],
    [{ memoryLimit: "1GB" }, 'memoryLimit is "1GB"'],
    [{ pivotThreshold: 1 }, "pivotThreshold is 1"],
    [{ coordinates: [1, 2, 3] }, "the length of coordinates is 3"],
    [{ coordinates: [1, NaN] }, "coordinates[1]"],
    [{ analysis: {} }, "what analyze returned"],
    [{ analysis: analyze(matrix), ordering: "natural" }, "give it to analyze"],
  ])("refuses the options %j", (options, words) => {
    expect(() => factorizeJob(matrix, options)).toThrow(failure("INVALID_ARGUMENT", words));
  });

  it("says why HIF has no analysis", () => {
    expect(() => analyze(matrix, { method: "hif", eps: 1e-3 })).toThrow(
      failure("INVALID_ARGUMENT", "no analysis"),
    );
  });

  it("refuses a matrix that is not square or not finite, and such vectors", () => {
    expect(() => factorize(sparseFromRows([[1, 2]]))).toThrow("1 × 2; expected a square one");
    expect(() => factorize({ ...matrix, values: matrix.values.with(2, NaN) })).toThrow("NaN");
    const factor = factorize(matrix);
    expect(() => factor.solve([1, 2, 3])).toThrow("the length of b is 3; expected 2");
    expect(() =>
      factor.solve([
        [1, 2],
        [1, NaN],
      ]),
    ).toThrow("b[1][1] is NaN");
    expect(() => factor.solveSystem({ b: [1, 2], transposed: true })).toThrow('"transposed"');
    expect(() => factorize(scaled(matrix, 1e-300)).solve([1e300, 0])).toThrow("overflows");
    expect(() => factor.apply([1e308, 1e308])).toThrow("overflows");
    expect(() => factor.applyHalf([1, 2])).toThrow("{ x, adjoint }");
  });

  it("reports a solve that growth has ruined, as in Wilkinson's matrix", () => {
    const indices = [...Array(200).keys()];
    const rows = indices.map((i) => indices.map((j) => (j === i || j === 199 ? 1 : -(j < i))));
    const factor = factorize(sparseFromRows(rows), { ordering: "natural" });
    expect(() => factor.solve(randomVector(200))).toThrow(failure("UNREACHABLE_TOLERANCE", "backward error"));
  });

  it("lets the caller reuse the matrix's arrays", () => {
    const own = scaled(matrix, 1);
    const factor = factorize(own);
    own.values.fill(7);
    expect([...factor.solve([6, 4])]).toEqual(near([1, 1]));
  });
});

it("refuses options after a vector, but serves map", () => {
  const { solve, apply } = factorize(sparseFromRows([[4]]));
  expect(() => solve([8], { transpose: true })).toThrow(failure("INVALID_ARGUMENT", "solveTransposed"));
  expect(() => apply([8], { transpose: true })).toThrow(failure("INVALID_ARGUMENT", "argument of apply"));
  expect([[8], [4]].map(solve).map(([x]) => x)).toEqual(near([2, 1]));
});
