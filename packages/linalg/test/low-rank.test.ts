import { seededRandom } from "@farfield/core/internal";
import { describe, expect, test } from "vitest";
import {
  estimateNorm,
  interpolativeDecomposition,
  randomizedInterpolativeDecomposition,
  sparseFromRows,
} from "../src/index.js";

/**
 * Σ σ_k u_k v_kᴴ, where u_k and v_k are cosines of frequency k with a random sign or phase at each entry. They are
 * orthonormal, so the singular values are known exactly.
 */
function withSingularValues(rows, columns, sigmas, complex = false) {
  const random = seededRandom(rows + columns);
  const angles = (n) =>
    Array.from({ length: n }, () => Math.PI * (complex ? 2 * random() : +(random() < 0.5)));
  const wave = (n, k) =>
    Array.from({ length: n }, (_, i) => Math.sqrt((k ? 2 : 1) / n) * Math.cos((Math.PI * k * (i + 0.5)) / n));
  const sums = new Float64Array(rows * columns);
  sigmas.forEach((sigma, k) => {
    const [u, v] = [wave(rows, k), wave(columns, (7 * k) % columns)];
    for (let i = 0; i < rows; i++)
      for (let j = 0; j < columns; j++) sums[i * columns + j] += sigma * u[i] * v[j];
  });
  const [left, right] = [angles(rows), angles(columns)];
  const values = [...sums].flatMap((sum, p) => {
    const angle = left[Math.floor(p / columns)] + right[p % columns];
    return complex ? [sum * Math.cos(angle), sum * Math.sin(angle)] : [sum * Math.round(Math.cos(angle))];
  });
  return { rows, columns, complex, values: Float64Array.from(values) };
}

function entry({ columns, complex, values }, i, j) {
  const p = i * columns + j;
  return complex ? [values[2 * p], values[2 * p + 1]] : [values[p], 0];
}

/** The largest norm of a column of A - A[:, skeleton] P, relative to the largest of A. */
function columnError(a, { skeleton, interpolation }) {
  let [worst, largest] = [0, 0];
  for (let j = 0; j < a.columns; j++) {
    const weights = [...skeleton].map((_, k) => entry(interpolation, k, j));
    let [missed, whole] = [0, 0];
    for (let i = 0; i < a.rows; i++) {
      let [re, im] = entry(a, i, j);
      whole += re * re + im * im;
      weights.forEach(([c, d], k) => {
        const [x, y] = entry(a, i, skeleton[k]);
        re -= x * c - y * d;
        im -= x * d + y * c;
      });
      missed += re * re + im * im;
    }
    [worst, largest] = [Math.max(worst, missed), Math.max(largest, whole)];
  }
  return Math.sqrt(worst / largest);
}

function expectWellFormed({ rank, skeleton, interpolation }) {
  expect(new Set(skeleton).size).toBe(rank);
  expect(interpolation.rows).toBe(rank);
  let largest = 0;
  for (let k = 0; k < rank; k++) {
    for (let j = 0; j < interpolation.columns; j++) {
      largest = Math.max(largest, Math.hypot(...entry(interpolation, k, j)));
    }
    expect([...skeleton].map((j) => Math.hypot(...entry(interpolation, k, j)))).toEqual(
      [...skeleton].map((_, l) => +(k === l)),
    );
  }
  expect(largest).toBeLessThanOrEqual(2);
}

/** One digit for every `step` values. */
const decaying = (count, step) => Array.from({ length: count }, (_, k) => 10 ** (-k / step));

describe.each([
  ["interpolativeDecomposition", interpolativeDecomposition, 1.5, 0],
  ["randomizedInterpolativeDecomposition", randomizedInterpolativeDecomposition, 2, 1],
])("%s", (_, decompose, slack, extraDigits) => {
  describe.each([false, true])("complex: %s", (complex) => {
    test.each([
      [220, 96],
      [90, 131],
    ])("meets each tolerance near the least rank, %i × %i", (rows, columns) => {
      const a = withSingularValues(rows, columns, decaying(88, 5), complex);
      for (const digits of [1, 4, 6, 7, 10, 14]) {
        const result = decompose(a, { eps: 10 ** -digits });
        expectWellFormed(result);
        expect(columnError(a, result)).toBeLessThan(slack * 10 ** -digits);
        expect(result.rank).toBeLessThanOrEqual(5 * (digits + 1.5 + extraDigits));
      }
    });

    test("comes near the first singular value left out, by rank", () => {
      const sigmas = decaying(88, 8);
      const a = withSingularValues(150, 100, sigmas, complex);
      for (const rank of [1, 30, 80]) {
        const result = decompose(a, { rank });
        expect(result.rank).toBe(rank);
        expectWellFormed(result);
        expect(columnError(a, result)).toBeLessThan(Math.sqrt(1 + 4 * rank * (100 - rank)) * sigmas[rank]);
      }
    });

    test("is exact on a matrix of low rank, however many columns are asked for", () => {
      const a = withSingularValues(60, 40, [1, 1e-2, 1e-4], complex);
      expect(decompose(a, { eps: 1e-13 }).rank).toBe(3);
      for (const rank of [3, 10, 40]) {
        const result = decompose(a, { rank });
        expect(result.rank).toBe(rank);
        expect(columnError(a, result)).toBeLessThan(1e-14);
      }
    });
  });

  test("keeps the coefficients small on Kahan's matrix, where pivoting alone lets them reach 1e4", () => {
    const n = 50;
    const value = (i, j) => 0.96 ** i * (1 - 1e-6) ** j * (i === j ? 1 : i < j ? -0.28 : 0);
    const values = Array.from({ length: n * n }, (_, p) => value(Math.floor(p / n), p % n));
    const a = { rows: n, columns: n, values };
    const result = decompose(a, { rank: n - 1 });
    expectWellFormed(result);
    expect(columnError(a, result)).toBeLessThan(1e-4);
  });

  test("does not depend on the scale, and leaves its input alone", () => {
    const a = withSingularValues(80, 30, decaying(25, 2));
    const expected = decompose(a, { eps: 1e-9 });
    for (const scale of [2 ** -900, 2 ** 900]) {
      const values = a.values.map((value) => scale * value);
      expect(decompose({ ...a, values }, { eps: 1e-9 })).toEqual(expected);
      expect(values).toEqual(a.values.map((value) => scale * value));
    }
  });

  test("takes zero and empty matrices, and a rank as a limit", () => {
    expect(decompose([[0, 0]], { eps: 1e-6 })).toMatchObject({
      rank: 0,
      interpolation: { rows: 0, columns: 2 },
    });
    expect(decompose([], { eps: 1e-6 }).rank).toBe(0);
    expect(decompose(withSingularValues(50, 20, decaying(20, 5)), { eps: 1e-9, rank: 4 }).rank).toBe(4);
  });

  test("refuses bad input", () => {
    expect(() => decompose([[1]], {})).toThrow(/eps is undefined; expected .* or a rank/);
    expect(() => decompose([[1]], { eps: 0 })).toThrow(/eps is 0/);
    expect(() => decompose([[1, 2]], { rank: 2 })).toThrow(/rank is 2; expected an integer from 0 to 1/);
    expect(() => decompose([[1, NaN]], { rank: 1 })).toThrow(/matrix\[0\]\[1\] is NaN/);
    expect(() => decompose([[1]], { tol: 1e-3 })).toThrow(/"tol"/);
  });
});

test("a seed fixes the randomized decomposition, and another changes it", () => {
  const a = withSingularValues(200, 60, decaying(50, 10));
  const [first, again, other] = [1, 1, 2].map((seed) =>
    randomizedInterpolativeDecomposition(a, { rank: 9, seed }),
  );
  expect(again).toEqual(first);
  expect(other).not.toEqual(first);
});

describe("estimateNorm", () => {
  test.each([false, true])("lies between half the norm and the norm, complex: %s", (complex) => {
    const a = withSingularValues(70, 50, [3, ...Array(40).fill(1.4)], complex);
    for (let seed = 0; seed < 20; seed++) {
      const estimate = estimateNorm(a, { iterations: 8, seed });
      expect(estimate).toBeGreaterThan(1.5);
      expect(estimate).toBeLessThan(3 + 1e-13);
    }
    expect(estimateNorm(a)).toBeCloseTo(3, 10);
  });

  test("takes a sparse matrix or an operator, and stops at a tolerance", () => {
    const rows = [
      [3, 0, 0],
      [4, 5, 0],
    ];
    expect(estimateNorm(sparseFromRows(rows))).toBeCloseTo(Math.sqrt(45), 12);
    let products = 0;
    const apply = (x) => (products++, x.map((value, i) => (i === 2 ? -9 : 1) * value));
    expect(estimateNorm({ columns: 9, apply, applyAdjoint: apply }, { eps: 1e-3 })).toBeCloseTo(9, 4);
    expect(products).toBeLessThan(10);
    expect(estimateNorm([[0, 0]])).toBe(0);
  });

  test("refuses bad input", () => {
    const apply = (x) => x;
    expect(() => estimateNorm({ columns: 2, apply })).toThrow(/applyAdjoint is undefined/);
    expect(() => estimateNorm({ columns: 2, apply, applyAdjoint: () => [1] })).toThrow(/length/);
    expect(() => estimateNorm({ columns: 1, apply: () => [NaN], applyAdjoint: apply })).toThrow(/NaN/);
    expect(() => estimateNorm([[1]], { iterations: 0 })).toThrow(/iterations is 0/);
  });
});
