import { seededRandom } from "@farfield/core/internal";
import { describe, expect, it } from "vitest";
import { planeWaveRules } from "../../packages/expansions/src/laplace/plane-wave-table.js";
import { besselJ0J1 } from "../src/plane-wave-rules/bessel.js";
import { ladder } from "../src/plane-wave-rules/ladder.js";

/** The error as the table defines it, summed wave by wave with no use of symmetry. */
function errorAt({ nodes, weights, angles }, x, y, z) {
  const r = Math.hypot(x, y, z);
  const real = [0, 0, 0, 0];
  let imaginary = 0;
  for (let k = nodes.length - 1; k >= 0; k--) {
    const amplitude = (weights[k] * Math.exp(-nodes[k] * z)) / angles[k];
    for (let j = 0; j < angles[k]; j++) {
      const alpha = (2 * Math.PI * (j + 0.5)) / angles[k];
      const kx = nodes[k] * Math.cos(alpha);
      const ky = nodes[k] * Math.sin(alpha);
      const cos = amplitude * Math.cos(kx * x + ky * y);
      const sin = amplitude * Math.sin(kx * x + ky * y);
      imaginary += sin;
      real[0] += cos;
      real[1] -= kx * sin;
      real[2] -= ky * sin;
      real[3] -= nodes[k] * cos;
    }
  }
  const potential = r * Math.hypot(real[0] - 1 / r, imaginary);
  const gradient = (r * r * Math.hypot(real[1] + x / r ** 3, real[2] + y / r ** 3, real[3] + z / r ** 3)) / 4;
  const corner = Math.abs(x) > 3.5 && Math.abs(y) > 3.5 ? 1 / 5 : 1;
  return Math.max(potential, gradient) * Math.min(1, 0.2 + 1.6 * (z - 1)) * corner;
}

describe("the stored plane-wave rules", () => {
  it.each(planeWaveRules)("has the error $error that it states", (rule) => {
    const random = seededRandom(rule.nodes.length);
    const across = () => 4 * Math.cos(Math.PI * random());
    const count = process.env.FARFIELD_TEST === "full" ? 3000 : 400;
    const errors = Array.from({ length: count }, () =>
      errorAt(rule, across(), across(), 1 + 3 * random() ** 4),
    );
    // The stated error is a maximum on a grid, so a point between its lines may pass it slightly.
    expect(Math.max(...errors)).toBeLessThan(1.05 * rule.error);
    expect(Math.max(...errors)).toBeGreaterThan(rule.error / 3);
  });

  it("has ascending nodes, positive weights and even numbers of angles", () => {
    for (const { nodes, weights, angles } of planeWaveRules) {
      expect(nodes).toEqual(nodes.toSorted((a, b) => a - b));
      expect(weights.filter((weight) => weight > 0)).toHaveLength(nodes.length);
      expect(angles.filter((count) => count >= 2 && count % 2 === 0)).toHaveLength(nodes.length);
    }
  });

  it("descends from 2e-2 to 1e-13 in small steps", () => {
    const errors = planeWaveRules.map((rule) => rule.error);
    expect(errors[0]).toBeGreaterThan(2e-2);
    expect(errors.at(-1)).toBeLessThan(1e-13);
    errors.slice(1).forEach((error, i) => {
      expect(errors[i] / error).toBeGreaterThan(1.5);
      expect(errors[i] / error).toBeLessThan(3);
    });
  });
});

describe("the generator", () => {
  it("makes the first rules of the table again", () => {
    const rules = [...ladder(3e-3)];
    expect(rules).toHaveLength(4);
    rules.forEach((rule, i) => {
      const stored = planeWaveRules[i];
      expect(rule.angles).toEqual(stored.angles);
      expect(rule.nodes).toEqual(stored.nodes.map((node) => expect.closeTo(node, 4)));
      expect(rule.weights).toEqual(stored.weights.map((weight) => expect.closeTo(weight, 4)));
    });
  });

  it.each([1e-4, 0.7, 13, 180])("has J0 and J1 of %d as Bessel's integrals give them", (x) => {
    const angles = Array.from({ length: 400 }, (_, j) => (Math.PI * (j + 0.5)) / 400);
    const integral = (n) => angles.reduce((sum, t) => sum + Math.cos(n * t - x * Math.sin(t)), 0) / 400;
    expect(besselJ0J1(x)).toEqual([expect.closeTo(integral(0), 14), expect.closeTo(integral(1), 14)]);
  });
});
