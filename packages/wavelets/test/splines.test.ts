import { describe, expect, it } from "vitest";
import { battleLemarie, bSpline, dualSpline } from "../src/index.js";

/** ∫ f(x) g(x - k) dx, by the trapezoidal rule, which is all but exact for smooth splines. */
function innerProducts(f, g, shifts, reach) {
  const STEPS = 16;
  const sample = (h) => Float64Array.from({ length: 2 * reach * STEPS }, (_, i) => h(i / STEPS - reach));
  const [a, b] = [sample(f), sample(g)];
  return shifts.map((k) => a.reduce((sum, value, i) => sum + value * (b[i - k * STEPS] ?? 0), 0) / STEPS);
}

describe("B-splines", () => {
  it("have their closed forms", () => {
    expect([-0.5, 0, 0.49999999999999994, 0.5].map(bSpline(0))).toEqual([1, 1, 1, 0]);
    expect([-1, -0.25, 0, 7].map(bSpline(1))).toEqual([0, 0.75, 1, 0]);
    expect([0, 0.5, -1, 1.5].map(bSpline(2))).toEqual([0.75, 0.5, 0.125, 0]);
    for (const x of [0, 0.3, 1]) expect(bSpline(3)(x)).toBeCloseTo(2 / 3 - x * x + x ** 3 / 2, 15);
    expect(bSpline(11)(-5.5) * 39916800 * 2 ** 11).toBeCloseTo(1, 14);
  });

  it.each([0, 1, 4, 7, 30, 63])("of degree %i sum to 1 and reproduce x", (degree) => {
    const beta = bSpline(degree);
    const knots = Array.from({ length: 81 }, (_, k) => k - 40);
    expect(knots.reduce((sum, k) => sum + beta(0.3 - k), 0)).toBeCloseTo(1, 14);
    if (degree > 0) expect(knots.reduce((sum, k) => sum + k * beta(0.3 - k), 0)).toBeCloseTo(0.3, 13);
  });

  it("refuse bad input", () => {
    expect(() => bSpline(1.5)).toThrow("degree is 1.5");
    expect(() => dualSpline(16)).toThrow("from 0 to 15");
    expect(() => bSpline(3)(NaN)).toThrow("x is NaN");
  });
});

describe("the Battle-Lemarié function and the dual", () => {
  const delta = [1, 0, 0, 0].map((value) => expect.closeTo(value, 10));

  it.each([7, 8, 11, 15])("of degree %i are orthonormal, and biorthogonal to the B-splines", (degree) => {
    const phi = battleLemarie(degree);
    expect(innerProducts(phi, phi, [0, 1, 2, 9], 150)).toEqual(delta);
    expect(innerProducts(dualSpline(degree), bSpline(degree), [0, 1, 2, 9], 30)).toEqual(delta);
  });

  it("have their closed forms at low degrees", () => {
    expect([0.2, 0.7].map(battleLemarie(0))).toEqual([1, 0]);
    for (const k of [0, 1, -2, 20, 100]) {
      expect(dualSpline(1)(k)).toBeCloseTo(Math.sqrt(3) * (Math.sqrt(3) - 2) ** Math.abs(k), 14);
    }
  });

  it("give Cramer's moments for the cubic: the autocorrelation of the dual has Q₂ = -2/3", () => {
    const gamma = dualSpline(3);
    const [second] = innerProducts(
      (x) => x * x * gamma(x),
      () => 1,
      [0],
      60,
    );
    expect(2 * second).toBeCloseTo(-2 / 3, 8);
  });
});
