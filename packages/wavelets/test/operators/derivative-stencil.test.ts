import { describe, expect, it } from "vitest";
import { derivativeStencil, exactDerivativeStencil } from "../../src/index.js";

const fractions = (name, order) =>
  exactDerivativeStencil(name, order).values.map((r) => `${r.numerator}/${r.denominator}`);

describe("the stencils of derivatives", () => {
  it("are the known fractions", () => {
    expect(fractions("haar", 1)).toEqual(["1/2", "0/1", "-1/2"]);
    expect(fractions("db3", 1).slice(5)).toEqual(["-272/365", "53/365", "-16/1095", "-1/2920"]);
    expect(fractions("db3", 2).slice(4)).toEqual(["-295/56", "356/105", "-92/105", "4/35", "3/560"]);
    expect(fractions("db2", 3)).toEqual(["1/2", "-1/1", "0/1", "1/1", "-1/2"]);
    expect(fractions("db2", 0)).toEqual(["1/1"]);
    expect(fractions("sym5", 4)).toEqual(fractions("db5", 4));
  });

  it.each([3, 4, 7])("of db%i differentiate every polynomial of degree under 2M exactly", (M) => {
    for (let order = 1; order < 2 * M; order++) {
      const { first, values } = exactDerivativeStencil(`db${M}`, order);
      const common = values.reduce((product, r) => product * r.denominator, 1n);
      for (let power = 0n, factorial = 1n; power < 2 * M; factorial *= ++power) {
        const terms = values.map(
          (r, k) => ((r.numerator * common) / r.denominator) * BigInt(-first - k) ** power,
        );
        expect(terms.reduce((a, b) => a + b)).toBe(power === BigInt(order) ? factorial * common : 0n);
      }
    }
  });

  it.each(["db14", "sym8", "coif4"])("of %s differentiate a wave in doubles", (name) => {
    for (const order of [1, 2, 3]) {
      const { first, values } = derivativeStencil(name, order);
      const found = values.reduce((sum, r, k) => sum + r * Math.sin(1 - 0.2 * (first + k)), 0);
      expect(found).toBeCloseTo(0.2 ** order * Math.sin(1 + (order * Math.PI) / 2), 12);
    }
  });

  it("refuse what the filter cannot represent", () => {
    expect(() => derivativeStencil("db2", 2)).toThrow(/db2 cannot represent that derivative/);
    expect(() => derivativeStencil("haar", 2)).toThrow(/order is 2; expected at most 1/);
    expect(() => derivativeStencil("db3", 6)).toThrow(/at most 5, the highest derivative that db3/);
    expect(() => derivativeStencil("db3", 1.5)).toThrow(/order is 1.5/);
    expect(() => derivativeStencil("bior2.2")).toThrow(/an orthogonal wavelet/);
    expect(() => exactDerivativeStencil("coif2")).toThrow(/rational stencils/);
  });
});
