import { describe, expect, it } from "vitest";
import { directSum, laplace, planSum, sum } from "../src/index.js";
import { families, withDipoles } from "./families.js";
import { expectWithin, reference } from "./reference.js";

const { cube } = families;

describe.each(["auto", "fmm", "direct"])("by the method %s", (method) => {
  it("sums 0, 1, 2 and 8 points, and a leaf's worth, in more partitions than points", () => {
    const { leafSize } = sum({ ...cube(1, 1), method: "fmm" }).settings;
    for (const count of [0, 1, 2, 8, leafSize - 1, leafSize, leafSize + 1]) {
      for (const partitions of [undefined, 200]) {
        const input = cube(count, 1);
        const result = sum({ ...input, method, partitions });
        expect([result.potential.length, result.gradient.length, result.hessian.length]).toEqual([
          count,
          3 * count,
          0,
        ]);
        expectWithin(1e-6, result, reference(input));
      }
    }
  });

  it("gives zeros for no sources, and nothing for no targets", () => {
    expect([...sum({ sources: [], charges: [], targets: [1, 2, 3], method }).gradient]).toEqual([0, 0, 0]);
    expect(sum({ ...cube(500, 1), targets: [], method }).potential.length).toBe(0);
  });

  it("leaves out a source at its own target, also where the targets are a copy", () => {
    const sources = [0, 0, 0, 1, 0, 0];
    const { potential } = sum({ kernel: laplace(), sources, targets: [...sources], charges: [1, 1], method });
    for (const u of potential) expect(u).toBeCloseTo(0.0795774715, method === "fmm" ? 7 : 9);
    const input = cube(6000, 2);
    expectWithin(1e-6, sum({ ...input, targets: input.sources.slice(), method }), reference(input));
  });

  it("sums 1,000 charges at one place", () => {
    const input = { sources: new Float64Array(3000), charges: Array(1000).fill(1), targets: [1, 0, 0] };
    expect(sum({ ...input, kernel: laplace(), eps: 1e-12, method }).potential[0]).toBeCloseTo(
      79.5774715459,
      9,
    );
  });

  it("sums unit charges on the integer grid from -10 to 10", () => {
    const sources = families.grid(21 ** 3, 1).sources.map((x) => x - 10);
    const { potential, gradient } = sum({
      kernel: laplace(),
      sources,
      charges: Array(21 ** 3).fill(1),
      eps: 1e-11,
      method,
    });
    const origin = (21 ** 3 - 1) / 2;
    expect(potential[origin]).toBeCloseTo(83.341514648, 8);
    expect(Math.hypot(...gradient.subarray(3 * origin, 3 * origin + 3))).toBeLessThan(1e-9);
  });

  it("names a bad argument", () => {
    const { sources, charges } = cube(10, 1);
    const refusal = (options) => expect(() => sum({ sources, charges, method, ...options }));
    refusal({ sources: sources.with(7, NaN) }).toThrow("sources[7] is NaN; expected a finite number");
    refusal({ targets: sources.with(29, Infinity), partitions: 3 }).toThrow("targets[29] is Infinity");
    refusal({ charges: charges.with(7, NaN), partitions: 3 }).toThrow("charges[7] is NaN");
    refusal({ charges: [charges, charges.with(2, NaN)] }).toThrow("charges[1][2] is NaN");
    refusal({ dipoles: sources.with(7, NaN) }).toThrow("dipoles[7] is NaN");
    refusal({ charges: charges.slice(1) }).toThrow("the length of charges is 9; expected 10, for 10 sources");
    refusal({ charges: undefined }).toThrow("neither charges nor dipoles");
    refusal({ charges: [charges], dipoles: sources }).toThrow("dipoles is");
    refusal({ sources: [[0, 0, 0]] }).toThrow("sources[0] is an array");
    refusal({ eps: 0 }).toThrow("eps is 0");
    refusal({ eps: 1e-14 }).toThrow(expect.objectContaining({ code: "UNREACHABLE_TOLERANCE" }));
    refusal({ kernel: "coulomb" }).toThrow("kernel is");
    refusal({ derivatives: 3 }).toThrow("derivatives is 3");
    refusal({ partitions: 0 }).toThrow("partitions is 0");
    refusal({ epsilon: 1e-3 }).toThrow('"epsilon"');
    refusal({ sources: sources.map((x) => x * 1e-20), charges: charges.map((q) => q * 1e300) }).toThrow(
      "overflows",
    );
  });
});

describe("awkward points", () => {
  const { sources, charges } = cube(8000, 3);
  const shapes = {
    "on a line": (x, k) => (k % 3 === 0 ? x : 0),
    "on a diagonal": (_, k) => sources[k - (k % 3)],
    "on a plane": (x, k) => (k % 3 === 2 ? 5 : x),
    "near 1e-10": (x) => x * 1e-10,
    "near 1e20": (x) => x * 1e20,
    "near 1e90": (x) => x * 1e90,
    "in a small cloud far from the origin": (x, k) => x + [1e9, -2e10, 2 ** 30][k % 3],
    "with one far outlier": (x, k) => (k === 0 ? 1e12 : x),
    "with outliers beyond the digits of the rest": (x, k) =>
      k < 6 ? [1e25, -3e24, 7][k % 3] * (k - 2.5) : x,
    "half of them at one place": (x, k) => (k < 12_000 ? 0.125 : x),
    "in close pairs": (_, k) => sources[k % 12_000] + (k < 12_000 ? 0 : 1e-11),
  };
  it.each(Object.keys(shapes))("%s meet eps", (shape) => {
    const input = { sources: sources.map(shapes[shape]), charges };
    const exact = reference(input);
    expectWithin(1e-4, sum({ ...input, eps: 1e-4, method: "fmm", partitions: 5 }), exact);
    expectWithin(1e-9, sum({ ...input, eps: 1e-9, method: "fmm" }), exact);
  });

  it.each([
    [1e20, 1e30],
    [1e-10, 1e-19],
    [1, 1e200],
    [1e-40, 1e-200],
  ])("at lengths of %s with charges of %s meet eps in single precision", (length, charge) => {
    // The outliers are alone in their leaves.
    const input = {
      sources: sources.map((x, k) => length * (k < 9 ? 100 * x : x)),
      charges: charges.map((q) => charge * q),
    };
    const exact = reference(input, 300);
    for (const eps of [1e-2, 1e-4, 1e-6]) expectWithin(eps, sum({ ...input, eps, method: "fmm" }), exact);
  });

  it("need no pairs where a million coincide", () => {
    const input = { sources: new Float64Array(3e6).with(0, 2), charges: new Float64Array(1e6).fill(1) };
    const { potential } = sum({ ...input, eps: 1e-4 });
    expect(potential[0] / 499_999.5).toBeCloseTo(1, 4);
    expect(potential[1] / 0.5).toBeCloseTo(1, 4);
  });

  it("in a crystal are held to what random signs would give", () => {
    const input = families.grid(24 ** 3, 1);
    const signs = input.charges.map(
      (_, i) => 1 - 2 * ((input.sources[3 * i] + input.sources[3 * i + 1] + input.sources[3 * i + 2]) % 2),
    );
    const [exact, ofRandomSigns] = [signs, input.charges.map(Math.sign)].map((q) =>
      directSum({ ...input, charges: q }),
    );
    const found = sum({ ...input, charges: signs, method: "fmm" });
    const norm = (values) => Math.sqrt(values.reduce((total, x) => total + x * x, 0));
    for (const name of ["potential", "gradient"]) {
      expect(norm(found[name].map((x, k) => x - exact[name][k]))).toBeLessThan(
        1e-6 * norm(ofRandomSigns[name]),
      );
    }
  });
});

describe("a plan", () => {
  const input = withDipoles(cube(6000, 4), 4);
  const { sources, charges, dipoles } = input;
  const options = { sources, eps: 1e-4, partitions: 3, method: "fmm" };

  it("applied to q, 2q and q gives u, 2u and u, the bits of one sum", () => {
    const plan = planSum(options);
    const [first, doubled, again] = [1, 2, 1].map((scale) =>
      plan.apply({ charges: charges.map((q) => scale * q) }),
    );
    expect(first).toEqual(sum({ ...options, charges }));
    expect(doubled.gradient).toEqual(first.gradient.map((g) => 2 * g));
    expect(again).toEqual(first);
    expectWithin(1e-4, plan.apply({ charges, dipoles }), reference(input));
  });

  it.each(["fmm", "direct"])("by %s outlives a bad vector and changes to the caller's points", (method) => {
    const mine = sources.slice();
    const plan = planSum({ ...options, method, sources: mine });
    mine.fill(0);
    expect(() => plan.apply({ charges: charges.with(5999, NaN) })).toThrow("charges[5999]");
    expectWithin(1e-4, plan.apply({ charges }), reference({ sources, charges }));
  });

  it("takes 200 vectors in one call", () => {
    const results = sum({
      ...options,
      charges: Array.from({ length: 200 }, (_, j) => charges.map((q) => (j + 1) * q)),
    });
    expect(results.length).toBe(200);
    expectWithin(1e-4, results[0], reference({ sources, charges }));
    results.forEach(({ potential }, j) => {
      const off = potential.reduce(
        (most, u, i) => Math.max(most, Math.abs(u / (j + 1) - results[0].potential[i])),
        0,
      );
      expect(off).toBeLessThan(1e-11);
    });
  });

  it("keeps vectors of charges and dipoles apart, with separate targets and Hessians", () => {
    const targets = families.plummer(3000, 5).sources;
    const vectors = [5, 6, 7].map((seed) => ({
      ...withDipoles(cube(6000, seed), seed),
      sources,
      targets,
      derivatives: 2,
    }));
    const lists = { charges: vectors.map((one) => one.charges), dipoles: vectors.map((one) => one.dipoles) };
    planSum({ ...options, targets, derivatives: 2 })
      .apply(lists)
      .forEach((result, v) => expectWithin(1e-4, result, reference(vectors[v], 300)));
  });
});

it("takes the direct sum where that is faster, and leaves its inputs as they were", () => {
  const input = cube(20_000, 6);
  const before = structuredClone(input);
  expect(sum(cube(300, 1)).settings.method).toBe("direct");
  expect(sum({ ...input, targets: [0, 0, 0] }).settings.method).toBe("direct");
  expect(sum(input).settings.method).toBe("fmm");
  expect(input).toEqual(before);
});
