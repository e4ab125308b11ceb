import { seededRandom } from "@farfield/core/internal";
import { describe, expect, test } from "vitest";
import * as linalg from "../src/index.js";

const { cg, gmres, minres, neumannSeries, sparseFromRows, sparseFromTriplets, sparseMultiply } = linalg;
const solvers = { cg, minres, gmres, neumannSeries };

const diagonal = (values) => (x) => x.map((value, i) => value * values[i]);
const distance = (x, y) => Math.hypot(...x.map((value, i) => value - y[i])) / Math.hypot(...y);
const failure = (code, message) => expect.objectContaining({ code, message: expect.stringMatching(message) });

/** A diagonal near `center(i)`, with small random entries beside it. */
function problem({ size = 60, complex = false, symmetry = "hermitian", center = (_i) => 1, scale = 1 }) {
  const random = seededRandom(size);
  const entries = { rowIndices: [], columnIndices: [], values: [] };
  function add(i, j, real, imaginary) {
    entries.rowIndices.push(i);
    entries.columnIndices.push(j);
    entries.values.push(...(complex ? [real * scale, imaginary * scale] : [real * scale]));
  }
  for (let i = 0; i < size; i++) {
    add(i, i, center(i), 0);
    const last = symmetry === "general" ? size : i;
    for (let k = 0; k < 3 && last > 0; k++)
      add(i, Math.floor(random() * last), (random() - 0.5) / 5, (random() - 0.5) / 5);
  }
  const matrix = sparseFromTriplets({ rows: size, complex, symmetry, ...entries });
  const x = Float64Array.from({ length: complex ? 2 * size : size }, () => random() - 0.5);
  const jacobi = diagonal(x.map((_, i) => 1 / Math.abs(scale * center(complex ? i >> 1 : i))));
  return { matrix, x, b: sparseMultiply(matrix, x), jacobi };
}

describe.each([false, true])("complex: %s", (complex) => {
  const spread = (i) => 1 + i * i;
  const indefinite = (i) => (i % 2 ? -1 : 1) * spread(i);
  test.each([
    ["cg", { center: spread }],
    ["minres", { center: indefinite }],
    ["gmres", { center: indefinite, symmetry: "general" }],
    ["gmres", { center: spread, symmetry: "symmetric" }],
  ])("%s solves, sooner with a preconditioner, and its recurrence tells the truth", (name, shape) => {
    const { matrix, x, b, jacobi } = problem({ ...shape, complex });
    const options = { tolerance: 1e-13, ...(name === "gmres" && { restart: 60 }) };
    const plain = solvers[name](matrix, b, options);
    const preconditioned = solvers[name](matrix, b, { ...options, preconditioner: jacobi });
    expect(distance(plain.x, x)).toBeLessThan(1e-9);
    expect(distance(preconditioned.x, x)).toBeLessThan(1e-9);
    expect(preconditioned.iterations).toBeLessThan(plain.iterations / 2);

    const early = solvers[name](matrix, b, { preconditioner: jacobi, maxIterations: 3, partial: true });
    expect(early).toMatchObject({ converged: false, iterations: 3 });
    expect(early.residual / distance(sparseMultiply(matrix, early.x), b)).toBeCloseTo(1, 7);
    expect(early.trueResidual / early.residual).toBeCloseTo(1, 7);
  });

  test.each(Object.keys(solvers))(
    "%s gives the same bits for a matrix, a function and a promise",
    async (name) => {
      const { matrix, x, b } = problem({ complex });
      const expected = solvers[name](matrix, b);
      expect(distance(expected.x, x)).toBeLessThan(1e-9);
      const buffer = new Float64Array(b.length);
      function reusing(vector) {
        buffer.set(sparseMultiply(matrix, vector));
        return buffer;
      }
      expect(solvers[name](reusing, [...b], { complex })).toEqual(expected);
      if (name === "neumannSeries") return;
      expect(await linalg[`${name}Async`](async (vector) => reusing(vector), b, { complex })).toEqual(
        expected,
      );
    },
  );

  test.each([1e-200, 1e200])("a matrix of scale %d is solved", (scale) => {
    const { matrix, x, b, jacobi } = problem({ complex, scale });
    for (const solve of [cg, minres, gmres]) expect(distance(solve(matrix, b).x, x)).toBeLessThan(1e-9);
    for (const solve of Object.values(solvers)) {
      expect(distance(solve(matrix, b, { preconditioner: jacobi }).x, x)).toBeLessThan(1e-9);
    }
  });
});

test.each([cg, minres, gmres])("three distinct eigenvalues take three iterations", (solve) => {
  const reports = [];
  const result = solve(diagonal([1, 2, 5, 1, 2, 5]), [1, 2, 3, 4, 5, 6], {
    onIteration: (report) => reports.push(report),
  });
  expect(distance(result.x, [1, 1, 0.6, 4, 2.5, 1.2])).toBeLessThan(1e-14);
  expect(reports).toEqual([1, 2, 3].map((iteration) => ({ iteration, residual: result.history[iteration] })));
});

test("the Neumann series of 1/2 is geometric", () => {
  const { x, history } = neumannSeries(diagonal([0.5]), [1], { tolerance: 0.1 });
  expect([...x, ...history]).toEqual([1.875, 1, 0.5, 0.25, 0.125, 0.0625]);
});

test("GMRES goes on across restarts, and a real matrix takes complex vectors", () => {
  const { matrix } = problem({ symmetry: "general", center: (i) => 1 + i / 10 });
  const x = Float64Array.from({ length: 120 }, (_, i) => Math.sin(i));
  const result = gmres(matrix, sparseMultiply(matrix, x, { complex: true }), { restart: 4, complex: true });
  expect(result.iterations).toBeGreaterThan(12);
  expect(distance(result.x, x)).toBeLessThan(1e-8);
});

describe.each(Object.entries(solvers))("%s", (name, solve) => {
  const { matrix, x, b } = problem({});

  test("a zero or empty b, an exact guess and the identity end at once", () => {
    expect(solve(matrix, new Float64Array(60), { guess: x })).toMatchObject({
      iterations: 0,
      x: new Float64Array(60),
    });
    expect(solve(sparseFromRows([]), []).iterations).toBe(0);
    expect(solve(matrix, b, { guess: x })).toMatchObject({ iterations: 0, x });
    expect(solve((v) => v, [3, 4], { guess: [3, 0] })).toMatchObject({
      iterations: 1,
      x: Float64Array.of(3, 4),
    });
  });

  test("failures say what went wrong", async () => {
    expect(() => solve(matrix, b, { maxIterations: 2 })).toThrow(
      failure("NOT_CONVERGED", /after 2 iterations; expected 1e-10/),
    );
    expect(() => solve(diagonal([1, NaN]), [1, 1])).toThrow(
      failure("BREAKDOWN", /operator returned NaN at index 1/),
    );
    expect(() => solve(matrix, b, { preconditioner: diagonal([]) })).toThrow(/preconditioner returned NaN/);
    expect(() => solve(diagonal([1, 0.5, 0]), [1, 1, 1])).toThrow(/singular|not positive definite|reached/);
    if (name === "neumannSeries") return;
    const cancelled = linalg[`${name}Async`](matrix, b, { signal: AbortSignal.abort() });
    await expect(cancelled).rejects.toMatchObject({ code: "CANCELLED" });
  });

  test("bad arguments are named", () => {
    expect(() => solve(diagonal([1, 1]), [1, NaN])).toThrow(/b\[1\] is NaN/);
    expect(() => solve(matrix, [1, 2])).toThrow(/length of b is 2; expected 60/);
    expect(() => solve(() => [1], [1, 2])).toThrow(/length of the operator's result is 1/);
    expect(() => solve(async (v) => v, [1])).toThrow(/ends in Async/);
    expect(() => solve([[1]], [1])).toThrow(/operator is an array; expected a sparse matrix, or a function/);
    expect(() => solve(sparseFromRows([[1, 2]]), [1])).toThrow(/square/);
    expect(() => solve(matrix, b, { tolerance: 0 })).toThrow(/tolerance is 0/);
    expect(() => solve(matrix, b, { tol: 1e-3 })).toThrow(/"tol"/);
  });
});

test("a method that does not suit its operator says so", () => {
  expect(() => cg(diagonal([1, -2]), [1, 1])).toThrow(
    failure("BREAKDOWN", /operator is not positive definite/),
  );
  for (const solve of [cg, minres]) {
    expect(() => solve(diagonal([1, 2]), [1, 1], { preconditioner: diagonal([-1, -1]) })).toThrow(
      /preconditioner is not positive/,
    );
  }
  expect(() => neumannSeries(diagonal([3]), [1])).toThrow(failure("NOT_CONVERGED", /eigenvalue/));
  const shift = (x) => [x[2], x[0], x[1]];
  expect(() => gmres(shift, [1, 0, 0], { restart: 2 })).toThrow(/after 2 iterations.*raise restart/);
  expect([...gmres(shift, [1, 0, 0]).x].map(Math.abs)).toEqual([0, 0, 1]);
});

test("a promise that is refused may fail without ending the process", async () => {
  const unhandled = [];
  const record = (reason) => unhandled.push(reason);
  process.on("unhandledRejection", record);
  expect(() => cg(() => Promise.reject(new Error("closed")), [1])).toThrow("is a promise");
  await new Promise((resolve) => setImmediate(resolve));
  process.off("unhandledRejection", record);
  expect(unhandled).toEqual([]);
});
