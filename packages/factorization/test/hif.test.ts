import { readFileSync } from "node:fs";
import { InlineSession } from "@farfield/core/internal";
import { cg, gmres, sparseFromRows, sparseFromTriplets, sparseMultiply } from "@farfield/linalg";
import { describe, expect, test } from "vitest";
import { factorize, factorizeJob, gridExample, gridOperator, loadFactor } from "../dist/index.js";
import { relativeError } from "./dense-reference.js";
import { finiteElements, mapEntries, permuted, shuffle, squared, uniform } from "./hif-problems.js";

const full = process.env.FARFIELD_TEST === "full";

function hif({ matrix, coordinates }, eps, options = {}) {
  return factorize(matrix, { method: "hif", eps, coordinates, ...options });
}

/** Iterations to 1e-12. The residual is checked apart from the solver. */
function iterations(factor) {
  const { matrix, kind } = factor;
  const b = sparseMultiply(matrix, uniform(matrix));
  const options = { tolerance: 1e-12, maxIterations: 100, preconditioner: (x) => factor.solve(x) };
  const { x, iterations } = (kind === "cholesky" ? cg : gmres)(matrix, b, options);
  expect(relativeError(sparseMultiply(matrix, x), b)).toBeLessThan(1e-11);
  return iterations;
}

function applyError(factor) {
  const x = uniform(factor.matrix).map((value) => value - 0.5);
  return relativeError(factor.apply(x), sparseMultiply(factor.matrix, x));
}

const square = gridExample("poisson2d", 79);
const cube = gridExample("poisson3d", 15);

/** Each kind of matrix on a grid, from its Laplacian, whose off-diagonal entries are -h⁻². */
function kindsOn({ matrix }, shift) {
  const unit = -matrix.values[1];
  const real = (change) => () => mapEntries(matrix, change);
  const complex = (change) => () => mapEntries(matrix, change, { complex: true });
  const angle = (i, j) => (Math.abs(i - j) === 1 ? 1e-4 * (i * i - j * j) : 0);
  return [
    ["positive definite", "cholesky", () => matrix],
    ["indefinite", "ldl", real((i, j, a) => (i === j ? a - shift * unit : a))],
    ["unsymmetric", "lu", real((i, j, a) => a * (1 + 0.2 * Math.sign(i - j)))],
    ["Hermitian", "cholesky", complex((i, j, a) => [a * Math.cos(angle(i, j)), a * Math.sin(angle(i, j))])],
    [
      "Hermitian indefinite",
      "ldl",
      complex((i, j, a) => (i === j ? [a - shift * unit, 0] : [a, 0.05 * a * Math.sign(i - j)])),
    ],
    ["complex symmetric", "ldl", complex((i, j, a) => (i === j ? [a - shift * unit, 0.1 * unit] : [a, 0]))],
    ["complex unsymmetric", "lu", complex((i, j, a) => [a * (1 + 0.2 * Math.sign(i - j)), 0.1 * a])],
  ];
}

describe.each([
  ["2D", 0, square, 0.02, 1e-7, {}],
  ["3D faces", 1, cube, 0.4, 1e-3, {}],
  ["3D edges", 2, cube, 0.4, 1e-3, { edges: true }],
])("%s", (_, turn, grid, shift, eps, options) => {
  test.each(kindsOn(grid, shift).filter((_, k) => full || k % 3 === turn))("%s", (_, kind, make) => {
    const matrix = make();
    const factor = hif({ ...grid, matrix }, eps, { ...options, partitions: 4 });
    expect(factor.kind).toBe(kind);
    expect(factor.details.skeletonized).toBeGreaterThan(30);
    expect(applyError(factor)).toBeLessThan(3 * eps);
    expect(iterations(factor)).toBeLessThanOrEqual(eps < 1e-6 ? 4 : 10);

    const x = uniform(matrix);
    expect(relativeError(factor.solve(factor.apply(x)), x)).toBeLessThan(1e-10);
    const b = sparseMultiply(matrix, x, { transpose: true });
    expect(
      relativeError(sparseMultiply(matrix, factor.solveTransposed(b), { transpose: true }), b),
    ).toBeLessThan(100 * eps);

    const exact = factorize(matrix);
    // At this eps, edges are cut off at four times it.
    expect(Math.abs(factor.logDet - exact.logDet)).toBeLessThan((options.edges ? 400 : 100) * eps);
    expect(relativeError([...factor.detPhase], exact.detPhase)).toBeLessThan(100 * eps);
    expect(factor.inertia).toEqual(exact.inertia);
  });
});

describe("compression", () => {
  test("follows the tolerance, and a looser one leaves a smaller skeleton", () => {
    const grid = gridExample("poisson2d", 127);
    const sizes = (full ? [1e-14, 1e-10, 1e-6, 1e-2] : [1e-14, 1e-6]).map((eps) => {
      const factor = hif(grid, eps);
      expect(applyError(factor)).toBeLessThan(2 * eps);
      return factor.details.topSkeleton;
    });
    expect(sizes[0]).toBeLessThan(0.5 * (2 * 127 - 1));
    sizes.slice(1).forEach((size, k) => expect(size).toBeLessThan(sizes[k]));
  });

  test("gives the Laplacian's determinant, Π (4 sin²(iπh/2) + 4 sin²(jπh/2))/h²", () => {
    const line = Array.from({ length: 79 }, (_, i) => (160 * Math.sin(((i + 1) * Math.PI) / 160)) ** 2);
    const logDet = line.reduce((sum, a) => line.reduce((inner, b) => inner + Math.log(a + b), sum), 0);
    expect(hif(square, 1e-6).logDet).toBeCloseTo(logDet, 6);
  });

  test("of edges leaves a smaller skeleton than that of faces alone", () => {
    const grid = gridExample("poisson3d", 23);
    const [faces, edges] = [false, true].map((edges) => hif(grid, 0.07, { edges }));
    expect(edges.details.edgeLevels).toBe(2);
    expect(edges.factorBytes).toBeLessThan(faces.factorBytes);
    expect(edges.details.topSkeleton).toBeLessThan(0.5 * faces.details.topSkeleton);
    expect(applyError(edges)).toBeLessThan(3 * 0.07);
    expect(iterations(edges)).toBeLessThan(25);
  });

  test("by the SVD is more accurate at about the same rank", () => {
    const [id, svd] = ["id", "svd"].map((compression) => hif(cube, 1e-3, { compression }));
    expect(svd.details.topSkeleton).toBeLessThan(1.1 * id.details.topSkeleton);
    expect(svd.estimateErrors().solve).toBeLessThan(0.5 * id.estimateErrors().solve);
  });

  test.each([
    ["edges", cube, 1e-3, true],
    ["a complex matrix", { ...square, matrix: kindsOn(square, 0).at(-1)[2]() }, 1e-8, false],
  ])("by the SVD also serves %s", (_, grid, eps, edges) => {
    const factor = hif(grid, eps, { edges, compression: "svd" });
    expect(factor.details.skeletonized).toBeGreaterThan(50);
    expect(applyError(factor)).toBeLessThan(3 * eps);
  });

  test("is skipped where it would not pay, which leaves an exact factor", () => {
    const factor = hif(gridExample("poisson3d", 7), 1e-9);
    expect(factor.details.skeletonized).toBe(0);
    expect(applyError(factor)).toBeLessThan(1e-14);
  });
});

describe("definiteness", () => {
  const plate = { ...cube, matrix: squared(cube.matrix) };

  test("survives any tolerance on faces", () => {
    for (const problem of [plate, gridExample("contrast2d", 63)]) {
      const factor = hif(problem, 0.2, { kind: "cholesky" });
      expect(factor).toMatchObject({ kind: "cholesky", details: { lostDefiniteness: false } });
      expect(factor.details.skeletonized).toBeGreaterThan(300);
    }
  });

  test("that edges lose is reported, and GMRES still converges", () => {
    const factor = hif(plate, 0.1, { edges: true, kind: "cholesky" });
    expect(factor).toMatchObject({ kind: "ldl", details: { lostDefiniteness: true } });
    expect(iterations(factor)).toBeLessThan(100);
    expect(() => factor.applyHalf({ x: uniform(plate.matrix) })).toThrow(/"ldl"; expected "cholesky"/);
  });

  test("is demanded by kind, in the caller's numbering", () => {
    const matrix = sparseFromRows([
      [1, 0, 0],
      [0, 1, 2],
      [0, 2, 1],
    ]);
    expect(() => hif({ matrix }, 1e-3, { kind: "cholesky" })).toThrow(
      expect.objectContaining({ code: "NOT_POSITIVE_DEFINITE", message: expect.stringMatching(/\b[12]\b/) }),
    );
    expect(hif({ matrix }, 1e-3)).toMatchObject({ kind: "ldl", details: { lostDefiniteness: false } });
  });
});

describe("any mesh", () => {
  const shapes = [[[19, 200]], [[20, 13, 16]], [[40, 40, 3]], [[100, 37]], [[64, 64]]];
  test.each(full ? shapes : shapes.slice(0, 3))("a grid of %j", (shape) => {
    const factor = hif(gridOperator({ shape, diffusion: (x, y) => 1 + x + 5 * y }), 1e-2);
    expect(factor.details.skeletonized).toBeGreaterThan(0);
    expect(iterations(factor)).toBeLessThan(15);
  });

  test.each([true, false])("finite elements on random points, coordinates: %s", (located) => {
    const { matrix, coordinates } = finiteElements(full ? 6000 : 3000);
    const factor = hif({ matrix, coordinates: located ? coordinates : undefined }, full ? 1e-4 : 1e-3);
    expect(factor.details.skeletonized).toBeGreaterThan(50);
    expect(iterations(factor)).toBeLessThan(10);
  });

  test.each(full ? [23, 63] : [23])(
    "a permuted %i³ grid with no coordinates is near the geometric version",
    (side) => {
      const grid = gridExample("poisson3d", side);
      const figures = (problem) => {
        const factor = hif(problem, 1e-2);
        expect(factor.details.skeletonized).toBeGreaterThan(300);
        return { count: iterations(factor), bytes: factor.factorBytes };
      };
      const [geometric, bare] = [grid, { matrix: permuted(grid.matrix) }].map(figures);
      expect(bare.count).toBeLessThanOrEqual(2 * geometric.count);
      expect(bare.bytes).toBeLessThanOrEqual(1.5 * geometric.bytes);
    },
  );

  test("rows in another order than the columns are matched first", () => {
    const order = shuffle(square.matrix.rows, 3);
    const rename = (i, side) => (side === "row" ? order[i] : i);
    const matrix = mapEntries(square.matrix, (_i, _j, value) => value, { rename });
    const factor = hif({ ...square, matrix }, 1e-8);
    expect(factor.details.skeletonized).toBeGreaterThan(50);
    expect(iterations(factor)).toBeLessThan(4);
  });

  test("a saddle point, whose pivots must wait, with a dense row", () => {
    const { matrix: a } = gridExample("poisson2d", 47);
    const n = a.rows;
    const entries = [];
    mapEntries(a, (i, j, value) => (i >= j && entries.push([i, j, value]), value));
    const constraints = Math.floor(n / 5);
    for (let k = 0; k < constraints; k++) entries.push([n + k, 5 * k, 1], [n + k, 5 * k + 1, -1]);
    for (let j = 0; j < n; j++) entries.push([n + constraints, j, 1]);
    const [rowIndices, columnIndices, values] = [0, 1, 2].map((k) => entries.map((entry) => entry[k]));
    const rows = n + constraints + 1;
    const matrix = sparseFromTriplets({ rows, rowIndices, columnIndices, values, symmetry: "symmetric" });
    const factor = hif({ matrix }, 1e-4, { partitions: 4 });
    expect(factor.details.skeletonized).toBeGreaterThan(0);
    expect(factor.inertia).toEqual({ positive: n, negative: constraints + 1, zero: 0 });
    expect(iterations(factor)).toBeLessThan(10);
  });

  test("random patterns, with zero diagonals and loose pieces, are solved exactly or preconditioned", () => {
    for (let seed = 1; seed <= (full ? 24 : 6); seed++) {
      const rows = 12 * seed;
      const [partner, ...others] = [0, 1, 2].map((k) => shuffle(rows, 3 * seed + k));
      const symmetric = seed % 2 === 0;
      const weights = uniform({ rows }, seed);
      const entries = [];
      for (let k = 0; k < rows; k++) {
        entries.push([partner[k], partner[k ^ 1], 10 + weights[symmetric ? k | 1 : k]]);
        if (k % 3 === 0 && seed % 3 !== 0)
          entries.push([others[0][k], others[1][k], 1], [others[1][k], others[0][k], symmetric ? 1 : -2]);
      }
      const [rowIndices, columnIndices, values] = [0, 1, 2].map((k) => entries.map((entry) => entry[k]));
      const matrix = sparseFromTriplets({ rows, rowIndices, columnIndices, values });
      const factor = hif({ matrix }, 0.05, { partitions: 1 + (seed % 5), edges: seed % 4 < 2 });
      expect(factor.kind).toBe(symmetric ? "ldl" : "lu");
      expect(iterations(factor)).toBeLessThan(10);
    }
  });

  test("the smallest matrices", () => {
    expect([...hif({ matrix: sparseFromRows([[4]]) }, 1e-3).solve([2])]).toEqual([0.5]);
    expect(hif({ matrix: sparseFromRows([]) }, 1e-3).solve([])).toHaveLength(0);
  });
});

describe("the vocabulary", () => {
  test.each(full ? [0, 3] : [3])(
    "the Cholesky halves multiply to the factor, and undo each other: kind %i",
    (k) => {
      const matrix = kindsOn(cube, 0)[k][2]();
      const factor = hif({ ...cube, matrix }, 1e-2);
      const x = uniform(matrix);
      const half = factor.applyHalf({ x, adjoint: true });
      expect(relativeError(factor.applyHalf({ x: half }), factor.apply(x))).toBeLessThan(1e-13);
      expect(relativeError(factor.solveHalf({ x: half, adjoint: true }), x)).toBeLessThan(1e-12);
      expect(relativeError(factor.solveHalf({ x: [factor.applyHalf({ x })] })[0], x)).toBeLessThan(1e-12);
      const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
      expect(dot(half, half) / dot(x, factor.apply(x))).toBeCloseTo(1, 12);
    },
  );

  test.each(full ? [0, 6] : [6])(
    "the error estimates lie within the bounds that the dense matrices give: kind %i",
    (k) => {
      const grid = gridExample("poisson2d", 20);
      const matrix = kindsOn(grid, 0)[k][2]();
      const factor = hif({ ...grid, matrix }, 0.05);
      const width = matrix.complex ? 2 : 1;
      const units = Array.from({ length: matrix.rows }, (_, j) =>
        Float64Array.from({ length: width * matrix.rows }, (_, i) => +(i === width * j)),
      );
      const minus = (a, b) => a.map((value, i) => value - b[i]);
      const norms = (columns) => columns.map((column) => Math.hypot(...column));
      const size = 8 * 21 ** 2;
      const applied = norms(
        factor.apply(units).map((y, j) => minus(y, sparseMultiply(matrix, units[j]))),
      ).map((x) => x / size);
      const solved = norms(factor.solve(units).map((x, j) => minus(sparseMultiply(matrix, x), units[j])));
      const { apply, solve } = factor.estimateErrors();
      // The spectral norm is at least that of any column, and at most the Frobenius norm.
      for (const [estimate, columns] of [
        [apply, applied],
        [solve, solved],
      ]) {
        expect(estimate).toBeGreaterThan(0.9 * Math.max(...columns));
        expect(estimate).toBeLessThan(1.1 * Math.hypot(...columns));
        expect(estimate).toBeGreaterThan(1e-3);
      }
    },
  );

  test("the error estimates stop once they have settled", () => {
    const session = new InlineSession();
    const options = { method: "hif", eps: 0.05 };
    const factor = session.run(factorizeJob(gridExample("poisson2d", 20).matrix, options));
    function stagesOf({ name, steps }) {
      let count = 0;
      function* counted() {
        const inner = steps();
        for (let step = inner.next(); !step.done; count++) step = inner.next(yield step.value);
      }
      session.run({ name, steps: counted });
      return count;
    }
    // Two norms at the limit of 32 iterations would take 128 products and solves.
    const sweeps = stagesOf(factor.estimateErrors()) / stagesOf(factor.apply(uniform(factor.matrix)));
    expect(sweeps).toBeGreaterThanOrEqual(8);
    expect(sweeps).toBeLessThan(48);
  });

  test("a saved factor gives the same bits and details, and refinement reaches rounding", () => {
    const factor = hif(cube, 1e-3, { edges: true });
    const loaded = loadFactor(factor.save());
    const b = uniform(cube.matrix);
    expect(loaded.solve(b)).toEqual(factor.solve(b));
    expect(loaded).toMatchObject({ method: "hif", details: factor.details });
    expect(loaded.solveSystem({ b }).backwardError).toBeGreaterThan(1e-8);
    expect(loaded.solveSystem({ b, maxRefinements: 20 }).backwardError).toBeLessThan(1e-14);
  });

  test("a factor saved in format version 1 opens, with its interpolation blocks", () => {
    const loaded = loadFactor(readFileSync(new URL("fixtures/version-1-hif.factor", import.meta.url)));
    expect(loaded).toMatchObject({ method: "hif", size: 81, details: { eps: 0.1, skeletonized: 8 } });
    expect(loaded.solve(new Float64Array(81).fill(1))[40]).toBeCloseTo(0.0730681389411359, 14);
    expect(iterations(loaded)).toBeLessThan(8);
  });

  test("bad options and singular matrices are refused", () => {
    for (const eps of [0, 1, NaN, "1e-3"])
      expect(() => hif(cube, eps)).toThrow(/eps is .*; expected a number/);
    expect(() => hif(cube, 0.1, { compression: "qr" })).toThrow(/compression is "qr"/);
    expect(() => hif(cube, 0.1, { edges: 1 })).toThrow(/edges is 1/);
    expect(() => factorize(cube.matrix, { eps: 0.1 })).toThrow(/"eps"/);
    const singular = expect.objectContaining({ code: "SINGULAR_MATRIX" });
    for (const text of ["1 2 3,4 5 6,7 8 9", "1 1,1 1", "1 0,0 0", "0.1 0.3,0.3 0.9"]) {
      const matrix = sparseFromRows(text.split(",").map((row) => row.split(" ").map(Number)));
      expect(() => hif({ matrix }, 1e-3), text).toThrow(singular);
    }
  });
});
