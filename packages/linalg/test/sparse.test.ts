import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  backwardError,
  sparseFromCsc,
  sparseFromCsr,
  sparseFromRows,
  sparseFromTriplets,
  sparseMultiply,
  sparseNorm,
  sparseTranspose,
  symmetryOf,
} from "../src/index.js";
import { checkSparse, hasSymmetricPattern } from "../src/internal.js";

/** Rows of [re, im] pairs. */
function dense({ rows, columns, complex, columnStarts, rowIndices, values }) {
  const result = zeros(rows, columns);
  for (let j = 0; j < columns; j++) {
    for (let p = columnStarts[j]; p < columnStarts[j + 1]; p++) {
      result[rowIndices[p]][j] = complex ? [values[2 * p] + 0, values[2 * p + 1] + 0] : [values[p] + 0, 0];
    }
  }
  return result;
}

function zeros(rows, columns) {
  return Array.from({ length: rows }, () => Array.from({ length: columns }, () => [0, 0]));
}

const small = fc.integer({ min: -9, max: 9 });
const problems = fc
  .tuple(fc.integer({ min: 1, max: 7 }), fc.integer({ min: 1, max: 7 }))
  .chain(([rows, columns]) =>
    fc.record({
      rows: fc.constant(rows),
      columns: fc.constant(columns),
      complex: fc.boolean(),
      entries: fc.array(fc.tuple(fc.nat(rows - 1), fc.nat(columns - 1), small, small), {
        maxLength: 40,
        size: "max",
      }),
    }),
  );

function fromEntries({ rows, columns, complex, entries }, symmetry = "general") {
  const values = entries.flatMap(([, , re, im]) => (complex ? [re, im] : [re]));
  const [rowIndices, columnIndices] = [0, 1].map((k) => entries.map((entry) => entry[k]));
  return sparseFromTriplets({ rows, columns, complex, symmetry, rowIndices, columnIndices, values });
}

const holds = (...args) => fc.assert(fc.property(...args), { seed: 5, numRuns: 150 });

describe("building", () => {
  test("triplets in any order add up, and every layout gives the same matrix", () => {
    holds(problems, (problem) => {
      const { rows, columns, complex, entries } = problem;
      const expected = zeros(rows, columns);
      for (const [i, j, re, im] of entries) {
        expected[i][j][0] += re;
        if (complex) expected[i][j][1] += im;
      }
      const matrix = checkSparse("matrix", fromEntries(problem));
      expect(dense(matrix)).toEqual(expected);
      expect(sparseFromCsc(matrix)).toEqual(matrix);
      const { columnStarts: rowStarts, rowIndices: columnIndices, values } = sparseTranspose(matrix);
      expect(sparseFromCsr({ rows, columns, complex, rowStarts, columnIndices, values })).toEqual(matrix);
    });
  });

  test("explicit zeros stay, and the inputs are left alone", () => {
    const input = { columnStarts: Int32Array.of(0, 3, 3), rowIndices: Int32Array.of(1, 0, 1) };
    const matrix = sparseFromCsc({ rows: 2, ...input, values: Float64Array.of(1, 0, -1) });
    expect([...matrix.rowIndices, ...matrix.values]).toEqual([0, 1, 0, 0]);
    expect([...input.columnStarts, ...input.rowIndices]).toEqual([0, 3, 3, 1, 0, 1]);
  });

  test("a declared triangle, upper or lower, is mirrored", () => {
    const whole = sparseFromRows([
      [4, 2],
      [2, 3],
    ]);
    const declared = { rows: 2, values: [4, 2, 3], symmetry: "symmetric" };
    expect(sparseFromCsr({ ...declared, rowStarts: [0, 1, 3], columnIndices: [0, 0, 1] })).toEqual(whole);
    expect(sparseFromCsr({ ...declared, rowStarts: [0, 2, 3], columnIndices: [0, 1, 1] })).toEqual(whole);
    const one = { rows: 2, columns: 2, complex: true, entries: [[1, 0, 3, 4]] };
    expect(dense(fromEntries(one, "symmetric"))[0][1]).toEqual([3, 4]);
    expect(dense(fromEntries(one, "hermitian"))[0][1]).toEqual([3, -4]);
    expect(dense(fromEntries(one, "skew-symmetric"))[0][1]).toEqual([-3, -4]);
    expect(symmetryOf(fromEntries({ ...one, entries: [[0, 0, 1, 1e-17]] }, "hermitian"))).toBe("hermitian");
  });

  test("an empty matrix has products and norms", () => {
    const empty = sparseFromRows([]);
    expect([
      sparseMultiply(empty, []).length,
      sparseNorm(empty, "one"),
      backwardError(empty, [], []),
    ]).toEqual([0, 0, 0]);
  });

  const csr = { rows: 2, rowStarts: [0, 2, 4], columnIndices: [0, 1, 0, 1], values: [4, 2, 2, 3] };
  test.each([
    [{ rowStarts: [1, 3, 5], columnIndices: [1, 2, 1, 2] }, /rowStarts\[0\] is 1; .*start at 0, not at 1/],
    [{ columnIndices: [1, 2, 1, 2] }, /columnIndices\[1\] is 2; .*start at 0, not at 1/],
    [{ columnIndices: [0, 0.5, 0, 1] }, /columnIndices\[1\] is 0.5/],
    [{ columnIndices: undefined }, /columnIndices is undefined/],
    [{ rowStarts: [0, 2] }, /length of rowStarts is 2; expected 3/],
    [{ rowStarts: [0, 5, 4] }, /rowStarts\[2\] is 4; expected at least/],
    [{ rowStarts: [0, 2, 3] }, /rowStarts\[2\] is 3; expected the number of entries, 4/],
    [{ values: [4, NaN, 2, 3] }, /values\[1\] is NaN/],
    [{ values: new Float64Array(8) }, /complex: true/],
    [{ columnIndices: [0, 0, 0, 1], values: [1e308, 1e308, 1, 1] }, /\(0, 0\) add up to infinity/],
    [{ symmetry: "symmetric" }, /\(0, 1\) and \(1, 0\) are both given/],
    [{ symmetry: "symmetric", columns: 3 }, /2 × 3/],
    [{ symmetry: "skew-symmetric" }, /entry \(0, 0\) is 4; expected 0/],
    [{ symmetry: "hermitian", complex: true, values: [4, 1, 0, 0, 0, 0, 0, 0] }, /4\+1i; expected a real/],
    [{ indptr: [] }, /"indptr"/],
  ])("refuses %j", (change, message) => {
    expect(() => sparseFromCsr({ ...csr, ...change })).toThrow(message);
  });

  test("a record that was not built here is checked", () => {
    const matrix = sparseFromCsr(csr);
    expect(() => symmetryOf([[1]])).toThrow(/expected a sparse matrix from sparseFromTriplets/);
    expect(() => symmetryOf({ ...matrix, rowIndices: Int32Array.of(1, 0, 0, 1) })).toThrow(
      /rowIndices\[1\] is 0/,
    );
    expect(() => sparseMultiply(matrix, [1, 2, 3])).toThrow(/length of x is 3; expected 2/);
    expect(() => sparseMultiply(matrix, [1, 2], { complex: 1 })).toThrow(/complex is 1/);
    expect(() => backwardError(matrix, [1, 2], [1, 2], { transpose: "no" })).toThrow(/transpose is "no"/);
    expect(() => sparseTranspose(matrix, { conjugate: "no" })).toThrow(/conjugate is "no"/);
  });
});

describe("products, norms and symmetry", () => {
  test("every form of product is the dense one", () => {
    holds(problems, fc.boolean(), fc.boolean(), fc.boolean(), (problem, transpose, conjugate, complex) => {
      const matrix = fromEntries(problem);
      const rows = dense(transpose ? sparseTranspose(matrix) : matrix);
      const isComplex = complex || matrix.complex;
      const x = rows[0].map((_, j) => [j + 1, isComplex ? 3 - j : 0]);
      const expected = rows.map((row) =>
        row.reduce(
          ([re, im], [a, stored], j) => {
            const b = conjugate ? -stored : stored;
            return [re + a * x[j][0] - b * x[j][1], im + a * x[j][1] + b * x[j][0]];
          },
          [0, 0],
        ),
      );
      const flat = (pairs) => pairs.flatMap((pair) => (isComplex ? pair : [pair[0]]));
      expect([...sparseMultiply(matrix, flat(x), { transpose, conjugate, complex })]).toEqual(flat(expected));
    });
  });

  test.each([1, 1e-200, 1e200])("norms at scale %d", (scale) => {
    const rows = [
      [3, 4, 0, 0],
      [0, -12, 1, 0],
    ].map((row) => row.map((value) => value * scale));
    const matrix = sparseFromRows(rows, { complex: true });
    const expected = { one: 17, infinity: 13, frobenius: Math.sqrt(170), max: 12 };
    for (const [norm, value] of Object.entries(expected))
      expect(sparseNorm(matrix, norm) / scale).toBeCloseTo(value, 13);
  });

  test("the backward error is Rigal and Gaches's, and NaN is never small", () => {
    const matrix = sparseFromRows([
      [1, 2],
      [0, 4],
    ]);
    expect(backwardError(matrix, [1, 1], [3, 5])).toBe(1 / 9);
    expect(backwardError(matrix, [1, 1], [1, 5], { transpose: true })).toBe(1 / 11);
    expect(backwardError(matrix, [NaN, 1], [3, 5])).toBeNaN();
  });

  test("symmetry is that of the values, whatever zeros are stored", () => {
    holds(
      fc.array(fc.tuple(fc.nat(2), fc.nat(2), fc.nat(1), fc.integer({ min: -1, max: 1 })), { maxLength: 4 }),
      fc.boolean(),
      (entries, complex) => {
        const matrix = fromEntries({ rows: 3, columns: 3, complex, entries });
        const a = dense(matrix);
        const mirrors = (sign) =>
          a.every((row, i) => row.every(([re, im], j) => re === a[j][i][0] && im === sign * a[j][i][1]));
        expect(symmetryOf(matrix)).toBe(
          complex && mirrors(-1) ? "hermitian" : mirrors(1) ? "symmetric" : "general",
        );
        expect(hasSymmetricPattern(matrix)).toBe(
          entries.every(([i, j]) => entries.some(([k, l]) => k === j && l === i)),
        );
      },
    );
  });
});
