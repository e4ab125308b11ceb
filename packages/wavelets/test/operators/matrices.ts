import { expect } from "vitest";
import { distance } from "../signals.js";

export const tabulate = (length, at) => new Float64Array(length).map((_, i) => at(i));

/** A square matrix, row by row. */
export const matrixOf = (size, entry) => tabulate(size * size, (p) => entry(Math.floor(p / size), p % size));

export const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

export function expectClose(found, exact, tolerance) {
  expect(distance(found, exact) / largest(exact)).toBeLessThanOrEqual(tolerance);
}

/** Options for one period of length 2π, and a function's samples on it. */
export function circle(wavelet, size) {
  const spacing = (2 * Math.PI) / size;
  return { grid: { wavelet, size, spacing }, sample: (f) => tabulate(size, (i) => f(i * spacing)) };
}
