import { seededRandom } from "@farfield/core/internal";
import { hankel1 } from "@farfield/special";
import { describe, expect, it } from "vitest";
import { directSum, helmholtz, planSum, sum } from "../src/index.js";
import { relativeError } from "../src/relative-error.js";
import { eager, expectWithin, pointsOf } from "./helmholtz-support.js";
import { isFull } from "./reference.js";

const random = seededRandom(11);
const numbers = (length) => Float64Array.from({ length }, () => random() - 0.5);
const times = (a, b) => ({ re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re });

/** Each is 1 across. */
const shapes = {
  square: () => [random(), random()],
  circle: (_, angle = 2 * Math.PI * random()) => [Math.cos(angle) / 2, Math.sin(angle) / 2],
  cluster: (i) => (i % 2 ? [random(), random()] : [0.3 + 1e-7 * random(), 0.4 + 1e-7 * random()]),
};
const inPlane = (wavenumber) => ({ kernel: helmholtz({ wavenumber }), dim: 2 });

describe("one pair", () => {
  it.each([1, -1, { re: 0, im: 1 }, { re: 0.6, im: 0.8 }, { re: -0.95, im: 0.3 }])(
    "is (i/4) H₀(kr) and its gradient to the last digits, for k = %j",
    (wavenumber) => {
      const k = typeof wavenumber === "number" ? { re: wavenumber, im: 0 } : wavenumber;
      const distances = Array.from({ length: 120 }, (_, i) => 10 ** (2 - (i / 35) ** 2));
      const targets = distances.flatMap((r) => [0, r]);
      const { potential, gradient } = directSum({
        ...inPlane(wavenumber),
        sources: [0, 0],
        charges: [0, -4],
        targets,
      });
      distances.forEach((r, i) => {
        const z = { re: k.re * r, im: k.im * r };
        const [value, slope] = [hankel1(0, z), times({ re: -k.re, im: -k.im }, hankel1(1, z))];
        expect(relativeError(potential.subarray(2 * i, 2 * i + 2), [value.re, value.im], 2)).toBeLessThan(
          1e-13,
        );
        expect(
          relativeError(gradient.subarray(4 * i, 4 * i + 4), [0, 0, slope.re, slope.im], 4),
        ).toBeLessThan(1e-13);
      });
    },
  );

  it("gives a dipole the limit of two opposite charges", () => {
    const step = 1e-5;
    const common = { ...inPlane({ re: 3, im: 0.5 }), targets: [0.3, -0.2, -2, 1.5] };
    const dipole = directSum({ ...common, sources: [0, 0], dipoles: [0.6, 1.2, -0.8, -1.6] });
    const charges = [0.5, 1, -0.5, -1].map((part) => part / step);
    const pair = directSum({ ...common, sources: [0.6, -0.8, -0.6, 0.8].map((x) => x * step), charges });
    expect(relativeError(dipole.potential, pair.potential, 2)).toBeLessThan(1e-8);
    expect(relativeError(dipole.gradient, pair.gradient, 4)).toBeLessThan(1e-8);
  });
});

describe.each(isFull ? [1e-3, 1e-6, 1e-10] : [1e-3, 1e-10])("at eps %d", (eps) => {
  const cases = [
    ["square", 1e-8, 0],
    ["cluster", 1, 0],
    ["square", -30, 0],
    ["circle", 1000, 0],
    ["cluster", 1000, 0],
    ["circle", 100, 40],
    ["square", 0, 100],
    ...(isFull
      ? [
          ["square", 1000, 0],
          ["circle", 1e-8, 0],
          ["cluster", 300, 300],
        ]
      : []),
  ];
  it.each(cases)("a %s of %d wavelengths that decays by e^%d meets it at once", (shape, waves, im) => {
    const count = 1500;
    const problem = {
      ...inPlane({ re: 2 * Math.PI * waves, im }),
      sources: pointsOf(shapes[shape], count),
      charges: numbers(2 * count),
      dipoles: eps < 1e-6 ? undefined : numbers(4 * count).map((p) => p / Math.max(1, 6 * waves)),
    };
    const seen = {};
    const found = sum({ ...problem, kernel: eager(problem, seen), eps, method: "fmm", partitions: 3 });
    expectWithin(eps, found, problem);
    expect(seen.spans.filter((span) => span > 0).length).toBeGreaterThan(1);
    expect(found.settings.order).toBeLessThanOrEqual(2 - Math.round(3 * Math.log10(eps)));
  });
});

describe("rows", () => {
  it("are short in a tight cluster, however large the domain", () => {
    const problem = {
      ...inPlane(2000 * Math.PI),
      sources: pointsOf(shapes.cluster, 2000),
      charges: numbers(4000),
    };
    const seen = {};
    sum({ ...problem, kernel: eager(problem, seen), method: "fmm", derivatives: 0 });
    expect(seen.spans[2]).toBeGreaterThan(2000);
    expect(seen.spans.at(-1)).toBeLessThan(50);
  });

  it.each([1, 4])(
    "are left out where two clusters lie 1e9 wavelengths apart, in %i partitions",
    (partitions) => {
      const sources = pointsOf((i) => [random() + (i % 7 ? 0 : 1e9), random()], 2000);
      const problem = { ...inPlane(2 * Math.PI), sources, charges: numbers(4000) };
      const seen = {};
      expectWithin(
        1e-6,
        sum({ ...problem, kernel: eager(problem, seen), method: "fmm", partitions }),
        problem,
      );
      expect(Math.max(...seen.spans)).toBeLessThan(1e5);
      expect(seen.spans.at(-1)).toBeGreaterThan(0);
    },
  );
});

it.each([1e-8, 1, 200])("meets eps for one charge among many of none, at k = %d", (wavenumber) => {
  const [sources, targets] = [pointsOf(shapes.square, 1000), pointsOf(shapes.square, 500)];
  const charges = new Float64Array(2000).fill(1, 0, 1);
  const problem = { ...inPlane(wavenumber), sources, targets, charges };
  for (const eps of [1e-1, 1e-5, 1e-12])
    expectWithin(eps, sum({ ...problem, kernel: eager(problem), eps, method: "fmm" }), problem);
});

it("gives the tabulated value at k = r = 1", () => {
  const [sources, targets] = [pointsOf(shapes.square, 5001).fill(0, 0, 2), [0.6, 0.8]];
  const charges = new Float64Array(2 * 5001).fill(1, 0, 1);
  const { potential } = sum({ ...inPlane(1), sources, targets, charges, eps: 1e-11, method: "fmm" });
  expect(potential[0]).toBeCloseTo(-0.0220642411, 9);
  expect(potential[1]).toBeCloseTo(0.1912994216, 9);
});

it("keeps nine vectors of charges and dipoles apart in one plan", () => {
  const geometry = {
    ...inPlane(150),
    sources: pointsOf(shapes.circle, 800),
    targets: pointsOf(shapes.square, 400),
  };
  const [charges, dipoles] = [2, 4].map((width) => Array.from({ length: 9 }, () => numbers(800 * width)));
  const plan = planSum({ ...geometry, kernel: eager(geometry), eps: 1e-5, method: "fmm" });
  const results = plan.apply({ charges, dipoles });
  for (const v of [0, 7, 8])
    expectWithin(1e-5, results[v], { ...geometry, charges: charges[v], dipoles: dipoles[v] });
});

it.each([1e-40, 1e40])("serves points %d across", (size) => {
  const sources = pointsOf(shapes.square, 600).map((x) => x * size);
  for (const wavenumber of [20 / size, 1e-9 / size]) {
    const problem = { ...inPlane(wavenumber), sources, charges: numbers(1200) };
    expectWithin(1e-6, sum({ ...problem, kernel: eager(problem), method: "fmm" }), problem);
  }
});

it("refuses what it cannot sum", () => {
  expect(() => helmholtz({ wavenumber: 0 })).toThrow("laplace");
  expect(() => helmholtz({ wavenumber: { re: 1, im: -1 } })).toThrow("does not grow");
  expect(() => helmholtz({ wavenumber: "1" })).toThrow("{ re, im }");
  expect(() => helmholtz({ wavenumber: NaN })).toThrow("wavenumber");
  const one = { ...inPlane(1), sources: [0, 0], charges: [1, 0] };
  expect(() => sum({ ...one, charges: [1] })).toThrow("length of charges");
  expect(() => sum({ ...one, derivatives: 2 })).toThrow("derivatives");
  expect(() => sum({ ...one, boundary: { cell: [1, 1] } })).toThrow("helmholtz has no periodic cells");
});
