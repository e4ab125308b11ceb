import { seededRandom } from "@farfield/core/internal";
import { integrate } from "@farfield/quadrature";
import { describe, expect, it } from "vitest";
import { factorial, fails } from "./support.js";

const { abs, atan, cos, exp, log, PI, sin, sqrt } = Math;

function expectIntegral(f, a, b, exact, options = {}) {
  const { value, error } = integrate(f, a, b, options);
  expect(abs(value - exact), "the true error, against the estimate").toBeLessThanOrEqual(error);
  expect(error).toBeLessThanOrEqual((options.eps ?? 1e-10) * abs(value));
}

describe("integrate", () => {
  it.each([
    [(x) => exp(x), 0, 1, Math.E - 1],
    [(x) => exp(x), 1, 0, 1 - Math.E],
    [(x) => sin(1000 * x), 0, 1, (1 - cos(1000)) / 1000],
    [(x) => log(x), 0, 1, -1],
    [(x) => x ** -0.99, 0, 1, 100],
    [(x) => 1 / sqrt(abs(x)), -1, 4, 6],
    [(x) => 1 / sqrt(1 - x * x), -1, 1, PI],
    [(x) => x * (1 - x) ** -0.9, 0, 1, 10 - 1 / 1.1],
    [(x) => log(1 - x) / sqrt(1 - x), 0, 1, -4],
    [(x) => 1 / sqrt(x + 1e-10), 0, 1, 2 * sqrt(1 + 1e-10) - 2e-5],
    [(x) => 1 / sqrt(1 - x) + exp((x - 1) * 1e4), 0, 1, 2.0001],
    [(x) => Number(x < 0.2501), 0, 1, 0.2501],
    [(x) => exp(-x), 0, 1e6, 1],
    [(x) => exp(-x * x), -Infinity, Infinity, sqrt(PI)],
    [(x) => exp(-((x - 100) ** 2)), -Infinity, Infinity, sqrt(PI)],
    [(x) => 1 / (1 + x * x), -Infinity, -2, PI / 2 - atan(2)],
    [(x) => exp(1 - x) / sqrt(x - 1), 1, Infinity, sqrt(PI)],
    [(x) => x * x * exp(-x / 5e-11), 0, Infinity, 2 * 5e-11 ** 3],
    [(x) => x ** -1.01, 1, Infinity, 100],
    [(x) => x ** 20 * exp(-x), 0, Infinity, factorial(20)],
  ])("bounds its error for %s from %d to %d", (f, a, b, exact) => {
    for (const eps of [1e-3, 1e-10]) expectIntegral(f, a, b, exact, { eps });
  });

  it("bounds its error for peaks, kinks, jumps and logarithms at random places", () => {
    const random = seededRandom(7);
    for (let trial = 0; trial < (process.env.FARFIELD_TEST === "full" ? 1000 : 60); trial++) {
      const [c, width, eps] = [random(), 10 ** (-5 * random()), 10 ** (-4 - 6 * random())];
      const d = 1 - c;
      expectIntegral((x) => width / ((x - c) ** 2 + width ** 2), 0, 1, atan(c / width) + atan(d / width), {
        eps,
      });
      expectIntegral((x) => log(abs(x - c)), 0, 1, c * log(c) + d * log(d) - 1, { eps });
      // Nothing can see a feature between a limit and the first node.
      if (Math.min(c, d) < 0.002) continue;
      expectIntegral((x) => abs(x - c), 0, 1, (c * c + d * d) / 2, { eps });
      expectIntegral((x) => (x < c ? 1 : 2), 0, 1, c + 2 * d, { eps });
    }
  });

  it("finds both halves of a peak at 0, however narrow", () => {
    for (const width of [1e-2, 4.398e-4, 5.903e-5, 1e-6, 5.08e-7, 1e-7, 1e-8, 1e-13, 1e-24]) {
      for (const eps of [1e-3, 1e-10]) {
        expectIntegral((x) => exp(-((x / width) ** 2)), -1, 7, width * sqrt(PI), { eps });
        expectIntegral((x) => x * x * exp(-abs(x) / width), -1, 7, 4 * width ** 3, { eps });
      }
    }
  });

  it("takes singular points as breaks, in any order", () => {
    const f = (x) => 1 / sqrt(abs(x - 0.3)) + log(abs(x - 1));
    expectIntegral(f, 0, 2, 2 * sqrt(0.3) + 2 * sqrt(1.7) - 2, { breaks: [1, 0.3, 1, 2] });
  });

  it("reaches 1e-14, and counts its calls", () => {
    let calls = 0;
    const { value, evaluations } = integrate((x) => (calls++, log(x)), 0, 1, { eps: 1e-14 });
    expect(abs(value + 1)).toBeLessThan(1e-14);
    expect(evaluations).toBe(calls);
    expect(integrate(log, 0, 1, { absolute: 1e-3 }).evaluations).toBeLessThan(calls / 3);
  });

  it("calls an eps beyond double precision unreachable", () => {
    expect(() => integrate(sin, 0, 1, { eps: 1e-16 })).toThrow(
      fails("UNREACHABLE_TOLERANCE", "at least 1e-14"),
    );
  });

  it("accepts integrals of 0", () => {
    const { value, error } = integrate(sin, 0, 2 * PI);
    expect(abs(value)).toBeLessThanOrEqual(error);
    expect(error).toBeLessThan(1e-14);
    expect(integrate(sin, 0, 2000 * PI).value).toBeCloseTo(0, 9);
    expect(integrate(() => 0, 0, Infinity)).toMatchObject({ value: 0, error: 0 });
    expect(integrate(log, 0, 0)).toEqual({ value: 0, error: 0, evaluations: 0 });
  });

  it.each([
    [(x) => 1 / x, 0, 1, "near x = 0"],
    [(x) => 1 / x, -1, 1, "near x = 0"],
    [(x) => 1 / x, 1, Infinity, "near x = Infinity"],
    [(x) => (1 - x) ** -1.5, 0, 1, "near x = 1"],
    [(x) => sin(x), 0, Infinity, "does not converge"],
    [(x) => x, -Infinity, Infinity, "does not converge"],
    [(x) => exp(x), 0, Infinity, "is Infinity"],
    [(x) => 1 / (x - 0.3) ** 2, 0, 1, "break"],
  ])("says that %s from %d to %d diverges", (f, a, b, text) => {
    for (const eps of [1e-2, 1e-10])
      expect(() => integrate(f, a, b, { eps })).toThrow(fails("NOT_CONVERGED", text));
  });

  it("says when the rounding of x stands in the way", () => {
    const f = (x) => exp(x - 1e9);
    expect(() => integrate(f, 1e9, 1e9 + 1)).toThrow(fails("UNREACHABLE_TOLERANCE", "rounding of x"));
    expectIntegral(f, 1e9, 1e9 + 1, Math.E - 1, { eps: 1e-6 });
  });

  it("gives up on noise within its budget", () => {
    const random = seededRandom(1);
    let calls = 0;
    const call = () => integrate(() => (calls++, random()), 0, 1, { maxEvaluations: 3000 });
    expect(call).toThrow(fails("NOT_CONVERGED", "maxEvaluations"));
    expect(calls).toBeLessThan(3050);
  });

  it.each([
    [() => integrate(sqrt, -1, 1), "f(-0.5) is NaN"],
    [() => integrate(() => {}, 0, 1), "is undefined; expected a number"],
    [() => integrate("x", 0, 1), "expected a function"],
    [() => integrate(sin, NaN, 1), "a is NaN"],
    [() => integrate(sin, 0, 1, { eps: 0 }), "eps is 0"],
    [() => integrate(sin, 0, 1, { breaks: [2] }), "breaks[0] is 2"],
    [() => integrate(sin, 0, 1, { tol: 1 }), '"tol"'],
  ])("refuses %s", (call, text) => {
    expect(call).toThrow(fails("INVALID_ARGUMENT", text));
  });
});
