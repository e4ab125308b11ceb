import { seededRandom } from "@farfield/core/internal";
import { norm2 } from "@farfield/linalg/internal";
import { describe, expect, it } from "vitest";
import { localCosineBasis, oscillatoryOperator } from "../src/index.js";

const failure = (words) =>
  expect.objectContaining({ code: "INVALID_ARGUMENT", message: expect.stringContaining(words) });
const noise = (length) => Float64Array.from({ length }, seededRandom(length)).map((x) => x - 0.5);
const unit = (size, k) => new Float64Array(size).fill(1, k, k + 1);
const distance = (found, exact) => norm2(exact.map((value, i) => value - found[i]));

describe("a local cosine basis", () => {
  it.each([
    [1, undefined],
    [7, 1],
    [7, 7],
    [50, undefined],
    [64, 4],
    [150, [3, 131, 1, 15]],
  ])("of %s samples in the windows %j is orthonormal", (size, windows) => {
    const { forward, inverse } = localCosineBasis({ size, windows });
    const x = noise(size);
    const coefficients = forward(x);
    expect(distance(inverse(coefficients), x)).toBeLessThan(1e-14);
    coefficients.forEach((value, k) => {
      expect(inverse(unit(size, k)).reduce((sum, entry, j) => sum + entry * x[j], 0)).toBeCloseTo(value, 14);
    });
  });

  it.each([10, 11])("consists of bells times cosines, with %s samples to a window", (m) => {
    const size = 4 * m;
    const rise = (t) => Math.sin((Math.PI / 4) * (1 + Math.max(-1, Math.min(1, t))));
    const { inverse } = localCosineBasis({ size, windows: 4, bell: (t) => 3 * rise(t) });
    for (let index = 0; index < size; index++) {
      const k = index % m;
      const exact = new Float64Array(size);
      for (let j = -m; j < 2 * m; j++) {
        const bell = rise((j + 0.5) / 5) * rise((m - j - 0.5) / 5);
        exact[(size + index - k + j) % size] =
          bell * Math.sqrt(2 / m) * Math.cos((Math.PI * (k + 0.5) * (j + 0.5)) / m);
      }
      expect(distance(inverse(unit(size, index)), exact)).toBeLessThan(2e-14);
    }
  });

  it.each([
    [{ size: 0 }, "size"],
    [{ windows: 9 }, "windows is 9"],
    [{ windows: [4, 3] }, "the sum of windows"],
    [{ windows: [8, 0] }, "windows[1]"],
    [{ bell: "sine" }, "a function"],
    [{ bell: () => 0 }, "other than 0"],
    [{ bell: () => NaN }, "finite"],
  ])("refuses %o", (change, words) => {
    expect(() => localCosineBasis({ size: 8, ...change })).toThrow(failure(words));
  });
});

describe("an oscillatory operator", () => {
  const n = 401;
  const angles = Float64Array.from({ length: n }, (_, j) => (2 * Math.PI * j) / n);
  const points = [...angles].flatMap((t) => [1.5 * Math.cos(t), Math.sin(t)]);
  const arcs = angles.map((t) => ((2 * Math.PI) / n) * Math.hypot(1.5 * Math.sin(t), Math.cos(t)));
  const f = noise(2 * n);
  const wave = (r) => ({ re: Math.cos(60 * r), im: Math.sin(60 * r) });

  function directSum(kernel, weights) {
    const sums = new Float64Array(2 * n);
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++) {
        const { re, im } = kernel(
          Math.hypot(points[2 * i] - points[2 * j], points[2 * i + 1] - points[2 * j + 1]),
        );
        sums[2 * i] += weights[j] * (re * f[2 * j] - im * f[2 * j + 1]);
        sums[2 * i + 1] += weights[j] * (re * f[2 * j + 1] + im * f[2 * j]);
      }
    }
    return sums;
  }
  const exact = directSum(wave, arcs);

  it.each([
    [1e-2, 0.15],
    [1e-5, 0.5],
    [1e-12, 1.01],
  ])("meets eps %s against the direct sum, with under %s of the entries", (eps, share) => {
    const { apply, entryCount } = oscillatoryOperator({ points, wavenumber: 60, eps });
    expect(distance(apply(f), exact) / norm2(exact)).toBeLessThan(1.5 * eps);
    expect(entryCount).toBeLessThan(share * n * n);
  });

  it("takes a singular kernel, weights and windows of its caller's", () => {
    const kernel = (r) =>
      r === 0 ? { re: 9, im: 0 } : { re: wave(r).re / Math.sqrt(r), im: wave(r).im / Math.sqrt(r) };
    const weights = noise(n);
    const { apply, basis } = oscillatoryOperator({
      points,
      kernel,
      weights,
      windows: [100, 51, 250],
      eps: 1e-4,
    });
    const sums = directSum(kernel, weights);
    expect(distance(apply(f), sums) / norm2(sums)).toBeLessThan(1.5e-4);
    expect(basis.windows).toEqual([100, 51, 250]);
  });

  it.each([
    [{ points: [0, 0, 1, 1] }, "the number of points"],
    [{ wavenumber: undefined }, "wavenumber"],
    [{ kernel: wave }, "since kernel is given"],
    [{ wavenumber: undefined, kernel: (r) => ({ re: 1 / r, im: 0 }) }, "kernel(0)"],
    [{ wavenumber: undefined, kernel: (r) => r }, "{ re, im }"],
    [{ wavenumber: undefined, kernel: () => null }, "{ re, im }"],
    [{ weights: [1] }, "the length of weights"],
  ])("refuses %o", (change, words) => {
    expect(() => oscillatoryOperator({ points, wavenumber: 60, ...change })).toThrow(failure(words));
  });
});
