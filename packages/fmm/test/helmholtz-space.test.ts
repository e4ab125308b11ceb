import { seededRandom } from "@farfield/core/internal";
import { describe, expect, it } from "vitest";
import { currentFields, directSum, helmholtz, planSum, sum } from "../src/index.js";
import { singleStageSum } from "../src/internal.js";
import { relativeError } from "../src/relative-error.js";
import { eager, expectWithin, pointsOf } from "./helmholtz-support.js";
import { isFull } from "./reference.js";

const random = seededRandom(12);
const numbers = (length) => Float64Array.from({ length }, () => random() - 0.5);
const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];

/** Each is 1 across. */
const shapes = {
  cube: () => [random(), random(), random()],
  sphere(_, z = 2 * random() - 1, angle = 2 * Math.PI * random()) {
    const radius = Math.sqrt(1 - z * z);
    return [radius * Math.cos(angle), radius * Math.sin(angle), z].map((x) => x / 2);
  },
  cluster: (i) => (i % 2 ? shapes.cube() : [0.3, 0.4, 0.7].map((x) => x + 1e-5 * random())),
};

/** exp(ikr)/(4πr). */
const green = ([re, im], r) =>
  [Math.cos(re * r), Math.sin(re * r)].map((part) => (part * Math.exp(-im * r)) / (4 * Math.PI * r));

describe("one pair", () => {
  it.each([
    [1.3, 0],
    [-1.3, 0],
    [0, 0.4],
    [-0.9, 0.1],
  ])("is exp(ikr)/(4πr) and its gradient to the last digits, for k = %d + %di", (re, im) => {
    const distances = Array.from({ length: 120 }, (_, i) => 10 ** (1.5 - (i / 35) ** 2));
    const targets = distances.flatMap((r) => [0, r, 0]);
    const kernel = helmholtz({ wavenumber: { re, im } });
    const { potential, gradient } = directSum({ kernel, sources: [0, 0, 0], charges: [1, 0], targets });
    distances.forEach((r, i) => {
      const value = green([re, im], r);
      const slope = times(value, [-im - 1 / r, re]);
      expect(relativeError(potential.subarray(2 * i), value, 2)).toBeLessThan(3e-14);
      expect(relativeError(gradient.subarray(6 * i), [0, 0, ...slope, 0, 0], 6)).toBeLessThan(3e-14);
    });
  });

  it("gives a dipole the limit of two opposite charges", () => {
    const [step, axis] = [1e-5, [0.6, -0.8, 0.5]];
    const common = {
      kernel: helmholtz({ wavenumber: { re: 3, im: 0.5 } }),
      targets: [0.3, -0.2, 0.1, -2, 1.5, 1],
    };
    const dipole = directSum({ ...common, sources: [0, 0, 0], dipoles: axis.flatMap((x) => [x, 2 * x]) });
    const sources = [step, -step].flatMap((length) => axis.map((x) => x * length));
    const pair = directSum({ ...common, sources, charges: [0.5, 1, -0.5, -1].map((part) => part / step) });
    expect(relativeError(dipole.potential, pair.potential, 2)).toBeLessThan(1e-8);
    expect(relativeError(dipole.gradient, pair.gradient, 6)).toBeLessThan(1e-8);
  });
});

describe("the fast sum", () => {
  const all = ["l2l", "m2l", "m2m"];
  // The last entry names the operators that must have gone through signatures.
  it.each([
    ["cube", 1e-8, 0, 1e-3, []],
    ["sphere", 1e-8, 0, 1e-10, []],
    ["cluster", 1, 0, 1e-6, []],
    ["cube", -6, 0, 1e-3, ["m2l"]],
    ["sphere", 8, 8, 1e-6, ["m2l"]],
    ["cube", 0, 30, 1e-6, []],
    ["sphere", 30, 0, 1e-3, all],
    ...(isFull
      ? [
          ["cluster", 20, 0, 1e-10, []],
          ["sphere", 40, 0, 1e-10, ["m2l"]],
          ["sphere", -40, 3, 1e-6, all],
          ["cluster", 60, 0, 1e-3, all],
        ]
      : []),
  ])("in a %s of %d wavelengths that decays by e^%d meets %d", (shape, waves, im, eps, diagonal) => {
    const count = Math.abs(waves) < 30 ? 2000 : 8000;
    const problem = {
      kernel: helmholtz({ wavenumber: { re: 2 * Math.PI * waves, im } }),
      sources: pointsOf(shapes[shape], count),
      charges: numbers(2 * count),
      dipoles: numbers(6 * count).map((p) => p / Math.max(30, 6 * Math.abs(waves))),
    };
    const seen = {};
    const found = sum({ ...problem, kernel: eager(problem, seen), eps, method: "fmm", partitions: 2 });
    expectWithin(eps, found, problem);
    expect(seen.spans.filter((span) => span > 0).length).toBeGreaterThan(0);
    expect([...seen.diagonal].sort()).toEqual(expect.arrayContaining(diagonal));
    if (waves === 1e-8) expect(seen.diagonal.size).toBe(0);
    // A second try at a higher order would hide a fault in the choice of degrees.
    expect(found.settings.order).toBe(3 - Math.round(3 * Math.log10(eps)));
  });

  it.each([
    [-1.1, [0.0360960324, -0.0709200283]],
    [{ re: 2.5, im: 1 }, [-0.0234534119, 0.0175202216]],
    [{ re: 0, im: 2 }, [0.0107696397, 0]],
  ])("gives the tabulated value for one charge among 5,000 of none, at k = %j", (wavenumber, expected) => {
    const sources = pointsOf(shapes.cube, 5001).fill(0, 0, 3);
    sources.set([0.6, 0.64, 0.48], 3);
    const charges = new Float64Array(2 * 5001).fill(1, 0, 1);
    const kernel = helmholtz({ wavenumber });
    const { potential } = sum({ kernel, sources, charges, eps: 1e-9, derivatives: 0, method: "fmm" });
    expected.forEach((part, k) => expect(potential[2 + k]).toBeCloseTo(part, 9));
  });

  it.each([1, 1e-8])("meets every eps at k = %d", (wavenumber) => {
    const problem = {
      kernel: helmholtz({ wavenumber }),
      sources: pointsOf(shapes.cube, 600),
      charges: numbers(1200),
    };
    const digits = isFull ? [0.31, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12] : [0.31, 5, 12];
    for (const eps of digits.map((count) => 10 ** -count)) {
      const seen = {};
      expectWithin(eps, sum({ ...problem, kernel: eager(problem, seen), eps, method: "fmm" }), problem);
      expect(seen.spans[2]).toBeGreaterThan(0);
    }
  });

  it("keeps nine vectors apart in one plan, with separate targets", () => {
    const kernel = helmholtz({ wavenumber: 30 });
    const geometry = { kernel, sources: pointsOf(shapes.sphere, 700), targets: pointsOf(shapes.cube, 500) };
    const [charges, dipoles] = [2, 6].map((width) => Array.from({ length: 9 }, () => numbers(700 * width)));
    const seen = {};
    const plan = planSum({ ...geometry, kernel: eager(geometry, seen), eps: 1e-3, method: "fmm" });
    const results = plan.apply({ charges, dipoles });
    for (const v of [0, 7, 8])
      expectWithin(1e-3, results[v], { ...geometry, charges: charges[v], dipoles: dipoles[v] });
    expect(seen.diagonal).toContain("m2l");
  });

  it("does without expansions in boxes too large for them", () => {
    const sources = pointsOf((i) => [random() + (i % 7 ? 0 : 1e6), random(), random()], 1500);
    const problem = { kernel: helmholtz({ wavenumber: 6 }), sources, charges: numbers(3000) };
    const seen = {};
    expectWithin(1e-4, sum({ ...problem, kernel: eager(problem, seen), eps: 1e-4, method: "fmm" }), problem);
    expect(seen.spans[2]).toBe(0);
    expect(seen.spans.at(-1)).toBeGreaterThan(0);
  });

  it.each([1e-40, 1e40])("serves points %d across", (size) => {
    const sources = pointsOf(shapes.cube, 600).map((x) => x * size);
    for (const wavenumber of [20 / size, 1e-9 / size]) {
      const problem = { kernel: helmholtz({ wavenumber }), sources, charges: numbers(1200) };
      expectWithin(1e-4, sum({ ...problem, kernel: eager(problem), eps: 1e-4, method: "fmm" }), problem);
    }
  });
});

describe("the single-stage method", () => {
  const [wavenumber, count] = [50, 600];
  const strengths = { charges: numbers(2 * count), dipoles: numbers(6 * count).map((p) => p / wavenumber) };
  const given = { ...strengths, sources: pointsOf(shapes.sphere, count) };
  const problem = { ...given, kernel: helmholtz({ wavenumber }) };

  it("gives the dense product, with charges, dipoles and gradients", () => {
    const found = singleStageSum({ ...given, wavenumber, groups: 50 });
    expectWithin(1e-6, found, problem);
    expect(found.settings.farPairs).toBeGreaterThan(found.settings.groups ** 2 / 10);
    expect(found.settings.directionsUsed).toBe(found.settings.directions);
  });

  it("needs fewer directions with a window", () => {
    const found = singleStageSum({ ...given, wavenumber, groups: 150, window: 0.01 });
    expectWithin(3e-3, found, problem);
    expect(found.settings.directionsUsed).toBeLessThan(0.7 * found.settings.directions);
  });

  it("is the direct sum below a wavelength, and serves no points or coincident ones", () => {
    const found = singleStageSum({ ...given, wavenumber: 1 });
    expect(found.settings.farPairs).toBe(0);
    expectWithin(1e-13, found, { ...given, kernel: helmholtz({ wavenumber: 1 }) });
    expect(singleStageSum({ wavenumber, sources: [], charges: [] }).potential).toHaveLength(0);
    const heap = singleStageSum({ wavenumber, sources: [1, 2, 3, 1, 2, 3], charges: [1, 0, 1, 0] });
    expect([...heap.potential]).toEqual([0, 0, 0, 0]);
  });

  it("refuses bad input", () => {
    for (const fault of [
      { wavenumber: -1 },
      { window: true },
      { groups: 1.5 },
      { precision: "half" },
      { charges: [1] },
    ])
      expect(() => singleStageSum({ ...given, wavenumber, ...fault })).toThrow(Object.keys(fault)[0]);
    expect(() => singleStageSum({ ...given, wavenumber: 1e5 })).toThrow("fewer wavelengths");
  });
});

describe("the fields of currents", () => {
  it.each([2, -2, { re: 2, im: 0.5 }])("are those of a Hertzian dipole, at k = %j", (wavenumber) => {
    const k = typeof wavenumber === "number" ? [wavenumber, 0] : [wavenumber.re, wavenumber.im];
    const [r, impedance, current] = [1.7, 376.73, [0.3, -1.1]];
    const { electric, magnetic } = currentFields({
      ...{ wavenumber, impedance, sources: [0, 0, 0], currents: [0, 0, 0, 0, ...current] },
      targets: [r, 0, 0, 0, 0, r],
    });
    // With u = 1/ikr and w = ikJG: broadside E_z = ηw(1 − u + u²) and H_y = −w(1 − u); on the axis E_z = 2ηw(u − u²).
    const u = [-k[1], -k[0]].map((part) => part / (r * (k[0] ** 2 + k[1] ** 2)));
    const w = times(times([-k[1], k[0]], current), green(k, r));
    const polynomial = (a, b, c) =>
      times(w, [a + b * u[0] + c * times(u, u)[0], b * u[1] + c * times(u, u)[1]]);
    const expected = [0, 0, 0, 0, ...polynomial(1, -1, 1), 0, 0, 0, 0, ...polynomial(0, 2, -2)];
    expect(
      relativeError(
        electric,
        expected.map((part) => impedance * part),
        6,
      ),
    ).toBeLessThan(1e-14);
    expect(relativeError(magnetic, [0, 0, ...polynomial(-1, 1, 0), 0, 0, 0, 0, 0, 0, 0, 0], 6)).toBeLessThan(
      1e-14,
    );
  });

  it("obey ∇ × E = ikηH", () => {
    const [wavenumber, step] = [3, 1e-5];
    const around = [0, 1, 2].flatMap((axis) =>
      [step, -step].flatMap((by) => [1, 1.2, -0.9].with(axis, [1, 1.2, -0.9][axis] + by)),
    );
    const given = {
      wavenumber,
      sources: numbers(15),
      currents: numbers(30),
      targets: [...around, 1, 1.2, -0.9],
    };
    const { electric, magnetic } = currentFields(given);
    const slope = (of, along, part) =>
      (electric[12 * along + 2 * of + part] - electric[12 * along + 6 + 2 * of + part]) / (2 * step);
    const curl = [0, 1, 2].flatMap((a) =>
      [0, 1].map((part) => slope((a + 2) % 3, (a + 1) % 3, part) - slope((a + 1) % 3, (a + 2) % 3, part)),
    );
    const expected = [0, 1, 2].flatMap((a) => times([0, wavenumber], magnetic.subarray(36 + 2 * a)));
    expect(relativeError(curl, expected, 6)).toBeLessThan(1e-8);
  });

  it.each([1e-6, 20])("meet eps by the fast sum, at k = %d", (wavenumber) => {
    const given = { wavenumber, sources: pointsOf(shapes.sphere, 2500), currents: numbers(15_000) };
    const found = currentFields({ ...given, eps: 1e-4, method: "fmm" });
    const exact = currentFields({ ...given, targets: given.sources.subarray(0, 450), method: "direct" });
    for (const field of ["electric", "magnetic"]) {
      const error = relativeError(found[field], exact[field], 6);
      expect(error).toBeLessThan(1e-4);
      expect(error).toBeGreaterThan(1e-12);
    }
  });

  it("refuse bad input", () => {
    const given = { wavenumber: 1, sources: [0, 0, 0], currents: [1, 0, 0, 0, 0, 0] };
    expect(() => currentFields({ ...given, currents: [1, 0, 0] })).toThrow("length of currents");
    expect(() => currentFields({ ...given, currents: [1, 0, NaN, 0, 0, 0] })).toThrow("currents[2]");
    expect(() => currentFields({ ...given, wavenumber: 0 })).toThrow("wavenumber");
    expect(() => currentFields({ ...given, impedance: -1 })).toThrow("impedance");
    expect(() => currentFields({ ...given, dim: 2 })).toThrow("a key of options");
  });
});
