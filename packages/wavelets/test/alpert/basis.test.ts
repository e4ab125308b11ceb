import { describe, expect, it } from "vitest";
import { alpertBasis } from "../../src/index.js";
import { errorOf, evenPoints, randomVector, relativeError, vector } from "./support.js";

const layouts = {
  even: (n) => vector(n, (i) => i / n),
  "random and unsorted": (n) => randomVector(n),
  "graded over 30 decades": (n) => vector(n, (i) => 10 ** ((-30 * i) / n)),
  "two tight clusters": (n) => vector(n, (i) => (i % 3 === 0 ? 1 : 0) + 1e-13 * i),
};

describe("Alpert's basis", () => {
  it.each(Object.keys(layouts))(
    "is orthogonal with k vanishing moments on any number of points: %s",
    (name) => {
      for (const n of [1, 2, 3, 7, 8, 9, 16, 17, 33, 100, 257]) {
        for (const moments of [1, 2, 4, 7, 16]) {
          const x = layouts[name](n);
          const weights = n % 2 === 0 ? undefined : x.map((t) => 1 + 0.9 * Math.sin(1000 * t));
          const basis = alpertBasis(x, { moments, weights });
          const v = randomVector(n, 2);
          expect(Math.hypot(...basis.forward(v)) / Math.hypot(...v)).toBeCloseTo(1, 13);
          expect(relativeError(basis.inverse(basis.forward(v)), v)).toBeLessThan(1e-14);
          const polynomial = x.map((t, i) => Math.sqrt(weights?.[i] ?? 1) * (0.7 - t) ** (basis.moments - 1));
          const details = basis.forward(polynomial).subarray(0, n - basis.moments);
          expect(Math.hypot(...details)).toBeLessThan(1e-13 * Math.hypot(...polynomial));
        }
      }
    },
  );

  it("is Haar's for one moment, from fine to coarse", () => {
    const coefficients = alpertBasis([0, 1, 2, 3], { moments: 1 }).forward([1, 2, 4, 8]);
    expect(relativeError(coefficients, [Math.SQRT1_2, 4 * Math.SQRT1_2, 4.5, 7.5])).toBeLessThan(1e-15);
  });

  it("gives the wavelets of each cell k, k + 1, … 2k - 1 vanishing moments", () => {
    const x = randomVector(48).sort();
    const basis = alpertBasis(x, { moments: 3 });
    for (const extra of [0, 1, 2]) {
      const details = basis.forward(x.map((t) => t ** (3 + extra))).subarray(0, 45);
      details.forEach((value, i) => {
        if (i % 3 > extra) expect(Math.abs(value)).toBeLessThan(1e-15);
        if (i % 3 === extra) expect(value).toBeGreaterThan(1e-12);
      });
    }
  });

  it("needs O(log n) coefficients for the logarithm", () => {
    const counts = [512, 4096].map((n) => {
      const x = vector(n, (i) => (i + 1) / n);
      const coefficients = alpertBasis(x).forward(x.map(Math.log));
      return coefficients.filter((value) => Math.abs(value) > 1e-5).length;
    });
    expect(counts[0]).toBeLessThan(70);
    expect(counts[1] - counts[0]).toBeLessThanOrEqual(3 * 10);
  });

  it("does not depend on the place or the scale of the points", () => {
    const v = randomVector(64);
    const plain = alpertBasis(vector(64, (i) => i)).forward(v);
    for (const place of [(i) => 2 ** 40 + i, (i) => i * 2 ** -1000, (i) => (i - 32) * 2 ** 1018]) {
      expect(relativeError(alpertBasis(vector(64, place)).forward(v), plain)).toBeLessThan(1e-11);
    }
  });

  it.each([
    [() => alpertBasis([0, 2, 1, 2]), /points\[3\] is 2; expected distinct points, but points\[1\]/],
    [() => alpertBasis([0, NaN]), /points\[1\] is NaN/],
    [() => alpertBasis([]), /the length of points is 0/],
    [() => alpertBasis([0, 1], { moments: 0 }), /moments is 0/],
    [() => alpertBasis([0, 1], { weights: [1, 0] }), /weights\[1\] is 0; expected a positive/],
    [() => alpertBasis([0, 1], { weights: [1] }), /the length of weights is 1; expected 2/],
    [() => alpertBasis([0, 1], { weight: [1, 1] }), /a key of options is "weight"/],
    [() => alpertBasis(evenPoints(6)).forward([1, 2, 3, NaN, 4, 5]), /samples\[3\] is NaN/],
    [() => alpertBasis(evenPoints(6)).inverse([1]), /the length of coefficients is 1; expected 6/],
  ])("refuses bad input %#", (action, message) => expect(errorOf(action)).toMatch(message));
});
