import { sparseMultiply, symmetryOf } from "@farfield/linalg";
import { findEntry } from "@farfield/linalg/internal";
import { expect, test } from "vitest";
import { gridExample } from "../src/grids/examples.js";
import { gridOperator } from "../src/grids/operator.js";

const { PI, sin, cos } = Math;

function atPoints({ coordinates, dim }, f) {
  return Float64Array.from({ length: coordinates.length / dim }, (_, p) =>
    f(...coordinates.subarray(dim * p, dim * p + dim)),
  );
}

const worst = (x, y) => x.reduce((largest, value, i) => Math.max(largest, Math.abs(value - y[i])), 0);

test.each([[[1, 1]], [[5, 3]], [[1, 4]], [[4, 1, 3]], [[3, 4, 5]]])(
  "sines are eigenvectors on %j",
  (shape) => {
    const problem = gridOperator({ shape, diffusion: 2, potential: -7 });
    const u = atPoints(problem, (...point) => point.reduce((product, x) => product * sin(PI * x), 1));
    const eigenvalue = shape.reduce((sum, n) => sum + 8 * ((n + 1) * sin(PI / (2 * n + 2))) ** 2, -7);
    expect(
      worst(
        sparseMultiply(problem.matrix, u),
        u.map((value) => eigenvalue * value),
      ),
    ).toBeLessThan(1e-12);
    expect(symmetryOf(problem.matrix)).toBe("symmetric");
  },
);

test("varying coefficients converge to second order", () => {
  const a = (x, y, z) => 1 + x + 2 * y + 3 * z;
  const b = (x, y, z) => x * y - z;
  const u = (x, y, z) => sin(PI * x) * sin(PI * y) * sin(PI * z);
  const slope = (x, y, z) => PI * cos(PI * x) * sin(PI * y) * sin(PI * z);
  const f = (x, y, z) =>
    (3 * PI ** 2 * a(x, y, z) + b(x, y, z)) * u(x, y, z) -
    slope(x, y, z) -
    2 * slope(y, x, z) -
    3 * slope(z, x, y);
  const [coarse, fine] = [
    [7, 9, 11],
    [15, 19, 23],
  ].map((shape) => {
    const problem = gridOperator({ shape, diffusion: a, potential: b });
    return worst(sparseMultiply(problem.matrix, atPoints(problem, u)), atPoints(problem, f));
  });
  expect(coarse / fine).toBeCloseTo(4, 0);
});

test("a spacing of 1 gives the plain stencil", () => {
  const { matrix, coordinates } = gridOperator({ shape: [2, 1], spacing: 1 });
  expect([...matrix.values, ...coordinates]).toEqual([4, -1, -1, 4, 1, 1, 2, 1]);
});

test.each([
  ["helmholtz2d", 63, 2],
  ["helmholtz3d", 15, 2],
])("%s keeps the paper's resolution", (kind, side, wavelengths) => {
  const { matrix, dim } = gridExample(kind, side);
  expect(matrix.values[0]).toBeCloseTo(2 * dim * (side + 1) ** 2 - (2 * PI * wavelengths) ** 2, 9);
});

test.each([
  ["contrast2d", 127],
  ["contrast3d", 31],
])("%s is half high, in patches of the paper's width", (kind, side) => {
  const { matrix, dim } = gridExample(kind, side);
  expect(symmetryOf(matrix)).toBe("symmetric");
  const coupling = (column, step) =>
    -matrix.values[findEntry(matrix, column + step, column)] / (side + 1) ** 2;
  const inner = [...Array(matrix.rows - side ** (dim - 1)).keys()].filter(
    (column) => column % side < side - 2,
  );
  const share = (holds) => inner.filter(holds).length / inner.length;
  expect(new Set(inner.map((column) => coupling(column, 1)))).toEqual(new Set([1e-2, 1e2]));
  expect(share((column) => coupling(column, 1) > 1)).toBeCloseTo(0.5, 1);
  // Signs of a Gaussian field of correlation exp(-d²/64) differ with probability acos(correlation)/π, or 0.056 d.
  expect(share((column) => coupling(column, 1) !== coupling(column + 1, 1))).toBeCloseTo(0.056, 1);
  expect(share((column) => coupling(column, 1) !== coupling(column, side ** (dim - 1)))).toBeCloseTo(0.04, 1);
});

test("the seed decides the random field", () => {
  const values = (seed) => gridExample("contrast2d", 15, { seed }).matrix.values;
  expect(values(1)).toEqual(values(undefined));
  expect(values(1)).not.toEqual(values(2));
});

test("bad arguments are named", () => {
  expect(() => gridOperator({ shape: [4] })).toThrow(/shape is an array; expected .* two or three/);
  expect(() => gridOperator({ shape: [4, 0] })).toThrow(/shape\[1\] is 0/);
  expect(() => gridOperator({ shape: [4, 4], spacing: [1] })).toThrow(/spacing/);
  expect(() => gridOperator({ shape: [1, 1], diffusion: (x) => 1 / (x - 0.25) })).toThrow(
    /diffusion\(0.25, 0.5\) is Infinity/,
  );
  expect(() => gridOperator({ shape: [2, 2], spacing: 1e-200 })).toThrow(/overflows/);
  expect(() => gridExample("poisson", 3)).toThrow(/"poisson2d"/);
  expect(() => gridExample("poisson3d", 1000)).toThrow(/1000 × 1000 × 1000 .* the limit/);
});
