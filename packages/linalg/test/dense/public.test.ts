import { activeInstructionSet, useInstructionSet } from "@farfield/simd";
import { describe, expect, it, onTestFinished } from "vitest";
import { cholesky, ldl, lu, multiply, qr, solveTriangular, sparseFromRows, svd } from "../../dist/index.js";
import { fromDense, toDense } from "../../dist/internal.js";
import { distance, formed, mirrored, permuted, randomEntry, tabulate, times } from "./support.js";

const dense = (matrix) => toDense("a result", matrix);
const failure = (code, text) => expect.objectContaining({ code, message: expect.stringContaining(text) });
const rowsOf = (text) => text.split(", ").map((row) => row.split(" ").map(Number));
const closeTo = (values) => values.map((x) => expect.closeTo(x, 13));

describe("worked examples", () => {
  it("multiplies rows by columns, and by a vector", () => {
    const a = [
      [1, 2, 3],
      [4, 5, 6],
    ];
    expect(
      multiply(a, [
        [1, 0],
        [0, 1],
        [1, 1],
      ]),
    ).toEqual({ rows: 2, columns: 2, values: Float64Array.of(4, 5, 10, 11), complex: false });
    expect(multiply(a, [1, 0, -1])).toEqual(Float64Array.of(-2, -2));
    expect(multiply([[2]], { rows: 1, columns: 1, values: [3, 4], complex: true }).values).toEqual(
      Float64Array.of(6, 8),
    );
  });

  it("factors small matrices", () => {
    const factor = cholesky([
      [4, 2],
      [2, 10],
    ]);
    expect([...factor.lower.values, factor.logDet]).toEqual(closeTo([2, 0, 1, 3, Math.log(36)]));
    expect([...factor.solve([8, 22])]).toEqual(closeTo([1, 2]));
    expect(
      ldl([
        [0, 3],
        [3, 0],
      ]),
    ).toMatchObject({ inertia: { positive: 1, negative: 1, zero: 0 }, detPhase: [-1, 0] });
    expect(
      lu([
        [1, 2],
        [3, 4],
      ]),
    ).toMatchObject({
      permutation: Int32Array.of(1, 0),
      detPhase: [-1, 0],
      logDet: expect.closeTo(Math.LN2, 14),
    });
    expect([
      ...svd([
        [3, 0],
        [4, 5],
      ]).values,
    ]).toEqual(closeTo([Math.sqrt(45), Math.sqrt(5)]));
    expect([
      ...solveTriangular(
        [
          [2, 9],
          [1, 4],
        ],
        [4, 8],
        { triangle: "lower", transpose: true },
      ),
    ]).toEqual([1, 2]);
  });

  it("takes empty matrices", () => {
    for (const factor of [cholesky, ldl, lu]) expect(factor([]).solve([])).toEqual(new Float64Array(0));
  });
});

describe.each([activeInstructionSet(), "js"])("on %s", (set) => {
  it.each([
    [false, "transpose"],
    [true, "adjoint"],
    [true, "transpose"],
  ])("the factors agree on solutions and determinants (complex: %s, %s)", (complex, mirror) => {
    const initial = activeInstructionSet();
    onTestFinished(() => useInstructionSet(initial));
    useInstructionSet(set);
    const n = 37;
    const hasInertia = !complex || mirror === "adjoint";
    const indefinite = mirrored(tabulate(n, n, complex), mirror);
    const definite = mirrored(
      tabulate(n, n, complex, (i, j) => (i === j ? [n, 0] : randomEntry())),
      mirror,
    );
    for (const [a, factors] of [
      [indefinite, [lu, ldl]],
      [definite, hasInertia ? [lu, ldl, cholesky] : [lu, ldl]],
    ]) {
      const [input, x] = [fromDense(a), tabulate(n, 3, true)];
      const b = multiply(input, fromDense(x));
      const before = structuredClone([input, b]);
      const logDet = svd(input).values.reduce((sum, value) => sum + Math.log(value), 0);
      for (const factor of factors.map((factorize) => factorize(input))) {
        expect(distance(dense(factor.solve(b)), x)).toBeLessThan(1e-11);
        expect(factor.logDet).toBeCloseTo(logDet, 10);
        expect(factor.detPhase).toEqual(lu(input).detPhase.map((part) => expect.closeTo(part, 10)));
      }
      expect([input, b]).toEqual(before);
    }

    const { lower, blockDiagonal, permutation, inertia } = ldl(fromDense(indefinite));
    const rebuilt = times(dense(lower), dense(blockDiagonal), formed(dense(lower), mirror));
    expect(distance(rebuilt, permuted(indefinite, permutation, permutation))).toBeLessThan(1e-13);
    expect(inertia !== undefined).toBe(hasInertia);
    const general = lu(fromDense(indefinite));
    expect(
      distance(
        times(dense(general.lower), dense(general.upper)),
        permuted(indefinite, general.permutation, []),
      ),
    ).toBeLessThan(1e-13);
  });
});

it("takes what is only badly scaled, and symmetric only up to rounding", () => {
  const a = rowsOf("4e40 2.0000000000000004e20 0, 2e20 3 0, 0 0 1e-60");
  for (const factor of [cholesky, ldl, lu]) expect(factor(a).logDet).toBeCloseTo(Math.log(8e-20), 12);
});

it.each([
  [() => lu(rowsOf("1 2, 2 4")), "SINGULAR_MATRIX", "1 pivots; expected 2"],
  [() => ldl(rowsOf("1 2, 2 4")), "SINGULAR_MATRIX", "1 pivots; expected 2"],
  [() => lu(rowsOf("1 2 3, 4 5 6, 7 8 9")), "SINGULAR_MATRIX", "singular"],
  ...[cholesky, ldl, lu].map((factor) => [
    () => factor(rowsOf("1 1, 1 1.0000000000000002")),
    "SINGULAR_MATRIX",
    "pivot 1 is no larger than its rounding error",
  ]),
  [
    () => solveTriangular(rowsOf("1 0, 1 0"), [1, 1], { triangle: "lower" }),
    "SINGULAR_MATRIX",
    "(1, 1) is 0",
  ],
  [() => cholesky(rowsOf("1 2, 2 1")), "NOT_POSITIVE_DEFINITE", "pivot 1"],
  [() => cholesky(rowsOf("2 0, 1 2")), "INVALID_ARGUMENT", "entry (1, 0) of a does not mirror"],
  [() => cholesky(rowsOf("1e20 0 0, 0 4 3, 0 1 4")), "INVALID_ARGUMENT", "entry (2, 1) of a does not mirror"],
  [() => ldl(rowsOf("2 0, 1 2")), "INVALID_ARGUMENT", "expected a symmetric matrix"],
  [() => lu(sparseFromRows(rowsOf("4 2, 1 3"))), "INVALID_ARGUMENT", "a is a sparse matrix"],
  [() => lu([[1e-300]]).solve([1e300]), "TOO_LARGE", "overflows"],
  [() => lu([[1, 2]]), "INVALID_ARGUMENT", "a is 1 × 2; expected a square"],
  [() => lu([[1, 2], [3]]), "INVALID_ARGUMENT", "the length of a[1] is 1"],
  [() => svd([[1, NaN]]), "INVALID_ARGUMENT", "a[0][1] is NaN"],
  [() => svd(Float64Array.of(1)), "INVALID_ARGUMENT", "or an array of rows"],
  [() => svd({ rows: 2, columns: 2, values: [1, 2, 3] }), "INVALID_ARGUMENT", "a.values is 3; expected 4"],
  [() => svd([[1]], { vector: true }), "INVALID_ARGUMENT", "a key of options"],
  [() => qr([[1]], { eps: -1 }), "INVALID_ARGUMENT", "eps is -1"],
  [() => qr([[1]], { rank: 1, pivoting: false }), "INVALID_ARGUMENT", "pivoting is false"],
  [() => multiply([[1, 2]], [1]), "INVALID_ARGUMENT", "the length of b is 1; expected 2"],
  [() => multiply([[1, 2]], [[1]]), "INVALID_ARGUMENT", "rows of b is 1; expected 2"],
  [() => solveTriangular([[1]], [1], {}), "INVALID_ARGUMENT", "triangle is undefined"],
])("refuses bad input %#", (call, code, text) => {
  expect(call).toThrow(failure(code, text));
});

it.each(Object.entries({ cholesky, ldl, lu }))(
  "the solve of %s refuses options, but serves map",
  (_name, factorOf) => {
    const { solve } = factorOf([[4]]);
    expect(() => solve([8], { transpose: true })).toThrow("the second argument of solve is an object");
    expect([[8], [4]].map(solve).map(([x]) => x)).toEqual([2, 1]);
  },
);
