import { seededRandom } from "@farfield/core/internal";
import { gaussLegendre } from "@farfield/quadrature";
import { describe, expect, it } from "vitest";
import {
  finiteRankSum,
  legendreProjector,
  lineSum,
  lineSumJob,
  multiquadricSpline,
  planLineSum,
} from "../src/index.js";
import { relativeError } from "../src/relative-error.js";

const isFull = process.env.FARFIELD_TEST === "full";
const random = seededRandom(18);
const numbers = (length, value = () => 2 * random() - 1) => Float64Array.from({ length }, (_, i) => value(i));

const count = 700;
const families = {
  uniform: numbers(count),
  equispaced: numbers(count, (i) => i / count),
  graded: numbers(count, () => random() ** 12),
  clustered: numbers(count, (i) => [-0.7, 0.1, 0.1001, 0.9][i % 4] + 10 ** (-3 * (i % 4)) * random()),
  coincident: numbers(count, (i) => (i % 3 ? Math.round(200 * random()) / 200 : 0.25)),
  "far from the origin": numbers(count, () => 1e9 + random()),
  "with an outlier": numbers(count, (i) => (i === 5 ? 1e12 : random())),
};
const charges = numbers(count, () => random() - 0.4);
const decades = Array.from({ length: 13 }, (_, k) => Number(`1e-${k + 1}`));

function direct(kernel, sources, strengths, targets = sources) {
  return Float64Array.from(targets, (x) => {
    let total = 0;
    for (let j = 0; j < sources.length; j++) {
      const value = kernel(x, sources[j]);
      if (Number.isFinite(value)) total += value * strengths[j];
    }
    return total;
  });
}

const log = (x, y) => Math.log(Math.abs(x - y));
const multiquadric = (c) => (x, y) => Math.sqrt((x - y) ** 2 + c * c);
const sinc = (a) => (x, y) => (x === y ? a : Math.sin(a * (x - y)) / (x - y));
const lopsided = (x, y) => (2 + Math.atan(y) + Math.sign(x - y)) / Math.sqrt(Math.abs(x - y));
const summing = (kernel, partitions) => (points) => lineSum({ kernel, charges, partitions, ...points });
const filtering = (sinc) => (points) => planLineSum({ kernel: { sinc }, ...points }).apply(charges);
const splining =
  (shape) =>
  ({ sources, targets = sources, eps }) =>
    multiquadricSpline({ centers: sources, coefficients: charges, shape, eps }).evaluate(targets);

const methods = [
  ["log", log, summing("log")],
  ["log in 5 partitions", log, summing("log", 5)],
  ["cauchy", (x, y) => 1 / (x - y), summing("cauchy", 2)],
  ["multiquadric", multiquadric(0.01), summing({ multiquadric: 0.01 })],
  ["a function with no symmetry", lopsided, summing(lopsided)],
  ["a wide sinc", sinc(3), filtering(3)],
  ["a narrow sinc", sinc(400), summing({ sinc: 400 }, 2)],
  ...[0, 1e-3, 0.3].map((c) => [`a spline of shape ${c}`, multiquadric(c), splining(c)]),
];

describe.each(methods)("%s", (_, kernel, fast) => {
  // By default each family takes every seventh decade, and the families between them take them all.
  it.each(Object.keys(families).map((name, k) => [name, k]))("meets eps on points %s", (name, k) => {
    const sources = families[name];
    const apart = numbers(300, (i) => sources[i] + (i % 3) ** 8 * 0.01 * random());
    for (const [turn, targets] of [undefined, apart].entries()) {
      const exact = direct(kernel, sources, charges, targets);
      for (const eps of decades.filter((_, d) => isFull || (d + k + turn) % 7 === 0))
        expect(relativeError(fast({ sources, targets, eps }), exact, 1), `eps ${eps}`).toBeLessThan(eps);
    }
  });

  it("has the direct sum at targets far from all sources", () => {
    const [sources, targets] = [families.graded, numbers(200, () => 50 + random())];
    const exact = direct(kernel, sources, charges, targets);
    expect(relativeError(fast({ sources, targets, eps: 1e-9 }), exact, 1)).toBeLessThan(1e-9);
  });
});

describe("a sum on the line", () => {
  it.each([0, 1, 2, 80, 81])("of %i points is the direct sum", (length) => {
    const [sources, strengths] = [numbers(length), numbers(length)];
    for (const targets of [undefined, [], [0.5, -3]]) {
      const exact = direct(log, sources, strengths, targets);
      for (const [kernel, partitions] of [["log", 1], ["log", 7], [log]]) {
        const found = lineSum({ kernel, sources, charges: strengths, targets, partitions, eps: 1e-12 });
        expect(found).toHaveLength(exact.length);
        expect(relativeError(found, exact, 1)).toBeLessThan(1e-12);
      }
      const spline = multiquadricSpline({ centers: sources, coefficients: strengths, shape: 1, eps: 1e-12 });
      expect(
        relativeError(spline.evaluate([0.2]), direct(multiquadric(1), sources, strengths, [0.2]), 1),
      ).toBeLessThan(1e-12);
    }
  });

  it("evaluates the kernel a bounded number of times for each point, and only between the points", () => {
    const sources = numbers(8000, () => random() ** 2);
    const [low, high] = [Math.min(...sources), Math.max(...sources)];
    let calls = 0;
    function kernel(x, y) {
      calls++;
      return Math.min(x, y) >= low && Math.max(x, y) <= high ? log(x, y) : NaN;
    }
    const plan = planLineSum({ kernel, sources, eps: 1e-10 });
    expect(calls / sources.length).toBeLessThan(700);
    const strengths = numbers(sources.length);
    const exact = direct(log, sources, strengths, sources.subarray(0, 50));
    sources.fill(0);
    calls = 0;
    const once = plan.apply(strengths);
    expect(relativeError(once, exact, 1)).toBeLessThan(1e-10);
    expect(plan.apply(strengths.map((q) => 2 * q))[7]).toBe(2 * once[7]);
    expect(calls).toBe(0);
  });

  it.each([
    ["oscillates", sinc(2000)],
    ["decays", (x, y) => Math.exp(-300 * Math.abs(x - y))],
    ["is a bell", (x, y) => Math.exp(-100 * (x - y) ** 2)],
  ])("takes a function that %s", (_, kernel) => {
    const sources = families.uniform;
    const found = lineSum({ kernel, sources, charges, eps: 1e-9 });
    expect(relativeError(found, direct(kernel, sources, charges), 1)).toBeLessThan(1e-9);
  });

  it("refuses a function that is not smooth", () => {
    const kernel = (x, y) => Math.max(0, 0.7 - Math.abs(x - y));
    expect(() => planLineSum({ kernel, sources: numbers(2000), eps: 1e-9 })).toThrow(/compresses only to/);
  });

  it.each([
    [{ kernel: "coulomb" }, /kernel is "coulomb"/],
    [{ kernel: { multiquadric: -1 } }, /kernel.multiquadric is -1/],
    [{ kernel: () => NaN }, /the kernel between . and . is NaN/],
    [{ sources: [0, NaN] }, /sources\[1\] is NaN/],
    [{ targets: [Infinity] }, /targets\[0\]/],
    [{ charges: [1] }, /length of charges is 1; expected 2/],
    [{ charges: [1, NaN] }, /charges\[1\]/],
    [{ eps: 0 }, /eps is 0/],
    [{ eps: 1e-15 }, /the limit of double precision/],
    [{ partitions: 0 }, /partitions is 0/],
    [{ dim: 1 }, /a key of options/],
    [{ kernel: "cauchy", sources: [0, 1e-9], charges: [1e300, 1e300] }, /overflows/],
  ])("refuses %o", (change, message) => {
    expect(() => lineSum({ kernel: "log", sources: [0, 1], charges: [1, 1], ...change })).toThrow(message);
  });

  it("refuses what its relatives cannot take", () => {
    expect(() => lineSumJob({ kernel: log, sources: [0], charges: [1] })).toThrow(/no code travels/);
    expect(() => planLineSum({ kernel: { sinc: -1 }, sources: [0] })).toThrow(/kernel.sinc is -1/);
    expect(() => multiquadricSpline({ centers: [0], coefficients: [1] })).toThrow(/shape is undefined/);
    expect(() => multiquadricSpline({ centers: [0], coefficients: [1], shape: 1 }).evaluate([NaN])).toThrow(
      /targets\[0\]/,
    );
  });
});

describe("Legendre projection", () => {
  /** Adds up ⟨f, P_m⟩ P_m, with the recurrence in the degree. */
  function project({ nodes, weights }, degree, values) {
    const projection = new Float64Array(nodes.length);
    let [before, P] = [projection.slice(), nodes.map(() => 1)];
    for (let m = 0; m <= degree; m++) {
      const coefficient = (m + 0.5) * P.reduce((total, p, i) => total + p * weights[i] * values[i], 0);
      P.forEach((p, i) => (projection[i] += coefficient * p));
      [before, P] = [P, P.map((p, i) => ((2 * m + 1) * nodes[i] * p - m * before[i]) / (m + 1))];
    }
    return projection;
  }

  it.each([
    [1, 0],
    [2, 1],
    [5, 2],
    [600, 0],
    [600, 3],
    [601, 200],
    [600, 599],
  ])("on %i nodes to degree %i meets eps", (n, degree) => {
    const [rule, values] = [gaussLegendre(n), numbers(n)];
    const exact = project(rule, degree, values);
    for (const eps of decades.slice(0, 12).filter((_, d) => isFull || d % 4 === 3)) {
      const found = legendreProjector({ ...rule, degree, eps }).apply(values);
      const error = Math.hypot(...found.map((x, i) => x - exact[i])) / Math.hypot(...values);
      expect(error, `eps ${eps}`).toBeLessThan(eps);
    }
  });

  it("refuses other nodes, and a degree that they cannot resolve", () => {
    const rule = gaussLegendre(8);
    expect(() => legendreProjector({ ...rule, degree: 8 })).toThrow(/degree is 8/);
    expect(() => legendreProjector({ ...gaussLegendre(900), degree: 800, eps: 1e-12 })).toThrow(
      /the limit of double precision/,
    );
    expect(() => legendreProjector({ ...gaussLegendre(8, { interval: [0, 1] }), degree: 2 })).toThrow(
      /nodes\[0\]/,
    );
    expect(() => legendreProjector({ ...rule, degree: 2 }).apply([1])).toThrow(/length of values/);
  });
});

describe("a kernel of finite rank", () => {
  const phases = (x) => [Math.cos(x), Math.sin(x)];
  const options = { targetFactors: phases, sourceFactors: phases, sources: families.clustered, charges };

  it("has the direct sum", () => {
    for (const targets of [undefined, families.graded]) {
      const exact = direct((x, y) => Math.cos(x - y), options.sources, charges, targets);
      expect(relativeError(finiteRankSum({ ...options, targets }), exact, 1)).toBeLessThan(1e-13);
    }
  });

  it("takes points in the plane", () => {
    const squaredDistance = {
      targetFactors: (x, y) => [x * x + y * y, -2 * x, -2 * y, 1],
      sourceFactors: (x, y) => [1, x, y, x * x + y * y],
    };
    expect([
      ...finiteRankSum({ ...squaredDistance, dim: 2, sources: [1, 1, 4, 5], charges: [1, 2] }),
    ]).toEqual([50, 25]);
  });

  it("refuses factors that do not match", () => {
    expect(() => finiteRankSum({ ...options, targetFactors: () => [1] })).toThrow(
      /length of targetFactors.* 1; expected 2/,
    );
    expect(() => finiteRankSum({ ...options, sourceFactors: () => [NaN] })).toThrow(/sourceFactors.*NaN/);
    expect(() => finiteRankSum({ ...options, sourceFactors: 1 })).toThrow(/expected a function/);
  });
});
