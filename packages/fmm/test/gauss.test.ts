import { activeInstructionSet, availableInstructionSets, useInstructionSet } from "@farfield/simd";
import { describe, expect, onTestFinished, test } from "vitest";
import { directSum, gauss, planSum, sum } from "../src/index.js";
import { families } from "./families.js";
import { gaussErrors, inDimension, spreadOf } from "./gauss-reference.js";
import { isFull } from "./reference.js";

function expectWithin(eps, problem, delta) {
  const result = sum({ ...problem, kernel: gauss({ delta }), eps, method: "fmm" });
  for (const error of gaussErrors(problem, delta, result))
    expect(error, `delta ${delta}, eps ${eps}`).toBeLessThanOrEqual(eps);
  return result;
}

describe.each([1, 2, 3])("in %i dimensions", (dim) => {
  // In units of the spread of the points: from a neighbour's distance, through the worst case, to nearly constant.
  const widths = [1e-3, 0.05, 0.3, 2, 1e6];
  const tolerances = [1e-3, 1e-6, 1e-9, 1e-12];

  test.each(Object.keys(families))("%s meets eps at every bandwidth", (name) => {
    const index = Object.keys(families).indexOf(name);
    const problem = { ...inDimension(families[name](3000, 1), dim), partitions: 1 + (index % 3) };
    widths.forEach((width, w) => {
      const delta = (width * spreadOf(problem)) ** 2;
      const picked = isFull ? [index + w, index + w + 2] : (index + w + dim) % 2 ? [index + w * dim] : [];
      for (const k of picked) expectWithin(tolerances[k % 4], problem, delta);
    });
  });

  test.each(availableInstructionSets())("the direct sum is exact with the %s loops", (name) => {
    const initial = activeInstructionSet();
    onTestFinished(() => useInstructionSet(initial));
    useInstructionSet(name);
    const problem = inDimension(families.cube(300, 1), dim);
    const result = directSum({ ...problem, kernel: gauss({ delta: 0.1 }) });
    expect(Math.max(...gaussErrors(problem, 0.1, result))).toBeLessThan(1e-14);
  });

  test("crowded boxes meet through their series, whose error shows", () => {
    const problem = inDimension(families.cube(12_000, 1), dim);
    const result = sum({ ...problem, kernel: gauss({ delta: 0.04 }), eps: 1e-3, partitions: 4 });
    expect(result.settings).toMatchObject({ method: "fmm", partitions: 4 });
    const [error] = gaussErrors(problem, 0.04, result);
    expect(error).toBeGreaterThan(1e-8);
    expect(error).toBeLessThan(1e-3);
  });

  test.each([
    ["near 1e-10", (x) => 1e-10 * x, 1e-22],
    ["near 1e20", (x) => 1e20 * x, 1e38],
    ["far from the origin", (x) => 1e9 + x, 0.01],
    ["with one far outlier", (x, k) => (k === 0 ? 1e30 : x), 0.01],
    ["narrower than the spacing of doubles", (x) => x, 1e-100],
    ["at the widest delta", (x) => x, 1e100],
  ])("points %s meet eps", (_, place, delta) => {
    const problem = inDimension(families.cube(3000, 1), dim);
    expectWithin(1e-9, { ...problem, sources: problem.sources.map(place), partitions: 2 }, delta);
  });

  test.each([0, 1, 2, 33])("%i points give the direct sum", (count) => {
    const problem = { ...inDimension(families.cube(count, 1), dim), partitions: 3 };
    expect(expectWithin(1e-9, problem, 0.1).gradient.length).toBe(count * dim);
  });
});

test("a heap of 200,000 points beside an outlier is summed through one series", () => {
  const sources = new Float64Array(2 * 200_001).with(0, 1e6);
  const charges = new Float64Array(200_001).fill(1);
  const { potential } = sum({
    kernel: gauss({ delta: 1 }),
    dim: 2,
    sources,
    charges,
    eps: 1e-9,
    partitions: 1,
  });
  expect(potential[0]).toBeCloseTo(1, 9);
  expect(potential[1] / 200_000).toBeCloseTo(1, 9);
});

test("a plan takes several vectors at once, with or without the gradient", () => {
  const { charges, ...geometry } = inDimension(families["targets inside"](4000, 1), 2);
  const vectors = [charges, charges.map(Math.abs), charges.toReversed()];
  for (const derivatives of [0, 1]) {
    const plan = planSum({
      ...geometry,
      kernel: gauss({ delta: 0.002 }),
      derivatives,
      method: "fmm",
      partitions: 3,
    });
    plan.apply({ charges: vectors }).forEach((result, v) => {
      expect(result.gradient.length).toBe(derivatives * geometry.targets.length);
      expect(Math.max(...gaussErrors({ ...geometry, charges: vectors[v] }, 0.002, result))).toBeLessThan(
        1e-6,
      );
    });
    expect(plan.apply({ charges })).toEqual(plan.apply({ charges }));
  }
});

test("bad input is refused by name", () => {
  const problem = { kernel: gauss({ delta: 1 }), sources: [0, 0, 0], charges: [1] };
  for (const delta of [0, -1, NaN, Infinity, "1", undefined])
    expect(() => gauss({ delta })).toThrow(/^delta is/);
  expect(() => gauss({ sigma: 1 })).toThrow(/sigma/);
  expect(() => sum({ ...problem, dipoles: [0, 0, 1] })).toThrow(/gauss has no dipoles/);
  expect(() => sum({ ...problem, derivatives: 2 })).toThrow(/^derivatives is 2/);
  expect(() => sum({ ...problem, boundary: { cell: [1, 1, 1] } })).toThrow(/gauss has no periodic/);
  expect(() => sum({ ...problem, sources: [0, NaN, 0], method: "fmm" })).toThrow(/sources\[1\]/);
});
