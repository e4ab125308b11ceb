import { cg, multiply, sparseFromTriplets, sparseMultiply } from "@farfield/linalg";
import { periodicBasis } from "../../src/internal.js";
import { describe, expect, it } from "vitest";
import {
  convolution,
  derivative,
  derivativeStencil,
  diagonalPreconditioner,
  fractionalDerivative,
  hilbertTransform,
  integerShift,
  linearCombination,
  nonStandardForm,
  pseudodifferential,
  wavelet,
} from "../../src/index.js";
import { dot, uniform } from "../signals.js";
import { circle, expectClose, largest, matrixOf, tabulate } from "./matrices.js";

/** -(a u')' on a circle, by differences. */
function diffusion(size, a) {
  const triplets = Array.from({ length: size }, (_, i) => {
    const [next, weight] = [(i + 1) % size, a(i / size) * size ** 2];
    return {
      rows: [i, next, i, next],
      columns: [i, next, next, i],
      values: [weight, weight, -weight, -weight],
    };
  });
  const [rowIndices, columnIndices, values] = ["rows", "columns", "values"].map((key) =>
    triplets.flatMap((triplet) => triplet[key]),
  );
  return sparseFromTriplets({ rows: size, columns: size, rowIndices, columnIndices, values });
}

describe("periodicBasis", () => {
  it("is orthogonal, with the finest details first", () => {
    const [basis, x] = [periodicBasis({ wavelet: "db4", size: 24 }), uniform(24)];
    const coefficients = basis.forward(x);
    expect(basis.levels).toBe(3);
    expect(coefficients[1]).toBeCloseTo(dot(wavelet("db4").recHi, x.subarray(2)), 14);
    expect(dot(coefficients, coefficients)).toBeCloseTo(dot(x, x), 13);
    expectClose(basis.inverse(coefficients), x, 1e-14);
  });
});

describe.each([
  { wavelet: "db3", size: 32 },
  { wavelet: "sym6", size: 24 },
  { wavelet: "coif2", size: 16, levels: 2 },
  { wavelet: "haar", size: 2 },
])("every operator on $size samples with $wavelet", (grid) => {
  const { size } = grid;
  const random = { rows: size, columns: size, values: uniform(size * size) };
  const stencil = { first: -1, values: [1, 2, -4, 0.5] };
  const circulant = ({ first, values }) =>
    matrixOf(size, (i, j) =>
      values.reduce((sum, r, k) => sum + ((i - j - first - k) % size === 0 ? r : 0), 0),
    );
  const fractional = fractionalDerivative({ ...grid, order: 0.3, boundary: "zero", eps: 1e-14 });
  const a = (x) => 2 + Math.sin(x);
  const cases = {
    "a matrix": [nonStandardForm(random, grid), random.values],
    "a standard form": [nonStandardForm(random, grid).toStandardForm(), random.values],
    "a stencil": [convolution({ ...grid, kernel: stencil, eps: 1e-14 }), circulant(stencil)],
    "a derivative": [
      derivative({ ...grid, order: +(size > 2) }),
      circulant(derivativeStencil(grid.wavelet, +(size > 2))),
    ],
    "a sum of unlike forms": [
      linearCombination([
        [2, nonStandardForm(random, grid)],
        [-1, fractional],
      ]),
      matrixOf(size, (i, j) => 2 * random.values[i * size + j] - fractional.coefficient(i - j)),
    ],
    "a zero boundary": [fractional, matrixOf(size, (i, j) => fractional.coefficient(i - j))],
    "a symbol": [
      pseudodifferential({ ...grid, symbol: a, eps: 1e-14 }),
      matrixOf(size, (i, j) => (i === j ? a(i) : 0)),
    ],
  };
  const dense = (values) => ({ rows: size, columns: size, values });

  it.each(Object.keys(cases))("from %s has the right matrix, transpose and standard form", (name) => {
    const [operator, exact] = cases[name];
    expectClose(operator.toDense().values, exact, 1e-13);
    expectClose(
      operator.transpose().toDense().values,
      matrixOf(size, (i, j) => exact[j * size + i]),
      1e-13,
    );
    const { matrix, basis, entryCount } = operator.toStandardForm();
    const x = uniform(size, 2);
    expectClose(sparseMultiply(matrix, basis.forward(x)), basis.forward(multiply(dense(exact), x)), 1e-13);
    expect(entryCount).toBe(matrix.values.length);
    expect(x).toEqual(uniform(size, 2));
  });

  it("multiplies and adds with every other", () => {
    for (const [left, leftValues] of Object.values(cases)) {
      for (const [right, rightValues] of Object.values(cases)) {
        const x = uniform(size, 3);
        const [leftImage, rightImage] = [leftValues, rightValues].map((values) => multiply(dense(values), x));
        expectClose(left.product(right).apply(x), multiply(dense(leftValues), rightImage), 1e-12);
        const sum = linearCombination([
          [2, left],
          [-3, right],
        ]);
        expectClose(
          sum.apply(x),
          leftImage.map((value, i) => 2 * value - 3 * rightImage[i]),
          1e-12,
        );
      }
    }
  });
});

describe("thresholds", () => {
  const cauchy = (i, j) => (i === j ? 0 : 1 / (i - j));

  it("leave O(N) entries of a matrix that is smooth off its diagonal", () => {
    const [short, long] = [256, 512].map((size) =>
      nonStandardForm(cauchy, { wavelet: "db6", size, threshold: 1e-7 }),
    );
    expect(long.entryCount).toBeLessThan(2.3 * short.entryCount);
    const x = uniform(512);
    expectClose(long.apply(x), multiply({ rows: 512, columns: 512, values: matrixOf(512, cauchy) }, x), 1e-6);
  });

  it("leave O(N) entries of a standard form, each above the threshold", () => {
    const [short, long] = [1024, 4096].map((size) =>
      integerShift({ wavelet: "db3", size, shift: 1 }).toStandardForm({ threshold: 1e-3 }),
    );
    expect(long.entryCount).toBeLessThan(4.1 * short.entryCount);
    expect(long.matrix.values.every((value) => Math.abs(value) > 1e-3)).toBe(true);
    const x = uniform(4096);
    expectClose(
      long.apply(x),
      tabulate(4096, (i) => x.at(i - 1)),
      2e-2,
    );
  });

  it("act on a product's sums, not on their terms", () => {
    const shift = integerShift({ wavelet: "db2", size: 128, shift: 3 }).toStandardForm();
    expect(shift.product(shift.transpose(), { threshold: 1e-12 }).entryCount).toBe(128);
  });

  it("are not needed for a product of convolutions to stay small", () => {
    const { grid, sample } = circle("db8", 2 ** 14);
    const [H, D] = [hilbertTransform(grid), derivative(grid)];
    const product = H.product(D);
    expect(product.entryCount).toBeLessThan(2 * H.entryCount);
    const wave = sample((x) => Math.sin(50 * x));
    expectClose(
      product.apply(wave),
      wave.map((value) => 50 * value),
      1e-7,
    );
  });
});

describe("diagonalPreconditioner", () => {
  function iterations(operator) {
    const x = uniform(operator.size);
    const b = operator.apply(x);
    const solution = cg(operator.apply, b, { preconditioner: diagonalPreconditioner(operator).apply });
    expectClose(operator.apply(solution.x), b, 1e-9);
    return solution.iterations;
  }

  const operators = {
    "a screened Laplacian": (grid) =>
      linearCombination([
        [-1, derivative({ ...grid, order: 2 })],
        [5, derivative({ ...grid, order: 0 })],
      ]),
    "a singular diffusion": ({ wavelet, size }) =>
      nonStandardForm(
        diffusion(size, (x) => 2 + Math.sin(2 * Math.PI * x)),
        { wavelet },
      ),
    "a fourth derivative": (grid) => derivative({ ...grid, order: 4 }),
  };

  it.each(Object.keys(operators))("bounds the iterations for %s", (name) => {
    const [short, long] = [128, 2048].map((size) => iterations(operators[name](circle("db8", size).grid)));
    expect(short).toBeLessThan(50);
    expect(long).toBeLessThan(1.5 * short);
  });

  it("is 2^j on level j, given the order", () => {
    const operator = derivative({ wavelet: "db3", size: 8, order: 2 });
    const { matrix } = diagonalPreconditioner(operator, { order: 2, split: true });
    expect([...matrix.values]).toEqual([2, 2, 2, 2, 4, 4, 8, 8]);
  });

  it("leaves a unit diagonal, whichever form it is taken from", () => {
    const operator = operators["a screened Laplacian"](circle("db4", 16).grid);
    for (const form of [operator, operator.toStandardForm()]) {
      const P = diagonalPreconditioner(form, { split: true });
      const weights = diagonalPreconditioner(P.product(operator).product(P)).matrix.values;
      expect(largest(weights.map((weight) => weight - 1))).toBeLessThan(1e-13);
    }
  });
});

describe("bad input", () => {
  const grid = { wavelet: "db3", size: 16 };
  const D = derivative(grid);

  it.each([
    [() => derivative({ ...grid, wavelet: "db99" }), /db1 to db38/],
    [() => derivative({ ...grid, wavelet: "bior4.4" }), /an orthogonal wavelet/],
    [() => derivative({ ...grid, size: 15 }), /size is 15; expected an even number/],
    [() => derivative({ ...grid, levels: 5 }), /levels is 5; expected at most 4/],
    [() => derivative({ ...grid, spacing: 0 }), /spacing is 0/],
    [() => derivative({ ...grid, spacing: 1e-80, order: 4 }), /spacing is 1e-80/],
    [() => derivative({ ...grid, oder: 2 }), /"oder"/],
    [() => derivative({ ...grid, wavelet: "db2", order: 2 }), /db2 cannot represent that derivative/],
    [() => derivative(), /options is undefined/],
    [() => fractionalDerivative(grid), /order is undefined/],
    [() => fractionalDerivative({ ...grid, order: 6.5 }), /to under 6, which db3 can represent/],
    [() => hilbertTransform({ ...grid, eps: 0 }), /eps is 0/],
    [() => hilbertTransform({ ...grid, boundary: "free" }), /boundary is "free"/],
    [() => integerShift({ ...grid, shift: 0.5 }), /shift is 0.5/],
    [() => convolution({ ...grid, kernel: [1, 2] }), /a function, or a stencil/],
    [() => convolution({ ...grid, kernel: { first: 0, values: [1, NaN] } }), /kernel.values\[1\] is NaN/],
    [() => convolution({ ...grid, kernel: (x) => 1 / (x - 2) }), /kernel\(2\) is Infinity/],
    [() => convolution({ ...grid, kernel: (x) => Math.log(x) }), /kernel\(-0.5\) is NaN/],
    [() => convolution({ ...grid, kernel: (x) => 1 / Math.abs(x) }), /does not converge/],
    [() => convolution({ ...grid, kernel: (x) => x ** -2 }), /singularOperator/],
    [() => pseudodifferential({ ...grid, symbol: (x, xi) => 1 / xi }), /symbol\(\d+, 0\) is Infinity/],
    [() => pseudodifferential({ ...grid, symbol: () => [1, 2] }), /\{ re, im \}/],
    [() => nonStandardForm([[1, 2]], { wavelet: "haar" }), /a square matrix/],
    [() => nonStandardForm(() => 1, { wavelet: "haar" }), /size is undefined/],
    [() => nonStandardForm((i, j) => 1 / (i - j), grid), /matrix\(0, 0\) is Infinity/],
    [
      () =>
        nonStandardForm(
          diffusion(8, () => 1),
          grid,
        ),
      /size is 16; expected 8/,
    ],
    [() => D.apply([1, 2]), /the length of samples is 2; expected 16/],
    [() => D.apply(new Float64Array(16).fill(NaN, 3)), /samples\[3\] is NaN/],
    [() => D.product(derivative({ ...grid, wavelet: "db4" })), /right.basis is "db4 on 16 samples/],
    [() => D.product(D, { threshold: -1 }), /threshold is -1/],
    [() => D.product([1]), /expected an operator/],
    [() => linearCombination([D, D]), /pairs \[factor, operator\]/],
    [
      () =>
        linearCombination([
          [1, D],
          [NaN, D],
        ]),
      /terms\[1\]\[0\] is NaN/,
    ],
    [() => diagonalPreconditioner(D), /zeros on its diagonal/],
  ])("is a clear error, %#", (call, message) => {
    expect(call).toThrow(message);
    expect(call).toThrow(expect.objectContaining({ code: "INVALID_ARGUMENT" }));
  });
});
