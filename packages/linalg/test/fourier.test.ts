import { seededRandom } from "@farfield/core/internal";
import { fft, ifft, nufft1, nufft2, nufft3 } from "@farfield/linalg";
import { describe, expect, it } from "vitest";

const random = seededRandom(11);
const uniform = (count, radius = 1, center = 0) =>
  Float64Array.from({ length: count }, () => center + radius * (2 * random() - 1));
/** Few enough bits that the direct sum's phases are exact. */
const coarse = (values) => values.map((x) => Math.round(x * 2 ** 16) / 2 ** 16);

/** Σ_j values_j exp(i phase(j, k)) for each k. */
function direct(values, count, phase) {
  const result = new Float64Array(2 * count);
  for (let k = 0; k < count; k++) {
    for (let j = 0; 2 * j < values.length; j++) {
      const angle = phase(j, k);
      result[2 * k] += values[2 * j] * Math.cos(angle) - values[2 * j + 1] * Math.sin(angle);
      result[2 * k + 1] += values[2 * j] * Math.sin(angle) + values[2 * j + 1] * Math.cos(angle);
    }
  }
  return result;
}

function error(found, exact) {
  expect(found).toHaveLength(exact.length);
  const norm = (values) => Math.sqrt(values.reduce((sum, value) => sum + value * value, 0));
  return norm(found.map((value, i) => value - exact[i])) / norm(exact);
}

const countOf = (shape) => shape.reduce((a, b) => a * b);
const indicesOf = (shape) =>
  Array.from({ length: countOf(shape) }, (_, flat) =>
    shape.map((n, axis) => Math.floor(flat / countOf([1, ...shape.slice(axis + 1)])) % n),
  );

describe("the FFT", () => {
  // Primes above 127 go by convolution, and single lines from 256 on are folded.
  const lengths = [1, 2, 3, 4, 5, 7, 8, 12, 49, 127, 128, 131, 210, 243, 256, 262, 381, 509].map((n) => [n]);
  const shapes = [
    ...lengths,
    [6, 10],
    [1, 7],
    [131, 3],
    [2, 137],
    [2, 260],
    [4, 5, 6],
    [2, 131, 2],
    [3, 1, 11],
  ];

  it.each(shapes.map((shape) => [shape]))("matches the direct transform for the shape %j", (shape) => {
    const values = uniform(2 * countOf(shape));
    const indices = indicesOf(shape);
    const turns = (j, k) =>
      shape.reduce((sum, n, axis) => sum + ((indices[j][axis] * indices[k][axis]) % n) / n, 0);
    const before = values.slice();
    const spectrum = fft(values, { shape });
    expect(
      error(
        spectrum,
        direct(values, indices.length, (j, k) => -2 * Math.PI * turns(j, k)),
      ),
    ).toBeLessThan(3e-15);
    expect(error(ifft(spectrum, { shape }), values)).toBeLessThan(2e-15);
    expect(values).toEqual(before);
  });

  it.each([65_536, 65_537, 90_090])("turns an impulse of length %d into a wave", (n) => {
    const impulse = new Float64Array(n).fill(1, 12_345, 12_346);
    const wave = direct([1, 0], n, (_, k) => (-2 * Math.PI * ((12_345 * k) % n)) / n);
    expect(error(fft(impulse, { real: true }), wave)).toBeLessThan(3e-15);
  });

  it.each([
    [131, 70],
    [70, 131],
    [5, 4100],
    [4100, 5],
  ])("turns an impulse in a table of %d × %d into a wave", (rows, columns) => {
    const impulse = new Float64Array(rows * columns).fill(1, 3 * columns + 4, 3 * columns + 5);
    const turns = (k) => ((3 * Math.floor(k / columns)) % rows) / rows + ((4 * k) % columns) / columns;
    const wave = direct([1, 0], impulse.length, (_, k) => -2 * Math.PI * turns(k));
    expect(error(fft(impulse, { shape: [rows, columns], real: true }), wave)).toBeLessThan(3e-15);
  });

  it("takes plain and empty arrays", () => {
    expect([...fft([1, 0, 2, 0])]).toEqual([3, 0, -1, 0]);
    expect(ifft([])).toHaveLength(0);
  });

  it.each([
    [() => fft([1, 2, 3]), "the length of values is 3"],
    [() => fft([1, 2, NaN, 4]), "values[2] is NaN"],
    [() => fft(new Float64Array(131).fill(Infinity, 130), { real: true }), "values[130] is Infinity"],
    [() => ifft(new Float64Array(132).fill(Infinity, 130)), "values[130] is Infinity"],
    [() => ifft(fft([3, 1], { real: true }), { real: true }), 'a key of options is "real"'],
    [() => fft([1, 2, 3, 4], { shape: [2, 2] }), "expected 8 for complex values"],
    [() => fft([1, 2], { shape: [1, 1, 1, 1] }), "axes in shape is 4"],
  ])("explains bad input (%#)", (call, message) => {
    expect(call).toThrow(message);
  });
});

describe("the nonuniform FFT", () => {
  const tolerances = Array.from({ length: 25 }, (_, i) => 10 ** (-1 - i / 2));
  const missed = (transform, exact) =>
    tolerances.map((eps) => [eps, error(transform(eps), exact) / eps]).filter(([, ratio]) => !(ratio < 1));

  describe.each([[[1]], [[64]], [[301]], [[16, 20]], [[25, 3]], [[3, 90]]])("of the modes %j", (modes) => {
    const dim = modes.length;
    const points = coarse(uniform(200 * dim, 20));
    const indices = indicesOf(modes);
    const dot = (j, k) =>
      modes.reduce((sum, m, axis) => sum + (indices[k][axis] - (m >> 1)) * points[dim * j + axis], 0);

    it.each([-1, 1])("meets eps in type 1, with the sign %d", (sign) => {
      const strengths = uniform(400, 1, modes[0] === 1 ? 1 : 0);
      const exact = direct(strengths, indices.length, (j, k) => sign * dot(j, k));
      expect(missed((eps) => nufft1({ points, strengths, modes, eps, sign }), exact)).toEqual([]);
    });

    it("meets eps in type 2, also for the highest mode alone", () => {
      for (const coefficients of [
        uniform(2 * indices.length),
        new Float64Array(2 * indices.length).fill(1, 0, 1),
      ]) {
        const exact = direct(coefficients, 200, (k, j) => dot(j, k));
        expect(missed((eps) => nufft2({ points, coefficients, modes, eps }), exact)).toEqual([]);
      }
    });
  });

  it.each([
    [3, 0, 50, 0],
    [2, 700, 30, -900],
    [0, 5, 9, 1],
    [4, 1, 0, 7],
  ])("meets eps in type 3, for points within %d of %d and frequencies within %d of %d", (...ranges) => {
    const points = coarse(uniform(150, ranges[0], ranges[1]));
    const frequencies = coarse(uniform(120, ranges[2], ranges[3]));
    const strengths = uniform(300);
    const exact = direct(strengths, 120, (j, k) => -frequencies[k] * points[j]);
    expect(missed((eps) => nufft3({ points, strengths, frequencies, eps }), exact)).toEqual([]);
  });

  it("keeps 1e-12 with 100,000 modes", () => {
    const points = coarse(uniform(3, Math.PI));
    const strengths = uniform(6);
    const exact = direct(strengths, 1e5, (j, k) => -(k - 5e4) * points[j]);
    expect(error(nufft1({ points, strengths, modes: 1e5, eps: 1e-12 }), exact)).toBeLessThan(1e-12);
  });

  it("gives zeros for no points", () => {
    expect(nufft1({ points: [], strengths: [], modes: 2 }).every((value) => value === 0)).toBe(true);
    expect([...nufft3({ points: [], strengths: [], frequencies: [1] })]).toEqual([0, 0]);
  });

  it.each([
    [() => nufft1({ points: [0, NaN], strengths: [1, 0, 1, 0], modes: 4 }), "points[1] is NaN"],
    [
      () => nufft1({ points: [0, 1], strengths: [1, 1], modes: 4 }),
      "the length of strengths is 2; expected 4",
    ],
    [() => nufft1({ points: [0], strengths: [1, 0], modes: 0 }), "modes is 0"],
    [() => nufft2({ points: [0], coefficients: [1, 0], eps: 1e-16 }), "expected at least 1e-13"],
    [() => nufft2({ points: [0, 0, 0], coefficients: [1, 0], modes: [1, 1] }), "2 coordinates"],
    [() => nufft3({ points: [0, 1e9], strengths: [1, 0, 1, 0], frequencies: [0, 1e9] }), "need a grid of"],
  ])("explains bad input (%#)", (call, message) => {
    expect(call).toThrow(message);
  });
});
