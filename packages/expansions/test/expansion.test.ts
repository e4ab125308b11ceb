import { seededRandom } from "@farfield/core/internal";
import { describe, expect, it } from "vitest";
import { evaluate, expand, translate } from "../src/index.js";

const random = seededRandom(1);
const cloud = (center, radius, count = 12) =>
  Float64Array.from({ length: 3 * count }, (_, k) => center[k % 3] + radius * (2 * random() - 1));
const charges = Float64Array.from({ length: 12 }, () => random() - 0.3);

function direct(sources, targets) {
  const potential = new Float64Array(targets.length / 3);
  const gradient = new Float64Array(targets.length);
  potential.forEach((_, i) =>
    charges.forEach((q, j) => {
      const d = [0, 1, 2].map((k) => targets[3 * i + k] - sources[3 * j + k]);
      potential[i] += q / Math.hypot(...d);
      d.forEach((dk, k) => (gradient[3 * i + k] -= (q * dk) / Math.hypot(...d) ** 3));
    }),
  );
  return { potential, gradient };
}

function expectClose(found, exact, tolerance) {
  expect(Math.hypot(...exact.map((x, k) => x - found[k])) / Math.hypot(...exact)).toBeLessThan(tolerance);
}

describe("an expansion", () => {
  const [here, there] = [
    [0.1, -0.2, 0.3],
    [2, 3, -4],
  ];
  const sources = cloud(here, 0.4);
  const targets = cloud(there, 0.4);
  const exact = direct(sources, targets);
  const expectExact = (expansion) => {
    expectClose(evaluate(expansion, targets).potential, exact.potential, 1e-13);
    expectClose(evaluate(expansion, targets).gradient, exact.gradient, 1e-12);
  };

  it("gives the direct sum as a multipole and as a local", () => {
    expectExact(expand({ kind: "multipole", sources, charges, center: here, order: 18 }));
    expectExact(expand({ kind: "local", sources, charges, center: there, order: 18 }));
  });

  it.each(["rotation", "dense"])("gives the direct sum after all three translations by %s", (method) => {
    const multipole = expand({ kind: "multipole", sources, charges, center: here, order: 20 });
    const parent = translate(multipole, { center: [0.3, 0, 0.1], method });
    const local = translate(parent, { center: [2.2, 2.7, -4.1], kind: "local", method });
    expectExact(translate(local, { center: there, method }));
  });

  it.each([[[0, 0, 3]], [[0, 0, -3]], [[3, 0, 0]], [[-2, -2, 2]], [[1.3, -2.9, 0.4]]])(
    "is the same by rotation as by the dense sums, shifted by %j",
    (center) => {
      for (const [from, kind] of [
        ["multipole", "multipole"],
        ["multipole", "local"],
        ["local", "local"],
      ]) {
        const start = expand({
          kind: from,
          sources: from === "local" ? targets : sources,
          charges,
          center: [0, 0, 0],
          order: 12,
        });
        const [fast, dense] = ["rotation", "dense"].map((method) =>
          translate(start, { center, kind, method }),
        );
        expectClose(fast.coefficients, dense.coefficients, 1e-13);
      }
    },
  );

  it("of a charge at its own centre holds at any distance but 0", () => {
    const point = expand({ kind: "multipole", sources: here, charges: [2], center: here, order: 42 });
    const origin = { ...point, center: [0, 0, 0] };
    expect(evaluate(origin, [1e-9, 0, 0]).gradient[0] / -2e18).toBeCloseTo(1, 13);
    expect(
      evaluate(translate(origin, { kind: "local", center: [0, 1e-9, 0] }), [0, 1e-9, 0]).potential[0] / 2e9,
    ).toBeCloseTo(1, 13);
    expect(() => evaluate(point, here)).toThrow(/target 0/);
    expect(() => evaluate({}, here)).toThrow(/expansion.kind/);
  });

  it.each([[[0, 0]], [[0, 0, 0]]])("about %j may hold any kind of array, as after JSON", (center) => {
    const at = (x) => center.with(0, x);
    const made = expand({ kind: "multipole", sources: at(0.5), charges: [3], center, order: 1 });
    for (const Type of [Array, Int32Array]) {
      const copy = { ...made, coefficients: Type.from(made.coefficients) };
      expect(evaluate(copy, at(4))).toEqual(evaluate(made, at(4)));
      for (const method of [undefined, "dense"]) {
        const [found, exact] = [copy, made].map((start) => translate(start, { center: at(1), method }));
        expectClose(found.coefficients, exact.coefficients, 1e-15);
      }
    }
    expect(() => evaluate({ ...made, scale: "1" }, at(4))).toThrow(/expansion.scale/);
  });

  it("refuses what has no meaning", () => {
    const options = { kind: "local", sources, charges, center: there, order: 4 };
    expect(() => expand({ ...options, charges: [1] })).toThrow(/length of charges is 1; expected 12/);
    expect(() => expand({ ...options, center: sources.slice(3, 6) })).toThrow(/source 1/);
    expect(() => translate(expand(options), { center: here, kind: "multipole" })).toThrow(/kind/);
  });
});
