import { correctedTrapezoid, gaussJacobi, integrate, kapurRokhlinWeights } from "@farfield/quadrature";
import { describe, expect, it } from "vitest";
import { apply, fails, range } from "./support.js";

const { abs, cos, exp, log, log2, PI, sin } = Math;
const phi = (x) => cos(5 * x + 1);
const factor = (singularity) => (x) => (singularity === "log" ? log(abs(x)) : abs(x) ** singularity);

/** The order seen when the step is halved. */
const orderOf = (errorAt, steps) => log2(abs(errorAt(steps + 1) / errorAt(2 * steps + 1)));

describe("correctedTrapezoid", () => {
  it.each([2, 3, 5, 6])("has order %i on a smooth function", (order) => {
    const errorAt = (n) => correctedTrapezoid(phi, 1, 3, { n, order }) - (sin(16) - sin(6)) / 5;
    expect(orderOf(errorAt, 40)).toBeGreaterThan(order);
  });

  describe.each(["log", -0.9, -0.5, 1 / 3, 1, 1.5])("with the singularity %s", (singularity) => {
    const s = factor(singularity);
    it.each([
      ["end", 0, 1],
      ["end", -1, 0],
      ["interior", -1, 0.5],
      ["product", -1, 0.5],
    ])("has the order asked for the kind %s on [%d, %d]", (kind, a, b) => {
      const f = (x) => phi(x) * s(x) + (kind === "product" ? 0 : exp(x));
      const exact = integrate(f, a, b, { eps: 1e-14 }).value;
      // The singular point is moved to 2, so that nothing rests on its being 0.
      const moved = (x) => (kind === "product" ? phi : f)(x - 2);
      const errorAt = (order) => (n) =>
        correctedTrapezoid(moved, a + 2, b + 2, { n, kind, order, singularity, at: 2, endOrder: 15 }) - exact;
      // The ends are corrected further, so that only the singularity's error is seen.
      for (const order of [2, 4]) expect(orderOf(errorAt(order), 96)).toBeGreaterThan(order - 0.2);
      expect(abs(errorAt(10)(193))).toBeLessThan(1e-10);
    });
  });

  it("integrates any smooth function under Chebyshev's weight, on odd and even grids", () => {
    const exact = apply(gaussJacobi(30, -0.5, -0.5, { interval: [1, 4] }), phi);
    const errorAt = (order) => (n) => correctedTrapezoid(phi, 1, 4, { n, kind: "chebyshev", order }) - exact;
    for (const order of [2, 6]) expect(orderOf(errorAt(order), 100)).toBeGreaterThan(order);
    for (const n of [100, 101]) expect(abs(errorAt(16)(n))).toBeLessThan(1e-14);
  });

  it("samples only the grid", () => {
    const data = range(31).map((j) => (j - 5) ** 3);
    expect(correctedTrapezoid((j) => data[j + 5], 0, 20, { n: 21 })).toBeCloseTo(20 ** 4 / 4, 9);
  });

  it.each([
    [{ n: 1 }, "n is 1"],
    [{ n: 11, kind: "corner" }, "kind is"],
    [{ n: 11, singularity: "log" }, 'none for the kind "smooth"'],
    [{ n: 11, order: 44 }, "order is 44"],
    [{ n: 41, kind: "end", at: 0.5 }, '0 or 1 for the kind "end"'],
    [{ n: 41, kind: "end", singularity: -1 }, "singularity is -1"],
    [{ n: 41, kind: "interior" }, "at is undefined"],
    [{ n: 41, kind: "interior", at: 0 }, "other than the ends"],
    [{ n: 41, kind: "product", at: 0.51 }, "a grid point, such as 0.5"],
    [{ n: 11, kind: "interior", at: 0.5 }, "more than 5 steps"],
    [{ n: 5, kind: "chebyshev" }, "n is 5"],
  ])("refuses %j", (options, text) => {
    expect(() => correctedTrapezoid(phi, 0, 1, options)).toThrow(fails("INVALID_ARGUMENT", text));
  });

  it("names the point outside the interval where the integrand is NaN", () => {
    const call = () => correctedTrapezoid(log, 0, 1, { n: 11, kind: "end", order: 2 });
    expect(call).toThrow(fails("INVALID_ARGUMENT", "f(-0.2) is NaN"));
  });
});

describe("kapurRokhlinWeights", () => {
  it("has the paper's values", () => {
    expect([...kapurRokhlinWeights("smooth", 3).weights]).toEqual([-1 / 24, 1 / 2, 1 / 24]);
    const { offsets, weights } = kapurRokhlinWeights("interior", 2);
    expect([...offsets]).toEqual([-2, -1, 1, 2]);
    expect([...weights.subarray(2)]).toEqual(
      [1.825748064736159, -1.325748064736159].map((mu) => expect.closeTo(mu, 14)),
    );
  });

  it("corrects a periodic sum with a logarithmic kernel", () => {
    const n = 128;
    const h = (2 * PI) / n;
    const f = (t) => cos(3 * t) * log(abs(2 * sin(t / 2)));
    const punctured = range(n - 1).reduce((sum, j) => sum + f((j + 1) * h), 0);
    const corrected = ({ offsets, weights }, g) =>
      h * weights.reduce((sum, w, i) => sum + w * g(offsets[i] * h), punctured);
    expect(corrected(kapurRokhlinWeights("interior", 10), f)).toBeCloseTo(-PI / 3, 8);
    // The kernel is log |t| plus a smooth part that vanishes at 0.
    expect(corrected(kapurRokhlinWeights("product", 21, { spacing: h }), (t) => cos(3 * t))).toBeCloseTo(
      -PI / 3,
      13,
    );
  });

  it("reaches each kind's highest order", () => {
    for (const [kind, order] of [
      ["end", 20],
      ["interior", 20],
      ["product", 43],
    ]) {
      const f = (x) => (kind === "product" ? 1 + x : (1 + x) * log(abs(x)));
      const value = correctedTrapezoid(f, kind === "end" ? 0 : -1, 1, { n: 101, kind, order, at: 0 });
      expect(value).toBeCloseTo(kind === "end" ? -1.25 : -2, kind === "product" ? 14 : 9);
    }
  });
});
