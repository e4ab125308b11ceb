import { gaussJacobi, gaussLegendre, gaussLog, gaussPower, generalizedGauss } from "@farfield/quadrature";
import { describe, expect, it } from "vitest";
import { apply, expectAscending, expectMoments, fails, range, relativeGap } from "./support.js";

const { abs, cos, exp, log, sin, sqrt } = Math;
const isFull = process.env.FARFIELD_TEST === "full";

/** x^k s(x) for k < n and each [s, its moments], with their integrals over [0, 1]. */
const products = (n, ...factors) =>
  range(n).flatMap((k) => factors.map(([s, moment]) => [(x) => x ** k * s(x), moment(k)]));
const power = (alpha) => [(x) => x ** alpha, (k) => 1 / (k + 1 + alpha)];
const one = power(0);
const logarithm = [log, (k) => -1 / (k + 1) ** 2];
const ruleFor = (cases, options) =>
  generalizedGauss({ basis: cases.map(([f]) => f), interval: [0, 1], ...options });

describe("the ready rules", () => {
  it.each(isFull ? range(61).slice(1) : [1, 2, 3, 12, 25])("gaussLog(%i) meets its moments", (n) => {
    expectMoments(gaussLog(n), products(n, one, logarithm));
    expectAscending(gaussLog(n));
  });

  it.each([-1 + 2 ** -53, -0.999999, -0.9, -1 / 3, 1e-9, 0.25, 1 - 1e-12, 1.5, 9.5])(
    "gaussPower meets its moments at %d",
    (alpha) => {
      for (const n of isFull ? [1, 2, 7, 20, 35] : [1, 2, 9])
        expectMoments(gaussPower(n, alpha), products(n, one, power(alpha)));
    },
  );

  it("have the paper's first node, to its last digit", () => {
    const { nodes, weights } = gaussLog(5);
    expect([nodes[0], weights[0]].map((x) => x.toPrecision(15))).toEqual([
      "0.00565222820508010",
      "0.0210469457918546",
    ]);
  });

  it("tend to the logarithm's as the power tends to 0", () => {
    expect(relativeGap(gaussPower(10, 1e-20).nodes, gaussLog(10).nodes)).toBeLessThan(3e-16);
  });

  it.each([-1, 0.3, 2])("take a singularity at %d of [-1, 2]", (at) => {
    const rule = gaussLog(8, { interval: [-1, 2], at });
    const side = (length) => length && length * log(length) - length;
    expect(apply(rule, (x) => x + log(abs(x - at)))).toBeCloseTo(1.5 + side(at + 1) + side(2 - at), 13);
    expect(rule.nodes).toHaveLength(at === 0.3 ? 16 : 8);
    expectAscending(rule);
  });

  it("are the caller's to modify", () => {
    gaussLog(3).nodes.fill(0);
    expect(gaussLog(3).nodes[0]).toBeGreaterThan(0);
  });

  it.each([
    [() => gaussLog(61), "from 1 to 60"],
    [() => gaussLog(4, { at: 2 }), "at is 2"],
    [() => gaussLog(12, { interval: [1, 1 + 1e-14] }), "a node rounds to it"],
    [() => gaussPower(4, 0), "not whole"],
    [() => gaussPower(4, -1.5), "above -1"],
  ])("refuse %s", (call, text) => {
    expect(call).toThrow(fails("INVALID_ARGUMENT", text));
  });
});

describe("generalizedGauss", () => {
  it("finds the known rules again", () => {
    const polynomials = products(8, one);
    const gap = (rule, known) =>
      relativeGap(rule.nodes, known.nodes) + relativeGap(rule.weights, known.weights);
    expect(gap(ruleFor(polynomials, { interval: [-1, 1] }), gaussLegendre(4))).toBeLessThan(1e-13);
    expect(
      gap(ruleFor(polynomials, { weight: (x) => x ** -0.5 }), gaussJacobi(4, 0, -0.5, { interval: [0, 1] })),
    ).toBeLessThan(1e-10);
    expect(gap(ruleFor(products(4, one, logarithm)), gaussLog(4))).toBeLessThan(1e-10);
  });

  const harmonic = (k) => range(k + 1).reduce((sum, j) => sum + 1 / (j + 1), 0);
  const kink = 0.2501;
  it.each([
    ["log² x", products(4, one, logarithm, [(x) => log(x) ** 2, (k) => 2 / (k + 1) ** 3])],
    [
      "a logarithm at each end",
      products(4, one, logarithm, [(x) => log(1 - x), (k) => -harmonic(k) / (k + 1)]),
    ],
    ["two powers, one not square-integrable", products(4, one, power(-2 / 3), power(0.2))],
    ["exponentials", range(10).map((k) => [(x) => exp(-(2 ** k) * x), -Math.expm1(-(2 ** k)) / 2 ** k])],
    ["an odd number of functions", products(7, power(0.5))],
    [
      "a kink just past the end of a panel",
      [...products(3, one), [(x) => abs(x - kink), (kink ** 2 + (1 - kink) ** 2) / 2]],
    ],
    [
      "very unequal sizes",
      products(6, one).map(([f, exact], k) => [(x) => f(x) * 1e40 ** k, exact * 1e40 ** k]),
    ],
  ])("makes a rule that is in no table: %s", (_, cases) => {
    const rule = ruleFor(cases);
    expect([rule.rank, rule.nodes.length]).toEqual([cases.length, Math.ceil(cases.length / 2)]);
    expectMoments(rule, cases);
    expectAscending(rule);
    expect(rule.error).toBeLessThan(2e-14);
  });

  it("needs few nodes for a large family, serves the members between, and reports its error", () => {
    const member = (t) => [(x) => exp(-t * x), -Math.expm1(-t) / t];
    const cases = range(70).map((k) => member(1.1 ** k));
    const [coarse, fine] = [1e-5, 1e-11].map((eps) => {
      const rule = ruleFor(cases, { eps });
      const reached = Math.max(...cases.map(([f, exact]) => abs(apply(rule, f) / exact - 1)));
      expect(reached).toBeLessThanOrEqual(rule.error + 4 * Number.EPSILON);
      expect(rule.error).toBeLessThanOrEqual(eps);
      expectMoments(
        rule,
        range(60).map((k) => member(1.1 ** (k + 0.5))),
        eps,
      );
      return rule.nodes.length;
    });
    expect(coarse).toBeLessThan(fine);
    expect(fine).toBeLessThan(20);
  });

  it("drops a repeated function", () => {
    const { rank, nodes } = ruleFor(products(2, one, one));
    expect([rank, ...nodes]).toEqual([2, expect.closeTo(0.5, 14)]);
  });

  it.each([
    [{ basis: [sin, cos], interval: [0, 2 * Math.PI] }, "NO_RULE", "no Gaussian rule"],
    [{ basis: [() => 1, (x) => Number(x < 0.3)] }, "NO_RULE", "no Gaussian rule"],
    [{ basis: [sin, cos], weight: () => 0 }, "NO_RULE", "no Gaussian rule"],
    [{ basis: [() => 1, (x) => 1 / x] }, "NOT_CONVERGED", "near x = 0"],
    [{ basis: [() => 1, (x) => 1 / sqrt(1 - x)] }, "NOT_CONVERGED", "singularity at 0"],
    [
      { basis: range(4).map((k) => (x) => (x - 1e3) ** k), interval: [1e3, 1e3 + 1], eps: 1e-15 },
      "UNREACHABLE_TOLERANCE",
      "eps = 1e-15",
    ],
    [{ basis: [sin, (x) => log(x - 0.5)] }, "INVALID_ARGUMENT", "basis[1]("],
    [{ basis: [sin, cos], weight: (x) => x - 0.5 }, "INVALID_ARGUMENT", "weight("],
    [{ basis: [sin, 1] }, "INVALID_ARGUMENT", "basis[1] is 1; expected a function"],
    [{ basis: [] }, "INVALID_ARGUMENT", "the length of basis"],
    [{ basis: [sin], interval: undefined }, "INVALID_ARGUMENT", "interval is undefined"],
  ])("fails clearly, case %#", (options, code, text) => {
    expect(() => generalizedGauss({ interval: [0, 1], ...options })).toThrow(fails(code, text));
  });
});
