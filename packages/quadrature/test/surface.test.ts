import { sphereRule, triangleRule } from "@farfield/quadrature";
import { describe, expect, it } from "vitest";
import { apply, expectMoments, factorial, fails, range } from "./support.js";

const pairs = (degree) => range(degree + 1).flatMap((i) => range(degree + 1 - i).map((j) => [i, j]));
const doubleFactorial = (n) => (n < 2 ? 1 : n * doubleFactorial(n - 2));

describe("sphereRule", () => {
  function monomials(degree) {
    return pairs(degree).flatMap(([i, j]) =>
      range(degree + 1 - i - j).map((k) => {
        const product = [i, j, k].reduce((all, e) => (e % 2 ? 0 : all * doubleFactorial(e - 1)), 4 * Math.PI);
        return [(x, y, z) => x ** i * y ** j * z ** k, product / doubleFactorial(i + j + k + 1)];
      }),
    );
  }

  it.each([[0], [1], [2], [4], [9], [12], [9, 15], [8, 9]])("is exact to degree %i", (degree, azimuths) => {
    expectMoments(sphereRule(degree, { azimuths }), monomials(degree));
  });

  it("integrates a plane wave", () => {
    const wave = (x, y, z) => Math.cos(10 * x + 20 * y + 20 * z);
    expect(apply(sphereRule(70), wave)).toBeCloseTo((4 * Math.PI * Math.sin(30)) / 30, 13);
  });

  it("lays its nodes out ring by ring", () => {
    const { nodes, rings, azimuths } = sphereRule(5, { azimuths: 8 });
    expect([rings, azimuths]).toEqual([3, 8]);
    expect([...nodes.subarray(3 * 10, 3 * 11)]).toEqual([0, 1, 0]);
    expect(nodes[2]).toBeLessThan(0);
  });

  it("refuses too few azimuths", () => {
    expect(() => sphereRule(8, { azimuths: 8 })).toThrow(fails("INVALID_ARGUMENT", "azimuths is 8"));
  });
});

describe("triangleRule", () => {
  const monomials = (degree) =>
    pairs(degree).map(([i, j]) => [
      (u, v) => u ** i * v ** j,
      (factorial(i) * factorial(j)) / factorial(i + j + 2),
    ]);

  it("meets its moments at every degree, with inner nodes and positive weights", () => {
    for (const degree of [...range(18), 30]) {
      for (const singular of [false, true]) {
        const rule = triangleRule(degree, { singular });
        expectMoments(rule, monomials(degree));
        expect(apply(rule, (u, v) => Number(Math.min(u, v, 1 - u - v) <= 0))).toBe(0);
      }
    }
  });

  it("is small and symmetric up to degree 14", () => {
    const rules = range(15).map((degree) => triangleRule(degree));
    expect(rules.map(({ weights }) => weights.length)).toEqual([
      1, 1, 3, 6, 6, 7, 12, 15, 16, 19, 25, 28, 33, 37, 42,
    ]);
    const rough = (u, v) => Math.sin(40 * u + 9 * v);
    for (const rule of rules) {
      expect(apply(rule, (u, v) => rough(v, u))).toBeCloseTo(apply(rule, rough), 13);
      expect(apply(rule, (u, v) => rough(v, 1 - u - v))).toBeCloseTo(apply(rule, rough), 13);
    }
  });

  it("integrates 1/r from a corner", () => {
    const value = apply(triangleRule(40, { singular: true }), (u, v) => 1 / Math.hypot(u, v));
    expect(value).toBeCloseTo(Math.SQRT2 * Math.asinh(1), 14);
  });

  it("refuses a negative degree", () => {
    expect(() => triangleRule(-1)).toThrow(fails("INVALID_ARGUMENT", "degree is -1"));
  });
});
