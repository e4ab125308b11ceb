import { availableInstructionSets, useInstructionSet } from "@farfield/simd";
import { afterEach, describe, expect, it } from "vitest";
import { cauchy, coulomb, directSum, laplace, planSum, sum } from "../src/index.js";
import { planeFamilies, randomValues, withComplexCharges, withPlaneDipoles } from "./plane-families.js";
import { planeErrors, planeReference } from "./plane-reference.js";
import { isFull } from "./reference.js";

const DECADES = Array.from({ length: 12 }, (_, k) => Number(`1e-${k + 1}`));
const kernels = [coulomb(), laplace(), cauchy()];
/** Its fields are 500 to 10,000 times less than random signs would give. The last two decades are held to theirs. */
const CANCELLING = "targets around a neutral globule";

function inputOf(kernel, family, count, seed = 1) {
  const input = { kernel, dim: 2, ...planeFamilies[family](count, seed) };
  return kernel.name === "cauchy" ? withComplexCharges(input) : input;
}

function expectFast(input, eps, exact = planeReference(input, 100)) {
  const result = sum({ method: "fmm", eps, ...input });
  expect(result.settings.order).toBeGreaterThan(0);
  expect(Math.max(...planeErrors(result, exact)), `${input.kernel.name} at ${eps}`).toBeLessThanOrEqual(eps);
}

afterEach(() => useInstructionSet(availableInstructionSets()[0]));

describe("sums in the plane meet eps", () => {
  Object.keys(planeFamilies).forEach((family, f) => {
    // The quick run gives each family some of the decades, and each decade some of the families.
    const some = (stride, shift) =>
      DECADES.filter((_, k) => (k + f + shift) % stride === 0 && (family !== CANCELLING || k < 10));

    it(`for ${family}`, () => {
      [kernels[f % 2], cauchy()].forEach((kernel, k) => {
        const input = inputOf(kernel, family, isFull ? 6000 : 1800);
        const exact = planeReference(input, isFull ? 500 : 100);
        for (const eps of some(isFull ? 1 : 6, 3 * k))
          expectFast({ ...input, derivatives: Number(f % 3 > 0) }, eps, exact);
      });
    });

    it(`for ${family}, with dipoles and Hessians, in partitions`, () => {
      for (const kernel of isFull ? [laplace(), cauchy()] : [kernels[f % 3]]) {
        const input = withPlaneDipoles(inputOf(kernel, family, isFull ? 3000 : 1200, 2), 2);
        const exact = planeReference(input, isFull ? 300 : 100);
        for (const eps of some(isFull ? 2 : 12, 1))
          expectFast({ ...input, derivatives: 2, partitions: 3 }, eps, exact);
      }
    });
  });

  it.each([coulomb(), cauchy()])("or rounding, where the field of $name cancels", (kernel) => {
    const input = inputOf(kernel, CANCELLING, 3000);
    const exact = planeReference(input, 100);
    const signs = randomValues(input.charges.length, 4).map(Math.sign);
    const scrambled = planeReference({ ...input, charges: input.charges.map((q, j) => q * signs[j]) }, 100);
    for (const eps of [1e-11, 1e-12]) {
      planeErrors(sum({ ...input, eps, method: "fmm" }), exact).forEach((error, k) => {
        const cancellation = Math.hypot(...scrambled.fields[k]) / Math.hypot(...exact.fields[k]);
        expect(error).toBeLessThan(Math.max(eps, 5e-14 * cancellation));
      });
    }
  });

  it.each(availableInstructionSets().slice(1))("on the instruction set %s", (name) => {
    useInstructionSet(name);
    (isFull ? Object.keys(planeFamilies) : ["plummer"]).forEach((family, f) => {
      for (const kernel of [coulomb(), cauchy()]) {
        const input = withPlaneDipoles(inputOf(kernel, family, 600), 1);
        expectFast({ ...input, derivatives: 2 }, DECADES.at(-1 - (f % DECADES.length)));
      }
    });
  });

  it.each([
    ["near 1e-10", (x) => 1e-10 * x],
    ["near 1e20", (x) => 1e20 * x],
    ["far from the origin", (x) => 1e6 + 1e-3 * x],
    ["on a line", (x, k) => (k % 2 === 0 ? x : 0)],
    ["with one far outlier", (x, k) => (k === 4 ? 1e12 : x)],
    ["in heaps", (x) => Math.round(2 * x)],
  ])("for points %s", (_, move) => {
    for (const kernel of [coulomb(), cauchy()]) {
      const input = inputOf(kernel, "square", 1200);
      expectFast({ ...input, sources: input.sources.map(move), derivatives: 2 }, 1e-11);
    }
  });
});

describe("known sums in the plane", () => {
  it("a unit charge gives −log(2)/(2π) at distance 2", () => {
    const input = { kernel: laplace(), dim: 2, sources: [0, 0], charges: [1], targets: [0, 2] };
    for (const method of ["direct", "fmm"]) {
      const { potential, gradient } = sum({ ...input, method, eps: 1e-12 });
      expect(potential[0]).toBeCloseTo(-0.1103178001, 10);
      expect(gradient[1]).toBeCloseTo(-1 / (4 * Math.PI), 12);
    }
  });

  const count = 4000;
  const roots = Float64Array.from({ length: 2 * count }, (_, k) =>
    (k % 2 === 0 ? Math.cos : Math.sin)((2 * Math.PI * (k >> 1)) / count),
  );

  it("a double layer of density 1 on a circle is −1 inside and 0 outside", () => {
    const targets = randomValues(1000, 1).map((x, k) => x + (k % 4 === 0 ? 2 : 0));
    const dipoles = roots.map((normal) => (normal * 2 * Math.PI) / count);
    const options = { kernel: laplace(), dim: 2, eps: 1e-12, method: "fmm", derivatives: 0 };
    const { potential } = sum({ ...options, sources: roots, dipoles, targets });
    expect(Math.max(...potential.map((u, i) => Math.abs(u + (i % 2))))).toBeLessThan(1e-12);
  });

  it("Σ 1/(z − y) over the other n-th roots of unity is (n − 1)/(2z)", () => {
    const charges = roots.map((_, k) => 1 - (k % 2));
    const { potential } = sum({ kernel: cauchy(), sources: roots, charges, eps: 1e-10, method: "fmm" });
    const errors = potential.map((f, k) => Math.abs((2 * f) / (count - 1) - (k % 2 ? -1 : 1) * roots[k]));
    expect(Math.max(...errors)).toBeLessThan(1e-10);
  });

  it.each([0, 1, 2, 8])("of %i points is the direct sum", (points) => {
    const input = { dim: 2, sources: randomValues(2 * points, 1), charges: randomValues(points, 2) };
    const exact = planeReference(input);
    for (const result of [directSum(input), sum({ ...input, method: "fmm", partitions: 4 })])
      expect(Math.max(0, ...planeErrors(result, exact))).toBeLessThan(1e-6);
  });
});

it.each([coulomb(), cauchy()])("a plan for $name takes many vectors, again and again", (kernel) => {
  const { charges, ...points } = inputOf(kernel, "plummer", 1200);
  const plan = planSum({ ...points, eps: 1e-9, method: "fmm" });
  const many = Array.from({ length: 10 }, (_, v) => ({
    charges: randomValues(charges.length, v),
    dipoles: randomValues(points.sources.length, 20 + v),
  }));
  const results = plan.apply({ charges: many.map((v) => v.charges), dipoles: many.map((v) => v.dipoles) });
  results.push(plan.apply({ charges }));
  [...many, { charges }].forEach((strengths, v) => {
    const exact = planeReference({ ...points, ...strengths }, 30);
    expect(Math.max(...planeErrors(results[v], exact))).toBeLessThan(1e-9);
  });
});

it("refuses a Cauchy sum in space, or with real charges", () => {
  const input = { kernel: cauchy(), sources: [0, 0, 1, 1, 2, 2], charges: [1, 2, 3] };
  expect(() => sum({ ...input, dim: 3 })).toThrow(/dim is 3; expected 2/);
  expect(() => sum(input)).toThrow(/length of charges is 3; expected 6/);
});
