import { readFileSync } from "node:fs";
import { cholesky, gmres, ldl, lu, multiply } from "@farfield/linalg";
import { describe, expect, it } from "vitest";
import { factorizeDense, factorizeKernel, loadFactor } from "../src/index.js";
import { distance, ellipseProblem, kernelMatrix, randomPoints } from "./dense-problems.js";
import { randomVector, relativeError } from "./dense-reference.js";

const failure = (code, words) => expect.objectContaining({ code, message: expect.stringContaining(words) });
const indices = (n) => Int32Array.from({ length: n }, (_, i) => i);
const wholeOf = ({ entries }, n) => ({ rows: n, columns: n, values: entries(indices(n), indices(n)) });

describe("the double layer of an ellipse", () => {
  const n = 600;
  const { problem, layer } = ellipseProblem(n);
  const matrix = wholeOf(problem, n);
  const dense = lu(matrix);
  const b = randomVector(n);

  it.each([1e-3, 1e-6, 1e-9, 1e-13])("agrees with dense elimination at eps %s", (eps) => {
    const factor = factorizeDense(problem, { eps, leafSize: 40 });
    expect(factor).toMatchObject({ method: "skeletonization", kind: "lu", size: n, detPhase: [1, 0] });
    expect(factor.details.topSkeleton).toBeLessThan(n / 3);
    expect(relativeError(factor.solve(b), dense.solve(b))).toBeLessThan(eps);
    expect(relativeError(factor.apply(b), multiply(matrix, b))).toBeLessThan(eps);
    expect(Math.abs(factor.logDet - dense.logDet)).toBeLessThan(10 * eps + 1e-11);
  });

  it("agrees with GMRES, and gives a harmonic function inside", () => {
    const { points } = problem;
    const data = b.map((_, j) => Math.exp(points[2 * j]) * Math.cos(points[2 * j + 1]));
    const density = factorizeDense(problem, { eps: 1e-12 }).solve(data);
    const iterated = gmres((x) => multiply(matrix, x), data, { tolerance: 1e-13 }).x;
    expect(relativeError(density, iterated)).toBeLessThan(1e-11);
    const value = density.reduce((sum, sigma, j) => sum + sigma * layer(0.3, 0.2, j), 0);
    expect(value).toBeCloseTo(Math.exp(0.3) * Math.cos(0.2), 11);
  });

  it("takes entries and memory in proportion to its size, and has the determinant of its eigenvalues", () => {
    const [small, large] = [1500, 6000].map((size) => {
      const { problem: full } = ellipseProblem(size);
      let asked = 0;
      function entries(rows, columns) {
        asked += rows.length * columns.length;
        return full.entries(rows, columns);
      }
      const factor = factorizeDense({ ...full, entries });
      const shifts = Array.from({ length: 20 }, (_, k) => Math.log1p(-(9 ** -(k + 1))));
      expect(factor.logDet).toBeCloseTo(
        shifts.reduce((sum, shift) => sum + shift, (1 - size) * Math.LN2),
        7,
      );
      return [asked / size, factor.factorBytes / size];
    });
    large.forEach((perUnknown, k) => expect(perUnknown).toBeLessThan(1.2 * small[k]));
  });

  it("compresses directly the entries that `near` names", () => {
    const opposite = (i) => (i + n / 2) % n;
    function entries(rows, columns) {
      const values = problem.entries(rows, columns);
      rows.forEach((i, k) => {
        if (i % 4 === 0 && columns.includes(opposite(i)))
          values[k * columns.length + columns.indexOf(opposite(i))] += 0.1;
      });
      return values;
    }
    const near = (unknowns) => unknowns.filter((i) => i % 4 === 0).map(opposite);
    const factor = factorizeDense({ ...problem, entries, near });
    expect(relativeError(factor.solve(b), lu(wholeOf({ entries }, n)).solve(b))).toBeLessThan(1e-9);
    expect(() => factorizeDense({ ...problem, entries })).toThrow(
      failure("UNREACHABLE_TOLERANCE", "proxies"),
    );
  });

  it("is saved and loaded with the same bits, and refused if cut short", () => {
    const factor = factorizeDense(problem);
    const bytes = Buffer.concat([...factor.save()]);
    const loaded = loadFactor(bytes);
    expect(loaded).toMatchObject({
      method: "skeletonization",
      logDet: factor.logDet,
      details: factor.details,
    });
    expect(loaded.solveTransposed([b, b])).toEqual(factor.solveTransposed([b, b]));
    expect(loaded.estimateErrors()).toEqual(factor.estimateErrors());
    expect(() => loadFactor(bytes.subarray(0, -4))).toThrow(failure("INVALID_FILE", "cut short"));
  });

  it("opens from format version 1", () => {
    const loaded = loadFactor(
      readFileSync(new URL("fixtures/version-1-skeletonization.factor", import.meta.url)),
    );
    const exact = lu(wholeOf(ellipseProblem(32).problem, 32));
    expect(loaded.details.topSkeleton).toBeLessThan(32);
    expect(loaded.logDet).toBeCloseTo(exact.logDet, 2);
    expect(relativeError(loaded.solve(b.slice(0, 32)), exact.solve(b.slice(0, 32)))).toBeLessThan(1e-2);
  });
});

const matern = (x, y) => (1 + 5 * distance(x, y)) * Math.exp(-5 * distance(x, y));
const gaussian = (x, y) => Math.exp(-((distance(x, y) / 0.3) ** 2));
const withPhase = (kernel, phase) => (x, y, out) => {
  const [size, angle] = [kernel(x, y), phase(x, y)];
  out[0] = size * Math.cos(angle);
  out[1] = size * Math.sin(angle);
};
const clustered = (dim, n) => randomPoints(n, dim).map((x, k) => (k < (dim * n) / 2 ? 0.5 + 1e-4 * x : x));
const helix = (n) =>
  Float64Array.from([...randomPoints(n, 1)].flatMap((t) => [Math.cos(9 * t), Math.sin(9 * t), 4 * t]));

const kernelCases = [
  ["a Matérn covariance on a line", "cholesky", { dim: 1, kernel: matern, nugget: 0.01 }],
  [
    "Brownian motion, which is not stationary",
    "cholesky",
    { dim: 1, kernel: (x, y) => Math.sqrt(Math.min(x[0], y[0])), nugget: 0.01 },
  ],
  ["a Gaussian covariance in the plane", "cholesky", { dim: 2, kernel: gaussian, nugget: 0.1 }],
  ["a tight cluster", "cholesky", { dim: 2, points: clustered(2, 400), kernel: matern, nugget: 0.1 }],
  [
    "repeated points",
    "cholesky",
    { dim: 1, points: randomPoints(400, 1).map((x) => Math.round(8 * x) / 8), kernel: matern, nugget: 0.1 },
  ],
  ["tiny entries", "cholesky", { dim: 1, kernel: (x, y) => 1e-40 * matern(x, y), nugget: 1e-42 }],
  [
    "1/r on a helix",
    "ldl",
    { dim: 3, points: helix(400), kernel: (x, y) => 1 / distance(x, y), diagonal: 0 },
  ],
  ["the distance, with a zero diagonal", "ldl", { dim: 2, kernel: distance }],
  [
    "Cauchy's kernel",
    "lu",
    { dim: 1, symmetry: "general", kernel: (x, y) => 1 / (x[0] - y[0]), diagonal: 100 },
  ],
  [
    "a Hermitian covariance",
    "cholesky",
    {
      dim: 1,
      complex: true,
      symmetry: "hermitian",
      kernel: withPhase(matern, (x, y) => 9 * (x[0] - y[0])),
      nugget: 0.1,
    },
  ],
  [
    "a wave",
    "ldl",
    {
      dim: 2,
      complex: true,
      kernel: withPhase(
        () => 1,
        (x, y) => 6 * distance(x, y),
      ),
      nugget: 1,
    },
  ],
  [
    "a wave in a wind",
    "lu",
    {
      dim: 1,
      complex: true,
      symmetry: "general",
      kernel: withPhase(matern, (x, y) => 9 * x[0] - y[0]),
      nugget: 1,
    },
  ],
];

describe("a kernel matrix", () => {
  it.each(kernelCases)("of %s agrees with dense elimination", (_, kind, given) => {
    const problem = { points: randomPoints(400, given.dim), ...given };
    const matrix = kernelMatrix(problem);
    const dense = { cholesky, ldl, lu }[kind](matrix);
    const factor = factorizeKernel(problem, { eps: 1e-9, leafSize: 32 });
    const b = randomVector(matrix.values.length / 400);

    expect(factor.kind).toBe(kind);
    expect(factor.details.topSkeleton).toBeLessThan(330);
    expect(relativeError(factor.apply(b), multiply(matrix, b))).toBeLessThan(1e-8);
    expect(relativeError(factor.solve(b), dense.solve(b))).toBeLessThan(1e-5);
    expect(factor.logDet).toBeCloseTo(dense.logDet, 4);
    expect(factor.detPhase).toEqual(dense.detPhase.map((part) => expect.closeTo(part, 4)));
    expect(factor.inertia).toEqual(
      kind === "cholesky" ? { positive: 400, negative: 0, zero: 0 } : dense.inertia,
    );
    if (kind !== "lu") return;
    const mirrored = kernelMatrix({ ...problem, kernel: (x, y, out) => problem.kernel(y, x, out) });
    expect(relativeError(factor.solveTransposed(b), lu(mirrored).solve(b))).toBeLessThan(1e-5);
  });

  const line = { points: randomPoints(300, 1), dim: 1, kernel: matern, nugget: 0.01 };

  it("has a half, with which to draw samples", () => {
    const factor = factorizeKernel(line);
    const x = randomVector(300);
    const product = factor.applyHalf({ x: factor.applyHalf({ x, adjoint: true }) });
    expect(relativeError(product, multiply(kernelMatrix(line), x))).toBeLessThan(1e-9);
  });

  it("estimates its errors within a factor of ten", () => {
    const problem = { points: randomPoints(400, 2), dim: 2, kernel: matern, nugget: 0.1 };
    const [factor, matrix, x] = [
      factorizeKernel(problem, { eps: 1e-5 }),
      kernelMatrix(problem),
      randomVector(400),
    ];
    const { apply, solve } = factor.estimateErrors();
    const ratios = [
      apply / relativeError(factor.apply(x), multiply(matrix, x)),
      solve / relativeError(multiply(matrix, factor.solve(x)), x),
    ];
    for (const ratio of ratios) expect(Math.abs(Math.log10(ratio))).toBeLessThan(1);
  });

  it("may be empty, a single point or diagonal, with a nugget for each point", () => {
    expect(factorizeKernel({ ...line, points: [] })).toMatchObject({ size: 0, logDet: 0 });
    expect(factorizeKernel({ ...line, points: [3], nugget: 3 }).solve([2])).toEqual(Float64Array.of(0.5));
    const nugget = line.points.map((x) => 1 + x);
    const factor = factorizeKernel({ ...line, kernel: () => 0, nugget });
    expect(
      relativeError(
        factor.solve(nugget),
        nugget.map(() => 1),
      ),
    ).toBeLessThan(1e-15);
  });

  it.each([
    [{ dim: 4 }, {}, "INVALID_ARGUMENT", "dim is 4"],
    [{ points: [0, NaN] }, {}, "INVALID_ARGUMENT", "points[1]"],
    [{ kernel: "matern" }, {}, "INVALID_ARGUMENT", "a function"],
    [{ kernel: () => {} }, {}, "INVALID_ARGUMENT", "what kernel returned is undefined"],
    [{ kernel: (x, y) => 1 / distance(x, y) }, {}, "INVALID_ARGUMENT", "needs `diagonal`"],
    [{ kernel: withPhase(matern, () => 1) }, {}, "INVALID_ARGUMENT", "imaginary part"],
    [{ kernel: (x, y) => x[0] * matern(x, y) }, {}, "INVALID_ARGUMENT", 'use "general"'],
    [{ nugget: [1, 2] }, {}, "INVALID_ARGUMENT", "the length of nugget"],
    [{ eps: 1e-6 }, {}, "INVALID_ARGUMENT", "a key of matrix"],
    [{}, { eps: 1e-16 }, "UNREACHABLE_TOLERANCE", "eps"],
    [{}, { kind: "lu" }, "INVALID_ARGUMENT", "kind"],
    [{ nugget: -0.5 }, { kind: "cholesky" }, "NOT_POSITIVE_DEFINITE", "not positive"],
    [{ kernel: () => 1, nugget: 0 }, {}, "SINGULAR_MATRIX", "singular"],
    [{ kernel: () => 0, nugget: 0 }, {}, "SINGULAR_MATRIX", "singular"],
  ])("is refused with %o and %o", (change, options, code, words) => {
    expect(() => factorizeKernel({ ...line, ...change }, options)).toThrow(failure(code, words));
  });
});

it.each([
  [{ entries: () => [1] }, "the length of the result of entries"],
  [
    { entries: (rows, columns) => new Float64Array(rows.length * columns.length).fill(NaN) },
    "not a finite number",
  ],
  [{ proxy: () => [1] }, "whole rows"],
  [{ proxy: (unknowns) => Array.from(unknowns, () => Infinity) }, "at a proxy point"],
  [{ proxy: undefined }, "proxy is undefined"],
  [{ near: () => [200] }, "an unknown from near"],
])("refuses the callback %o", (change, words) => {
  const { problem } = ellipseProblem(200);
  expect(() => factorizeDense({ ...problem, ...change })).toThrow(failure("INVALID_ARGUMENT", words));
});

it.each([{ re: 1, im: 1 }, [1, 1], undefined])(
  "says how to give a value to a kernel that returns %j",
  (value) => {
    const matrix = { points: [0, 1], dim: 1, complex: true, kernel: () => value };
    expect(() => factorizeKernel(matrix)).toThrow(
      failure("INVALID_ARGUMENT", "written to its third argument"),
    );
  },
);
