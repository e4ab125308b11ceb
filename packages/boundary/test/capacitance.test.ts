import { describe, expect, test } from "vitest";
import { PairIntegrals } from "../src/capacitance/pair-integrals.js";
import { capacitance, joinMeshes, refineMesh, repairMesh, sphereMesh } from "../src/index.js";
import { box, patch } from "./meshes.js";

const isFull = process.env.FARFIELD_TEST === "full";
const errorOf = (found, exact) => Math.abs(found / exact - 1);
const valueOf = (mesh, eps = 1e-4) => capacitance({ mesh, eps }).capacitance[0][0];
/** From meshes whose errors are in the ratio 4 to 1. */
const extrapolate = (coarse, fine) => fine + (fine - coarse) / 3;
const cylinder = (facets) =>
  patch(facets, 3, (u, v) => {
    const radius = v > 0 && v < 1 ? 1 : 0;
    return [radius * Math.cos(2 * Math.PI * u), radius * Math.sin(2 * Math.PI * u), v > 0.5 ? 4 : 0];
  });

test.each([1, 1e-3])(
  "the integrals over all pairs of a rectangle of width %s add up to its closed form",
  (w) => {
    const { mesh } = repairMesh(patch(3, 3, (u, v) => [u ** 2, w * v, 0]));
    const integrals = new PairIntegrals(mesh, 1e-10);
    let sum = 0;
    mesh.areas.forEach((a, t) => mesh.areas.forEach((b, u) => (sum += a * b * integrals.mean(t, u))));
    const cubes = w ** 3 - Math.expm1(1.5 * Math.log1p(w * w));
    expect(
      errorOf(sum, 2 * w * Math.asinh(w) + 2 * w * w * Math.asinh(1 / w) + (2 / 3) * cubes),
    ).toBeLessThan(1e-9);
  },
);

describe("capacitance", () => {
  test("of the unit cube rises to 0.6606781", () => {
    const values = [1, 2, 3, 4].map((times) => valueOf(refineMesh(box(), times)));
    expect(values).toEqual(values.toSorted());
    expect(values[3]).toBeLessThan(0.6606781);
    expect(errorOf(values[3], 0.6606781)).toBeLessThan(1e-3);
  });

  test("of two spheres is their series, and is symmetric", () => {
    // Spheres of radius 1 whose centres are 2 cosh β apart.
    const beta = Math.acosh(1.5);
    const series = (first) =>
      [...Array(30).keys()].reduce((sum, n) => sum + Math.sinh(beta) / Math.sinh((2 * n + first) * beta), 0);
    const [coarse, fine] = [2, 4].map((divisions) => {
      const mesh = joinMeshes([0, 3].map((x) => sphereMesh({ divisions, center: [x, 0, 0] })));
      return capacitance({ mesh, eps: 1e-4 }).capacitance;
    });
    expect(errorOf(extrapolate(coarse[0][0], fine[0][0]), series(1))).toBeLessThan(2e-3);
    expect(errorOf(extrapolate(coarse[0][1], fine[0][1]), -series(2))).toBeLessThan(5e-3);
    expect(errorOf(fine[0][1], fine[1][0])).toBeLessThan(1e-4);
  });

  test("of an open disc is 2/π, with the density 1/(π² √(1 − r²))", () => {
    const disc = patch(40, 8, (u, v) =>
      [Math.cos, Math.sin, () => 0].map((f) => (1 - v ** 2.5) * f(2 * Math.PI * u)),
    );
    const {
      capacitance: [[value]],
      densities,
      mesh,
    } = capacitance({ mesh: disc, eps: 1e-4 });
    expect(errorOf(value, 2 / Math.PI)).toBeLessThan(4e-3);
    const inner = [...mesh.areas.keys()].filter(
      (t) => Math.hypot(mesh.centroids[3 * t], mesh.centroids[3 * t + 1]) < 0.25,
    );
    expect(inner).toHaveLength(40);
    for (const t of inner) expect(errorOf(densities[0][t], 1 / Math.PI ** 2)).toBeLessThan(0.03);
  });

  test("of a conductor inside another shows the shielding", () => {
    const mesh = joinMeshes([0.5, 1].map((radius) => sphereMesh({ divisions: 3, radius })));
    const [[inner, mutual]] = capacitance({ mesh, eps: 1e-4 }).capacitance;
    expect(errorOf(inner, 1)).toBeLessThan(0.03);
    expect(errorOf(-mutual, inner)).toBeLessThan(1e-3);
  });

  const plates = joinMeshes([patch(3, 3, (u, v) => [u, v, 0]), patch(2, 2, (u, v) => [v, 1 - u, 0.02])]);
  test.each([
    ["slivers", cylinder(isFull ? 48 : 16)],
    ["a narrow gap", plates],
  ])("meets eps in few iterations, with %s", (_, mesh) => {
    const exact = valueOf(mesh, 1e-9);
    for (const eps of [1e-3, 1e-6]) {
      const found = capacitance({ mesh, eps });
      expect(errorOf(found.capacitance[0][0], exact)).toBeLessThan(eps);
      expect(found.iterations).toBeLessThan(12);
    }
  });

  test("is proportional to length, and does not depend on position", () => {
    const unit = valueOf(box(), 1e-8);
    expect(errorOf(valueOf(box([0, 0, 0], [1e-9, 1e-9, 1e-9]), 1e-8), 1e-9 * unit)).toBeLessThan(1e-8);
    expect(errorOf(valueOf(box([1e6, 0, 0], [1e6 + 1, 1, 1]), 1e-8), unit)).toBeLessThan(1e-8);
  });

  test.each([
    [{ eps: 1e-12 }, "UNREACHABLE_TOLERANCE"],
    [{ tolerance: 1e-3 }, "INVALID_ARGUMENT"],
    [{ maxIterations: 1 }, "NOT_CONVERGED"],
  ])("fails with %j", (options, code) => {
    expect(() => capacitance({ mesh: refineMesh(box()), ...options })).toThrow(
      expect.objectContaining({ code }),
    );
  });
});
