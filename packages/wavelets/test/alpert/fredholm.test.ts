import { describe, expect, it } from "vitest";
import { fredholm } from "../../src/index.js";
import { errorOf, full, logKernel, relativeError } from "./support.js";

const xLogX = (x) => (x === 0 ? 0 : x * Math.log(Math.abs(x)));

/** ∫₀¹ log|s - t| t dt. */
const logMoment = (s) => ((1 + s) * xLogX(1 - s) + s * xLogX(s)) / 2 - s / 2 - 1 / 4;

/** ∫₀¹ |x - t|^α t dt. */
function powerMoment(alpha, x) {
  const mass = (power) => (distance) => distance ** power / power;
  const [zeroth, first] = [mass(1 + alpha), mass(2 + alpha)];
  return x * (zeroth(x) + zeroth(1 - x)) + first(1 - x) - first(x);
}

const power = (alpha, factor) => ({
  kernel: (x, t) => factor * Math.abs(x - t) ** alpha,
  f: (x) => x,
  g: (x) => x - factor * powerMoment(alpha, x),
});

const oscillation = (x) => 1 + 0.5 * Math.sin(100 * x);

const equations = {
  "a smooth kernel": {
    kernel: (x, t) => Math.exp(x * t),
    interval: [1, 1.5],
    f: Math.exp,
    g: (x) => Math.exp(x) - (Math.exp(1.5 * (x + 1)) - Math.exp(x + 1)) / (x + 1),
  },
  "a logarithm": { kernel: logKernel, f: (x) => x, g: (x) => x - logMoment(x) },
  "an oscillatory coefficient": {
    kernel: logKernel,
    coefficient: oscillation,
    f: (x) => x,
    g: (x) => x - oscillation(x) * logMoment(x),
  },
  "an inverse square root": power(-0.5, -1),
  "the power -0.9": power(-0.9, -0.05),
  "Volterra's u' = u": {
    kernel: (x, t) => (t < x ? 1 : 0),
    interval: [-1, 2],
    f: (x) => Math.exp(x + 1),
    g: () => 1,
  },
  "the Green's function of -u'' = 30u": {
    kernel: (x, t) => 30 * Math.min(x, t) * (1 - Math.max(x, t)),
    f: (x) => Math.sin(Math.sqrt(30) * x) / Math.sin(Math.sqrt(30)),
    g: (x) => x,
  },
  "a periodic logarithm": {
    kernel: (x, t) => Math.log(Math.abs(2 * Math.sin((x - t) / 2))),
    interval: [0, 2 * Math.PI],
    singularities: (x) => [x, x - 2 * Math.PI, x + 2 * Math.PI],
    f: (x) => Math.cos(3 * x),
    g: (x) => (1 + Math.PI / 3) * Math.cos(3 * x),
  },
  "a second singularity that crosses the diagonal": {
    kernel: (x, t) => logKernel(x, t) + logKernel(1 - x, t) / 4,
    singularities: (x) => [x, 1 - x],
    f: (x) => x,
    g: (x) => x - logMoment(x) - logMoment(1 - x) / 4,
  },
};

function expectSolved({ f, g, ...options }, size, eps) {
  const solver = fredholm({ ...options, size, eps });
  const solution = solver.solve(g);
  expect(relativeError(solution.values, solver.points.map(f))).toBeLessThan(eps);
  const [a, b] = options.interval ?? [0, 1];
  const between = [0, 1e-13, 0.123, 0.25 - 1e-9, 0.5, 0.5 + 1e-15, 0.77, 1].map((s) => a + s * (b - a));
  const places = [...between, solver.points[size >> 1]];
  expect(relativeError(places.map(solution), places.map(f))).toBeLessThan(3 * eps);
  return solver;
}

describe("fredholm", () => {
  it.each(Object.keys(equations))("finds a known solution, at its points and between them: %s", (name) => {
    expectSolved(equations[name], full ? 1001 : 203, 1e-3);
    expectSolved(equations[name], full ? 203 : 101, 1e-6);
    expectSolved(equations[name], 90, 1e-10);
  });

  it("takes any size, and stays sparse at a large one", () => {
    for (const size of [2, 3, 8, 16, 17, 33]) expectSolved(equations["a logarithm"], size, 1e-4);
    expect(fredholm({ kernel: () => 0.5, size: 1 }).solve(() => 1)(0.3)).toBeCloseTo(2, 6);
    const size = full ? 40_000 : 5000;
    expect(expectSolved(equations["a logarithm"], size, 1e-3).entryCount).toBeLessThan(20 * size);
  });

  it("converges at the order of its panels", () => {
    const { kernel, f, g } = equations["the Green's function of -u'' = 30u"];
    const [coarse, fine] = [16, 32].map((size) => {
      const solver = fredholm({ kernel, size, moments: 2, eps: 1e-10 });
      return relativeError(solver.solve(g).values, solver.points.map(f));
    });
    expect(coarse / fine).toBeGreaterThan(2 ** 4);
  });

  it("keeps to eps near an eigenvalue, and reports the condition number", () => {
    const lambda = Math.PI ** 2 * (1 - 1e-4);
    const kernel = (x, t) => lambda * Math.min(x, t) * (1 - Math.max(x, t));
    const f = (x) => Math.sin(Math.sqrt(lambda) * x) / Math.sin(Math.sqrt(lambda));
    expect(expectSolved({ kernel, f, g: (x) => x }, 100, 1e-3).conditionNumber / 1e4).toBeCloseTo(1, 1);
  });

  it("integrates a solution with its weights, and is not disturbed by changes to what it returned", () => {
    const { kernel, g } = equations["a logarithm"];
    const { points, weights, solve } = fredholm({ kernel, size: 50 });
    const solution = solve(g);
    expect(weights.reduce((sum, weight, i) => sum + weight * solution.values[i], 0)).toBeCloseTo(0.5, 6);
    for (const array of [points, weights, solution.values]) array.fill(0);
    expect([solution(0.3), solve(g)(0.3)]).toEqual([expect.closeTo(0.3, 6), expect.closeTo(0.3, 6)]);
  });

  const make = (options) => fredholm({ kernel: logKernel, size: 40, ...options });
  it.each([
    [() => make({ kernel: (x, t) => Math.log(x - t) }), /kernel\([\d.e-]+, [\d.e-]+\) is NaN/],
    [() => make({ kernel: (x, t) => 1 / Math.abs(x - t) }), /power -1.00 .*expected an integrable/],
    [() => make({ kernel: (x, t) => logKernel(x, t) * Math.abs(x - t) ** -0.8 }), /^UNREACHABLE.*larger eps/],
    [() => make({ kernel: () => 1 }), /singular/],
    [() => make({ kernel: undefined }), /kernel is undefined; expected a function/],
    [() => make({ size: 0 }), /size is 0/],
    [() => make({ interval: [1, 1] }), /interval\[1\] is 1/],
    [() => make({ interval: [0, Infinity] }), /interval\[1\] is Infinity/],
    [() => make({ interval: [1, 1 + 1e-15] }), /size is 40; expected few enough points/],
    [() => make({ coefficient: (x) => x - 0.5 }), /coefficient\(.*expected a positive number/],
    [() => make({ tol: 1e-3 }), /a key of options is "tol"/],
    [() => make().solve([1, 2]), /g is an array; expected a function/],
    [() => make().solve(() => NaN), /g\([\d.]+\) is NaN/],
    [() => make().solve(Math.sin)(1.5), /x is 1.5; expected a number from 0 to 1/],
  ])("fails clearly %#", (action, message) => expect(errorOf(action)).toMatch(message));
});
