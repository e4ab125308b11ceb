/** Ma, Rokhlin and Wandzura, "Generalized Gaussian quadrature rules for systems of arbitrary functions" (1993). */
import {
  gaussJacobi,
  gaussLegendre,
  gaussLog,
  gaussPower,
  generalizedGauss,
  integrate,
  type Rule,
} from "@farfield/quadrature";
import { extendedGauss, type ExtendedSystem } from "@farfield/quadrature/internal";
import { besselJ } from "@farfield/special";
import { FixedPoint } from "@farfield/special/internal";
import { errorFigure, exactFigure, type Comparison, type Paper } from "../figure.js";
import { besselErrors, logErrors, powerErrors } from "./ma-rokhlin-wandzura-1993-tables.js";

type Integrand = (x: number) => number;

interface Case {
  readonly name: string;
  readonly f: Integrand;
  readonly exact: number;
}

const range = (count: number): number[] => Array.from({ length: count }, (_, k) => k);

function apply({ nodes, weights }: Rule, f: Integrand): number {
  return weights.reduce((sum, w, i) => sum + w * f(nodes[i]), 0);
}

function largestGap(one: Float64Array, other: Float64Array): number {
  return Math.max(...one.map((x, i) => Math.abs(x - other[i])));
}

/** The worst error of a moment, relative to Σ |w f(x)|, which must be under 1e-14, with every weight positive. */
function momentFigure(figure: string, rule: Rule, cases: readonly Omit<Case, "name">[]): Comparison {
  const errors = cases.map(
    ({ f, exact }) => Math.abs(apply(rule, f) - exact) / apply(rule, (x) => Math.abs(f(x))),
  );
  const measured = Math.max(...errors);
  const ok = measured <= 1e-14 && rule.weights.every((w) => w > 0);
  return { figure: `${figure}, moments, with positive weights`, expected: 1e-14, measured, ok };
}

/** A row for each of the printed errors, which are those of the rules of 5, 10, … nodes. */
function* errorRows(
  table: string,
  ruleOf: (n: number) => Rule,
  { name, f, exact, errors }: Case & { errors: string },
): Generator<Comparison> {
  for (const [i, printed] of errors.split(" ").entries()) {
    const rule = ruleOf(5 * (i + 1));
    const figure = `${table}, ${name}, n = ${rule.weights.length}`;
    const measured = Math.abs(apply(rule, f) - exact);
    const rounding = Number.EPSILON * apply(rule, (x) => Math.abs(f(x)));
    if (Number(printed) > 1e-8) yield exactFigure(figure, printed, measured);
    else yield errorFigure(figure, Math.max(Number(printed), rounding), measured);
  }
}

/** J_0 to J_(2n-1) on [0, 10] under the weight x^power, from their power series. */
function besselSystem(n: number, power: number): ExtendedSystem {
  const fixed = new FixedPoint(320);
  /** Σ scale(term, m), over the terms c x^m of the series of J_order. */
  function series(order: number, x: bigint, scale: (term: bigint, m: number) => bigint): bigint {
    const quarterSquare = fixed.multiply(x, x) / 4n;
    let term = range(order).reduce((own, k) => fixed.multiply(own, x) / BigInt(2 * k + 2), fixed.one);
    let sum = 0n;
    for (let k = 1; term !== 0n; k++) {
      sum += scale(term, order + 2 * k - 2);
      term = -fixed.multiply(term, quarterSquare) / BigInt(k * (k + order));
    }
    return sum;
  }
  const ten = fixed.from(10);
  const length = fixed.exp(fixed.multiply(fixed.from(1 + power), fixed.log(ten)));
  const integral = (term: bigint, m: number): bigint =>
    fixed.divide(fixed.multiply(term, length), fixed.from(m + 1 + power));
  return {
    fixed,
    interval: [0, 10],
    moments: range(2 * n).map((order) => series(order, ten, integral)),
    evaluate: (x) => ({
      values: range(2 * n).map((order) => series(order, x, (term) => term)),
      slopes: range(2 * n).map((order) => series(order, x, (term, m) => term * BigInt(m))),
    }),
  };
}

function besselRule(n: number, power: number, system = besselSystem(n, power)): Rule {
  return extendedGauss(system, gaussJacobi(n, 0, power, { interval: [0, 10] }));
}

/** The exponent p in e' = C e^p, from the errors of the first three iterates. */
function convergenceOrder(n: number): number {
  const system = besselSystem(n, 0);
  const visited: number[] = [];
  function evaluate(x: bigint): ReturnType<ExtendedSystem["evaluate"]> {
    visited.push(system.fixed.toNumber(x));
    return system.evaluate(x);
  }
  const { nodes } = besselRule(n, 0, { ...system, evaluate });
  const [first, second, third] = range(3).map((k) =>
    largestGap(nodes, Float64Array.from(visited.slice(k * n, (k + 1) * n))),
  );
  return Math.log(third / second) / Math.log(second / first);
}

function* besselFigures(): Generator<Comparison> {
  const five = besselRule(5, 0);
  yield exactFigure("Table 1 corrected, n = 5, first node", "0.469238675868964", five.nodes[0]);
  yield exactFigure("Table 1 corrected, n = 5, first weight", "1.17179089779285", five.weights[0]);
  yield exactFigure("Table 12 corrected, sin x, n = 5, the sum", "1.83911205770183", apply(five, Math.sin));
  yield exactFigure("Theorem 4.5, order of convergence", "2", convergenceOrder(5));
  for (const [i, power] of [0, -0.5].entries()) {
    const weight: Integrand = (x) => x ** power;
    for (const n of [5, 10]) {
      const basis = range(2 * n).map(
        (order): Integrand =>
          (x) =>
            besselJ(order, x),
      );
      const cases = basis.map((f) => ({
        f,
        exact: integrate((x) => weight(x) * f(x), 0, 10, { eps: 1e-14 }).value,
      }));
      yield momentFigure(`Table ${1 + i}, n = ${n}`, besselRule(n, power), cases);
      yield momentFigure(
        `Table ${1 + i}, n = ${n}, from doubles`,
        generalizedGauss({ basis, weight, interval: [0, 10] }),
        cases,
      );
    }
    for (const row of besselErrors[i]) yield* errorRows(`Table ${12 + i}`, (n) => besselRule(n, power), row);
  }
}

/** x^k and x^k s(x) for k < n, where `moment` integrates the latter. */
function singularCases(n: number, s: Integrand, moment: (k: number) => number): Omit<Case, "name">[] {
  return range(n).flatMap((k) => [
    { f: (x: number) => x ** k, exact: 1 / (k + 1) },
    { f: (x: number) => x ** k * s(x), exact: moment(k) },
  ]);
}

function* logFigures(): Generator<Comparison> {
  const casesOf = (n: number): Omit<Case, "name">[] => singularCases(n, Math.log, (k) => -1 / (k + 1) ** 2);
  const five = gaussLog(5);
  yield exactFigure("Table 3, n = 5, first node", "0.00565222820508010", five.nodes[0]);
  yield exactFigure("Table 3, n = 5, first weight", "0.0210469457918546", five.weights[0]);
  for (const n of [5, 10, 15, 20, 25, 30]) yield momentFigure(`Table 3, n = ${n}`, gaussLog(n), casesOf(n));
  for (const row of logErrors) yield* errorRows("Table 14", gaussLog, row);
  const [{ f, exact }] = logErrors;
  yield exactFigure(
    "Table 14, sin 17x, n = 20, to three digits",
    "1.89e-13",
    Math.abs(apply(gaussLog(20), f) - exact),
  );
}

function* powerFigures(): Generator<Comparison> {
  for (const [i, { name, alpha, integral, sine, power, singular }] of powerErrors.entries()) {
    const ruleOf = (n: number): Rule => gaussPower(n, alpha);
    for (const n of [5, 10, 15, 20]) {
      const cases = singularCases(
        n,
        (x) => x ** alpha,
        (k) => 1 / (k + 1 + alpha),
      );
      yield momentFigure(`Table ${4 + i}, α = ${name}, n = ${n}`, ruleOf(n), cases);
    }
    const table = `Table ${15 + i}`;
    const f: Integrand = (x) => x ** (25 + alpha);
    yield* errorRows(table, ruleOf, {
      name: "sin 10x",
      f: (x) => Math.sin(10 * x),
      exact: (1 - Math.cos(10)) / 10,
      errors: sine,
    });
    yield* errorRows(table, ruleOf, { name: "x^25", f: (x) => x ** 25, exact: 1 / 26, errors: power });
    if (singular)
      yield* errorRows(table, ruleOf, { name: "x^(25 + α)", f, exact: 1 / (26 + alpha), errors: singular });
    yield exactFigure(`${table}, x^(25 + α), n = 20, the sum`, integral, apply(ruleOf(20), f));
  }
  const squares = gaussLegendre(20, { interval: [0, 1] }).nodes.map((t) => t * t);
  yield errorFigure(
    "Table 10, n = 20, against Gauss-Legendre in √x",
    Number.EPSILON,
    largestGap(squares, gaussPower(20, -0.5).nodes),
  );
}

export const maRokhlinWandzura1993: Paper = {
  name: "Ma, Rokhlin and Wandzura 1993",
  notes: [
    "The moments are held to 1e-14 of Σ |w f(x)|. The paper's Table 2 meets them only to 7e-10.",
    "The rows marked corrected are printed as 0.469238675868960, 1.17179089779279 and 1.83911205770184. A separate solution to 40 digits ends them as here.",
    "Errors above 1e-8 must match to their five digits. The digits of smaller ones depend on the rounding of the paper's rules.",
    "A printed error below one rounding of Σ |w f(x)| is raised to that.",
    "Six of the x^(25 + α) blocks are copies of the x^25 blocks, with wrong integrals. The true integral stands for them.",
  ],
  *compare() {
    yield* besselFigures();
    yield* logFigures();
    yield* powerFigures();
  },
};
