import { erf, erfc, gamma, lowerIncompleteGamma, upperIncompleteGamma } from "@farfield/special";
import { dd, FixedPoint, longAngle, longLog, ZETA_BITS, zetaLadder } from "@farfield/special/internal";
import { describe, expect, it } from "vitest";
import { misses, reference, relativeError } from "./support.js";

describe("the gamma function and its relatives", () => {
  it("gives erf and erfc to 2e-15", () => {
    const error = ([x, plain, rest]) => Math.max(relativeError(erf(x), plain), relativeError(erfc(x), rest));
    expect(misses(reference.error, 2e-15, error)).toEqual([]);
    expect([-Infinity, 0, 30, Infinity].map((x) => erfc(x))).toEqual([2, 1, 0, 0]);
  });

  it("gives Γ to 1e-14, and small factorials exactly", () => {
    expect(misses(reference.gamma, 1e-14, ([x, exact]) => relativeError(gamma(x), exact))).toEqual([]);
    expect([1, 6, 19, 172, 1e300].map((x) => gamma(x))).toEqual([
      1,
      120,
      6402373705728000,
      Infinity,
      Infinity,
    ]);
  });

  it("gives both incomplete functions to 2e-14", () => {
    const error = ([a, x, upper, lower]) =>
      Math.max(
        relativeError(upperIncompleteGamma(a, x), upper),
        a > 0 ? relativeError(lowerIncompleteGamma(a, x), lower) : 0,
      );
    expect(misses(reference.incomplete, 2e-14, error)).toEqual([]);
    expect([0, 1e308, Infinity].map((x) => upperIncompleteGamma(3, x))).toEqual([2, 0, 0]);
    expect([0, 1e308, Infinity].map((x) => lowerIncompleteGamma(3, x))).toEqual([0, 2, 2]);
  });

  it.each([
    [() => gamma(-2), "x is -2"],
    [() => erfc(NaN), "x is NaN"],
    [() => upperIncompleteGamma(1, -1), "x is -1"],
    [() => lowerIncompleteGamma(0, 1), "a is 0"],
  ])("refuses what is outside its domain (%#)", (call, message) => {
    expect(call).toThrow(message);
  });
});

describe("extended precision", () => {
  const fixed = new FixedPoint(ZETA_BITS);
  const gap = (a, b) => Math.abs(fixed.toNumber(a - b));
  const digits = (text) =>
    (BigInt(text.replace(".", "")) * fixed.one) / 10n ** BigInt(text.split(".")[1].length);
  const pi = 4n * fixed.atan(fixed.one);

  it("has π, and inverse functions that undo each other", () => {
    expect(gap(pi, digits("3.14159265358979323846264338327950288419716939937510"))).toBeLessThan(1e-49);
    expect(gap(fixed.exp(fixed.log(pi)), pi)).toBeLessThan(1e-220);
    expect(gap(fixed.sqrt(fixed.multiply(pi, pi)), pi)).toBeLessThan(1e-220);
    expect([0, -1e-100, 1 / 3, 1e200].map((x) => fixed.toNumber(fixed.from(x)))).toEqual([
      0,
      -1e-100,
      1 / 3,
      1e200,
    ]);
  });

  it("has the closed forms of ζ", () => {
    expect(gap(zetaLadder(fixed, 2, 1)[0].value, fixed.multiply(pi, pi) / 6n)).toBeLessThan(1e-50);
    const ladder = zetaLadder(fixed, 0, 12);
    expect(gap(ladder[0].slope, -fixed.log(2n * pi) / 2n)).toBeLessThan(1e-50);
    expect(gap(ladder[11].value, (691n * fixed.one) / 32760n)).toBeLessThan(1e-50);
  });

  it.each([0.003, 0.0156, 0.4, 0.99999, 1.51, 77])("has the long logarithm and arctangent of %d", (x) => {
    const exact = ({ hi, lo }) => fixed.from(hi) + fixed.from(lo);
    expect(gap(exact(longLog(dd.from(x))), fixed.log(fixed.from(x)))).toBeLessThan(1e-24);
    const angle =
      x < 1 ? fixed.atan(fixed.from(x)) : pi / 2n - fixed.atan(fixed.divide(fixed.one, fixed.from(x)));
    expect(gap(exact(longAngle(dd.from(x), dd.from(1))), angle)).toBeLessThan(1e-24);
  });
});
