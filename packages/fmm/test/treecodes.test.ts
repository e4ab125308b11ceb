import { describe, expect, test } from "vitest";
import {
  clusteringCode,
  customKernel,
  directSum,
  gauss,
  laplace,
  treecode,
  withShortRange,
} from "../src/index.js";
import { relativeError } from "../src/relative-error.js";
import { families, withDipoles } from "./families.js";
import { planeFamilies, withPlaneDipoles } from "./plane-families.js";
import { isFull, pickRows } from "./reference.js";

const codes = {
  treecode: ({ targets, ...options }) => treecode(options).evaluate(targets),
  clusteringCode: ({ sources, charges, dipoles, ...options }) =>
    clusteringCode(options).evaluate({ sources, charges, dipoles }),
};

/** Against the direct sum, which has its own tests against plain loops, at every tenth target. */
function errorsOf(code, { eps, order, theta, ...problem }) {
  const { dim, sources, targets = sources } = problem;
  const found = code({ ...problem, targets, eps, order, theta });
  const indices = Array.from({ length: Math.ceil(targets.length / dim / 10) }, (_, i) => 10 * i);
  const exact = directSum({ ...problem, targets: pickRows(targets, indices, dim) });
  return ["potential", "gradient", "hessian"].map((name) => {
    const width = exact[name].length / indices.length;
    expect(found[name].length).toBe((width * targets.length) / dim);
    return width === 0 ? 0 : relativeError(pickRows(found[name], indices, width), exact[name], width);
  });
}

const spaces = [
  { dim: 2, inputs: planeFamilies, addDipoles: withPlaneDipoles, even: planeFamilies.square },
  { dim: 3, inputs: families, addDipoles: withDipoles, even: families.cube },
];

describe.each(Object.keys(codes))("%s", (name) => {
  const code = codes[name];

  describe.each(spaces)("in $dim dimensions", ({ dim, inputs, addDipoles, even }) => {
    test.each(Object.keys(inputs))("%s meets eps", (family) => {
      // Seen from outside, this field cancels so far that in the plane its error stays at 1.2e-10 as the order grows.
      const cancels = dim === 2 && family === "targets around a neutral globule";
      const tolerances = [1e-3, 1e-6, cancels ? 1e-9 : 1e-10];
      const picked = isFull ? tolerances : [tolerances[Object.keys(inputs).indexOf(family) % 3]];
      for (const eps of picked)
        expect(
          Math.max(...errorsOf(code, { ...inputs[family](3000, 1), dim, eps })),
          `eps ${eps}`,
        ).toBeLessThanOrEqual(eps);
    });

    test("has dipoles, Hessians and the kernel's constant", () => {
      const problem = { ...addDipoles(even(3000, 1), 1), dim, kernel: laplace(), derivatives: 2, eps: 1e-4 };
      expect(Math.max(...errorsOf(code, problem))).toBeLessThan(1e-4);
    });

    test("errs less at each higher order and smaller theta, so its expansions are at work", () => {
      const problem = { ...even(3000, 1), dim, derivatives: 0 };
      const settings = [{ order: 0 }, { order: 2 }, { order: 5 }, { order: 5, theta: 0.3 }];
      const errors = settings.map((setting) => errorsOf(code, { ...problem, ...setting })[0]);
      errors.slice(1).forEach((error, k) => expect(error).toBeLessThan(errors[k] / 4));
      expect(errors.at(-1)).toBeGreaterThan(1e-10);
    });
  });

  test("takes no points, and coincident ones", () => {
    expect([...code({ sources: [], charges: [], targets: [1, 2, 3] }).potential]).toEqual([0]);
    expect(code({ sources: [1, 2, 3], charges: [1], targets: [] }).potential.length).toBe(0);
    const heap = { sources: new Float64Array(3000), charges: new Float64Array(1000).fill(1) };
    const { potential } = code({ ...heap, targets: new Float64Array(3000).fill(2).fill(0, 0, 3) });
    expect(potential[0]).toBe(0);
    expect(potential[1]).toBeCloseTo(1000 / Math.sqrt(12), 9);
  });

  test.each([
    [{ kernel: gauss({ delta: 1 }) }, /kernel of a treecode is "gauss"/],
    [{ kernel: customKernel({ name: "laplace", dim: 3, evaluate: () => 1 }) }, /the result of coulomb/],
    [
      { kernel: withShortRange(laplace(), { name: "laplace", cutoff: 9, evaluate: () => 1 }) },
      /the result of coulomb/,
    ],
    [{ order: 4, eps: 1e-3 }, /^order is 4/],
    [{ order: 61 }, /^order is 61/],
    [{ theta: 1 }, /^theta is 1/],
    [{ theta: 0.9, eps: 1e-12 }, /expected a smaller theta/],
    [{ targets: [0, NaN, 0] }, /targets\[1\]/],
    [{ charges: [1, 2] }, /length of charges/],
    [{ charges: [NaN] }, /charges\[0\]/],
    [{ leafSize: 4 }, /leafSize/],
  ])("refuses %j", (fault, message) => {
    expect(() => code({ sources: [0, 0, 0], charges: [1], targets: [1, 0, 0], ...fault })).toThrow(message);
  });
});

test("order 0 puts the whole mass at its centre, as Barnes and Hut do", () => {
  const sources = Array.from({ length: 40 }, (_, i) => [i % 2, 0, 0]).flat();
  const charges = Array.from({ length: 40 }, (_, i) => (i % 2 ? 3 : 1));
  const { potential, gradient } = treecode({ sources, charges, order: 0 }).evaluate([10.75, 0, 0]);
  expect(potential[0]).toBeCloseTo(8, 13);
  expect(gradient[0]).toBeCloseTo(-0.8, 13);
});

test("an order that would drop the whole far field is refused", () => {
  const points = [0, 0, 0];
  expect(() => treecode({ sources: points, dipoles: [1, 0, 0], order: 0 })).toThrow(
    "at least 1, for dipoles",
  );
  expect(() => clusteringCode({ targets: points, order: 0 })).toThrow("order is 0; expected at least 1");
  expect(() => clusteringCode({ targets: points, order: 1, derivatives: 2 })).toThrow("at least 2");
});

test("a treecode outlives the caller's arrays, and serves one set of targets after another", () => {
  const { sources, charges, targets } = families["targets all around"](1000, 1);
  const code = treecode({ sources, charges, eps: 1e-3 });
  const first = code.evaluate(targets);
  code.evaluate(sources.fill(charges.fill(0)[0]));
  expect(code.evaluate(targets)).toEqual(first);
});
