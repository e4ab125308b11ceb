import {
  clenshawCurtis,
  gaussHermite,
  gaussJacobi,
  gaussLaguerre,
  gaussLegendre,
  gaussLobatto,
} from "@farfield/quadrature";
import { describe, expect, it } from "vitest";
import { apply, expectAscending, expectMoments, factorial, fails, range, relativeGap } from "./support.js";

const powers = (degree, moment) => range(degree + 1).map((k) => [(x) => x ** k, moment(k)]);
const plain = (k) => (k % 2 === 0 ? 2 / (k + 1) : 0);
const rising = (x, k) => range(k).reduce((product, j) => product * (x + j), 1);

describe.each([
  ["gaussLegendre", gaussLegendre, (n) => 2 * n - 1],
  ["gaussLobatto", gaussLobatto, (n) => 2 * n - 3],
  ["clenshawCurtis", clenshawCurtis, (n) => n - 1],
])("%s", (_, ruleOf, degreeOf) => {
  it("meets all its moments, with positive weights", () => {
    for (const n of [...range(40).slice(2), 64, 101]) {
      const rule = ruleOf(n);
      expectMoments(rule, powers(degreeOf(n), plain));
      expectAscending(rule);
    }
  });

  it("integrates a fast wave with a long rule", () => {
    expect(apply(ruleOf(700), (x) => Math.cos(500 * x))).toBeCloseTo(Math.sin(500) / 250, 13);
  });

  it("moves to an interval", () => {
    expect(apply(ruleOf(20, { interval: [0.1, 0.7] }), Math.exp)).toBeCloseTo(
      Math.exp(0.7) - Math.exp(0.1),
      14,
    );
  });
});

describe("gaussLegendre", () => {
  it.each([1, 14, 15, 16, 17, 100, 601])(
    "agrees with the recurrence in every node and weight, at n = %i",
    (n) => {
      const [series, recurrence] = [gaussLegendre(n), gaussJacobi(n, 0, 0)];
      expect(relativeGap(series.nodes, recurrence.nodes)).toBeLessThan(5e-16);
      expect(relativeGap(series.weights, recurrence.weights)).toBeLessThan(1e-15);
    },
  );

  it("holds at 100,001 nodes", () => {
    const n = 100_001;
    const rule = gaussLegendre(n);
    expectAscending(rule);
    expectMoments(rule, powers(2, plain), 1e-15);
    expect(apply(rule, (x) => Math.cos(1e5 * x))).toBeCloseTo(Math.sin(1e5) / 5e4, 12);
    // The outermost weight tends to 2 / ((n + 1/2) J_1(j))², at the first zero j of J_0.
    expect((rule.weights[0] * ((n + 0.5) * 0.5191474972894667) ** 2) / 2).toBeCloseTo(1, 9);
  });
});

describe("the rules with end nodes", () => {
  it.each([gaussLobatto, clenshawCurtis])("put them exactly at the ends", (ruleOf) => {
    for (const n of [2, 3, 8, 33]) {
      const { nodes } = ruleOf(n, { interval: Float64Array.of(0.1, 0.7) });
      expect([nodes[0], nodes[n - 1]]).toEqual([0.1, 0.7]);
    }
  });
});

describe("gaussJacobi", () => {
  it("is the Chebyshev rule at -1/2, -1/2", () => {
    const { nodes, weights } = gaussJacobi(200, -0.5, -0.5);
    expect(
      relativeGap(
        nodes,
        range(200).map((i) => Math.sin((Math.PI * (i - 99.5)) / 200)),
      ),
    ).toBeLessThan(1e-15);
    expect(relativeGap(weights, Array(200).fill(Math.PI / 200))).toBeLessThan(1e-15);
  });

  it.each([
    [0, 0.5],
    [1, -0.9],
    [2, -0.999999],
    [7, 3.25],
    [40, 100],
    [3, 400],
  ])("meets its moments at %d, %d", (alpha, beta) => {
    const moment = (k) => factorial(alpha) / rising(beta + (k + 1), alpha + 1);
    for (const n of [1, 2, 9, 25]) {
      const rule = gaussJacobi(n, alpha, beta, { interval: [0, 1] });

      expectMoments(rule, powers(2 * n - 1, moment));
      expectAscending(rule);
    }
  });
});

describe("the rules on infinite ranges", () => {
  it.each([1, 2, 7, 30])("meet their moments at n = %i", (n) => {
    expectMoments(gaussLaguerre(n), powers(2 * n - 1, factorial));
    expectMoments(
      gaussLaguerre(n, -0.5),
      powers(2 * n - 1, (k) => Math.sqrt(Math.PI) * rising(0.5, k)),
    );
    expectMoments(
      gaussLaguerre(n, 20),
      powers(2 * n - 1, (k) => factorial(k + 20)),
    );
    expectMoments(
      gaussHermite(n),
      powers(2 * n - 1, (k) => (k % 2 ? 0 : Math.sqrt(Math.PI) * rising(0.5, k / 2))),
    );
  });

  it("keep tiny weights accurate, and let them underflow without harm", () => {
    const [laguerre, hermite] = [gaussLaguerre(400), gaussHermite(601)];
    expect([laguerre.weights[399], hermite.weights[0]]).toEqual([0, 0]);
    expect(apply(laguerre, (x) => (x < 700 ? Math.exp(0.875 * x) : 0)) / 8).toBeCloseTo(1, 13);
    expect(apply(hermite, (x) => Math.exp(20 * x - 100))).toBeCloseTo(Math.sqrt(Math.PI), 13);
  });
});

it.each([
  [() => gaussLegendre(0), "n is 0"],
  [() => gaussLegendre(2.5), "n is 2.5"],
  [() => gaussLegendre(1e12), "from 1 to"],
  [() => gaussLegendre(3, [0, 1]), "options is an array"],
  [() => gaussLegendre(3, { interval: [1, 1] }), "above interval[0]"],
  [() => gaussLegendre(3, { interval: [0, Infinity] }), "interval[1] is Infinity"],
  [() => gaussLobatto(1), "n is 1"],
  [() => clenshawCurtis(1), "n is 1"],
  [() => gaussJacobi(3, -1, 0), "alpha is -1; expected a number above -1"],
  [() => gaussJacobi(3, 0), "beta is undefined"],
  [() => gaussLaguerre(3, NaN), "alpha is NaN"],
  [() => gaussHermite("3"), 'n is "3"'],
])("refuses %s", (call, text) => {
  expect(call).toThrow(fails("INVALID_ARGUMENT", text));
});
