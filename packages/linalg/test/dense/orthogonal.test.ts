import { describe, expect, it } from "vitest";
import { multiply, qr, svd } from "../../dist/index.js";
import {
  block,
  fromDense,
  identity,
  magnitude,
  norm,
  singularDecomposition,
  toDense,
} from "../../dist/internal.js";
import {
  at,
  distance,
  formed,
  largest,
  permuted,
  random,
  randomEntry,
  scaled,
  tabulate,
  times,
} from "./support.js";

/** The library's product, which is tested apart, keeps the large cases quick. */
const quickly = (a, b) => toDense("c", multiply(fromDense(a), fromDense(b)));
const defect = (q) => distance(quickly(formed(q, "adjoint"), q), identity(q.columns, q.columns, q.complex));
const timesDiagonal = (u, values) =>
  tabulate(u.rows, u.columns, u.complex, (i, j) => at(u, i, j).map((x) => x * values[j]));

/** The first n columns of the unitary Fourier or sine transform of order m. */
function transform(m, n, complex) {
  return tabulate(m, n, complex, (i, j) => {
    if (!complex)
      return [
        Math.sqrt(2 / (m + 1)) * Math.sin((Math.PI * (((i + 1) * (j + 1)) % (2 * m + 2))) / (m + 1)),
        0,
      ];
    const angle = (2 * Math.PI * (((i + 1) * j) % m)) / m;
    return [Math.cos(angle) / Math.sqrt(m), Math.sin(angle) / Math.sqrt(m)];
  });
}

function withValues(m, n, complex, values) {
  const [u, v] = [m, n].map((order) => transform(order, values.length, complex));
  return quickly(timesDiagonal(u, values), formed(v, "adjoint"));
}

const shapes = [
  [0, 0],
  [3, 0],
  [0, 3],
  [1, 1],
  [1, 6],
  [6, 1],
  [2, 2],
  [13, 40],
  [30, 27],
  [150, 50],
  [130, 125],
];
const hard = {
  zero: () => [0, 0],
  "all ones": () => [1, 1],
  identity: (i, j) => [i === j ? 1 : 0, 0],
  "a shift": (i, j) => [0.6, 0.8].map((x) => (j === i + 1 ? x : 0)),
  Hilbert: (i, j) => [1 / (i + j + 1), 0],
  "graded down": (i, j) => randomEntry().map((x) => x * 10 ** (-4 * (i + j))),
  "graded up": (i, j) => randomEntry().map((x) => x * 10 ** (0.3 * (i + j))),
  sparse: () => randomEntry().map((x) => (random() < 0.02 ? x : 0)),
  huge: () => randomEntry().map((x) => x * 1e300),
  tiny: () => randomEntry().map((x) => x * 1e-300),
};

function checkQr(a, options, tolerance = 2e-14) {
  const result = qr(fromDense(a), options);
  const [q, r] = [toDense("q", result.q), toDense("r", result.r)];
  expect(defect(q)).toBeLessThan(2e-14);
  expect(distance(quickly(q, r), permuted(a, [], result.permutation))).toBeLessThanOrEqual(
    tolerance * norm(a),
  );
  expect(
    distance(
      r,
      tabulate(r.rows, r.columns, r.complex, (i, j) => (i > j ? [0, 0] : at(r, i, j))),
    ),
  ).toBe(0);
  return { ...result, r };
}

/** Each pivot was the longest column that was left. */
function expectGreedy(r) {
  let worst = 0;
  for (let i = 0; i < r.rows; i++) {
    for (let j = i + 1; j < r.columns; j++) {
      worst = Math.max(
        worst,
        norm(block(r, i, j, r.rows - i, 1)) / (magnitude(r, i, i) + 1e-15 * magnitude(r, 0, 0)),
      );
    }
  }
  expect(worst).toBeLessThan(1.001);
}

function checkSvd(a) {
  const { values, ...vectors } = svd(fromDense(a));
  const [u, v] = [toDense("u", vectors.u), toDense("v", vectors.v)];
  expect(Math.max(defect(u), defect(v))).toBeLessThan(5e-14);
  expect(distance(quickly(timesDiagonal(u, values), formed(v, "adjoint")), a)).toBeLessThanOrEqual(
    2e-14 * norm(a),
  );
  expect(values).toEqual(values.map(Math.abs).sort().reverse());
  expect(values.length).toBe(Math.min(a.rows, a.columns));
  return values;
}

describe.each([false, true])("complex: %s", (complex) => {
  it.each(shapes)("QR and SVD reproduce a random %i × %i matrix", (m, n) => {
    const a = tabulate(m, n, complex);
    expect(checkQr(a).rank).toBe(Math.min(m, n));
    expectGreedy(checkQr(a, { pivoting: true }).r);
    checkSvd(a);
  });

  it.each(Object.keys(hard))("QR and SVD reproduce a matrix that is %s", (name) => {
    const a = tabulate(45, 41, complex, hard[name]);
    checkQr(a);
    expectGreedy(checkQr(a, { pivoting: true }).r);
    checkSvd(a);
  });

  it.each([1e-4, 1e-12])("pivoted QR stops at the tolerance %d, in blocks", (tolerance) => {
    const values = Array.from({ length: 190 }, (_, j) => 10 ** (-j / 10));
    const a = withValues(200, 190, complex, values);
    const { r, rank } = checkQr(a, { eps: tolerance }, tolerance);
    expectGreedy(r);
    expect(magnitude(r, rank - 1, rank - 1)).toBeGreaterThan(0.999 * tolerance * magnitude(r, 0, 0));
    expect(Math.abs(rank + 10 * Math.log10(tolerance))).toBeLessThan(20);
  });

  it("pivoted QR stops at a rank", () => {
    const a = times(tabulate(20, 4, complex), tabulate(4, 30, complex));
    expect(checkQr(a, { rank: 4 }).rank).toBe(4);
    expect(checkQr(a, { eps: 1e-12 }).rank).toBe(4);
    expect(checkQr(a, { rank: 2 }, 1).rank).toBe(2);
  });

  it.each([
    [70, 60],
    [60, 140],
  ])("the SVD finds known values of a %i × %i matrix, repeated and zero ones too", (m, n) => {
    const exact = Array.from({ length: 60 }, (_, j) => (j < 10 ? 1 : j < 50 ? 2 ** (9 - j) : 0));
    const a = withValues(m, n, complex, exact);
    const values = checkSvd(a);
    expect(Math.max(...exact.map((x, j) => Math.abs(x - values[j])))).toBeLessThan(1e-14);
    expect(svd(fromDense(a), { vectors: false })).toMatchObject({
      values,
      u: { columns: 0 },
      v: { columns: 0 },
    });
    const { u, v } = singularDecomposition(scaled(a, 1), { left: false });
    expect([u.columns, largest(block(quickly(a, v), 0, 50, m, 10)) < 1e-14]).toEqual([0, true]);
  });
});
