import { periodicBasis } from "../../src/internal.js";
import { describe, expect, it } from "vitest";
import { alpertBasis, compressOperator } from "../../src/index.js";
import {
  denseOf,
  errorOf,
  evenPoints,
  full,
  logKernel,
  matrixError,
  randomVector,
  secondKind,
  vector,
} from "./support.js";

const kernels = {
  logarithm: logKernel,
  "inverse square root": (x, t) => Math.cos(x * t * t) / Math.sqrt(Math.abs(x - t)),
  Cauchy: (x, t) => 1 / (x - t),
  Volterra: (x, t) => (t < x ? Math.exp(x - t) : 0),
  "a singular antidiagonal": (x, t) => logKernel(x, 0.90001 - t),
  "a kink along a curve": (x, t) => 5 * Math.abs(t - x * x),
  "a jump on a circle": (x, t) => (Math.hypot(x - 0.4, t - 0.55) < 0.3 ? 3 : 0),
  "a nearly singular point": (x, t) => 1 / Math.hypot(x - 0.2, t - 0.8, 1e-3),
};

function counted(entry) {
  const counter = (i, j) => (counter.calls++, entry(i, j));
  counter.calls = 0;
  return counter;
}

describe("compressOperator", () => {
  it.each(Object.keys(kernels))("meets eps in the 2-norm: %s", (name) => {
    const x = evenPoints(full ? 701 : 301);
    const entry = secondKind(x, kernels[name]);
    const exact = denseOf(x.length, entry);
    for (const [moments, eps] of [
      [2, 1e-2],
      [4, 1e-4],
      [8, 1e-7],
      [14, 1e-12],
    ]) {
      const operator = compressOperator(entry, alpertBasis(x, { moments }), { eps });
      expect(matrixError(operator.toDense(), exact)).toBeLessThan(eps);
      if (eps >= 1e-4) expect(operator.entryCount).toBeLessThan(0.5 * x.length ** 2);
    }
  });

  it("takes any number of points, unsorted or strongly graded", () => {
    for (const n of [1, 2, 5, 12, 13, 25, 97, 200]) {
      for (const x of [randomVector(n), vector(n, (i) => 0.85 ** i)]) {
        const entry = (i, j) => (i === j ? 1 : logKernel(x[i], x[j]));
        const operator = compressOperator(entry, alpertBasis(x, { moments: 6 }), { eps: 1e-5 });
        expect(matrixError(operator.toDense(), denseOf(n, entry))).toBeLessThan(1e-5);
      }
    }
  });

  it.each([1e-200, 1, 1e200])("keeps only k² entries of a polynomial of size %d", (size) => {
    const x = randomVector(500);
    const entry = (i, j) => size * (1 + x[i] - 2 * x[j]) ** 3;
    const operator = compressOperator(entry, alpertBasis(x, { moments: 4 }), { eps: 1e-10 });
    expect(operator.entryCount).toBeLessThanOrEqual(16);
    expect(matrixError(operator.toDense(), denseOf(500, entry))).toBeLessThan(1e-10);
  });

  it("compresses zero, and a matrix whose few probed rows are zero", () => {
    const basis = alpertBasis(evenPoints(200));
    expect(compressOperator(() => 0, basis).entryCount).toBe(0);
    const firstRow = (i, j) => (i === 0 ? Math.cos(j / 100) : 0);
    expect(matrixError(compressOperator(firstRow, basis).toDense(), denseOf(200, firstRow))).toBeLessThan(
      1e-6,
    );
  });

  it.each(["logarithm", "a singular antidiagonal"])("takes O(n) samples: %s", (name) => {
    const [small, large] = [1000, 4000].map((n) => {
      const x = evenPoints(n);
      const entry = counted(secondKind(x, kernels[name]));
      const { entryCount } = compressOperator(entry, alpertBasis(x, { moments: 4 }), { eps: 1e-3 });
      return { calls: entry.calls, entryCount };
    });
    expect(large.calls).toBeLessThan(4.5 * small.calls);
    expect(large.calls).toBeLessThan(200 * 4000);
    expect(large.entryCount).toBeLessThan(20 * 4000);
  });

  it("is blind to an oscillatory coefficient in the basis weighted by it", () => {
    const x = evenPoints(400);
    const p = x.map((t) => 1 + 0.5 * Math.sin(700 * t));
    const entry = (i, j) => (i === j ? 1 : (-Math.sqrt(p[i] * p[j]) * logKernel(x[i], x[j])) / 400);
    const [plain, weighted] = [undefined, p].map((weights) =>
      compressOperator(entry, alpertBasis(x, { moments: 4, weights }), { eps: 1e-3 }),
    );
    expect(matrixError(weighted.toDense(), denseOf(400, entry))).toBeLessThan(1e-3);
    expect(weighted.entryCount).toBeLessThan(plain.entryCount / 3);
  });

  it("reports a ridge that falls between its samples, and resolves it when told where it is", () => {
    const basis = alpertBasis(
      vector(512, (i) => i),
      { moments: 4 },
    );
    const entry = (i, j) => (i === j || j === (i + 201) % 512 ? 1 : 0);
    expect(errorOf(() => compressOperator(entry, basis))).toMatch(/^UNREACHABLE_TOLERANCE.*singularities/);
    const operator = compressOperator(entry, basis, { singularities: (x) => [(x + 201) % 512] });
    expect(matrixError(operator.toDense(), denseOf(512, entry))).toBeLessThan(1e-6);
  });

  it.runIf(full)("gives up on noise before it has sampled the whole matrix", { timeout: 60_000 }, () => {
    const entry = counted((i, j) => Math.sin(i * i + j * j * j));
    const basis = alpertBasis(evenPoints(1024), { moments: 1 });
    expect(errorOf(() => compressOperator(entry, basis, { eps: 1e-3 }))).toMatch(/^TOO_LARGE.*smooth/);
    expect(entry.calls).toBeLessThan(0.6 * 1024 ** 2);
  });

  const x = evenPoints(40);
  const basis = alpertBasis(x);
  it.each([
    [() => compressOperator((i, j) => logKernel(x[i], x[j]), basis), /entry\((\d+), \1\) is -Infinity/],
    [() => compressOperator((i, j) => (i + j === 78 ? NaN : 1), basis), /entry\(39, 39\) is NaN/],
    [() => compressOperator(() => "1", basis), /is "1"; expected a finite number/],
    [() => compressOperator([[1]], basis), /entry is an array; expected a function/],
    [() => compressOperator(() => 1, periodicBasis({ wavelet: "db2", size: 8 })), /a basis from alpertBasis/],
    [() => compressOperator(() => 1, basis, { eps: 0 }), /^INVALID_ARGUMENT: eps is 0/],
    [() => compressOperator(() => 1, basis, { eps: 1e-16 }), /^UNREACHABLE_TOLERANCE/],
    [
      () => compressOperator(() => 1, basis, { singularities: () => [NaN] }),
      /singularities\(0\)\[0\] is NaN/,
    ],
  ])("refuses bad input %#", (action, message) => expect(errorOf(action)).toMatch(message));
});
