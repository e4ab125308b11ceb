import { FarfieldError } from "@farfield/core";
import { expect } from "vitest";
import { parametricCurve, polygon } from "../src/index.js";

export const full = process.env.FARFIELD_TEST === "full";

export const circle = (x = 0, y = 0, radius = 1) =>
  parametricCurve((t) => [x + radius * Math.cos(t), y + radius * Math.sin(t)]);
export const onEllipse = (t) => [2 * Math.cos(t), Math.sin(t)];
export const onStar = (t) => [Math.cos(t), Math.sin(t)].map((x) => x * (1 + 0.3 * Math.cos(5 * t)));
export const ellipse = parametricCurve(onEllipse);
export const starWithHoles = [circle(0.3, 0.1, 0.15), parametricCurve(onStar), circle(-0.3, -0.1, 0.2)];
export const lCorners = [0, 0, 2, 0, 2, 1, 1, 1, 1, 2, 0, 2];
export const lShape = polygon(lCorners);
export const square = polygon([-1, -1, 1, -1, 1, 1, -1, 1]);

/** Σ q log r for charges given as [x, y, q], with its gradient and its normal derivative. */
export function logarithms(...charges) {
  const total = (term) => (x, y) => charges.reduce((sum, [a, b, q]) => sum + q * term(x - a, y - b), 0);
  const [ux, uy] = [total((x, y) => x / (x * x + y * y)), total((x, y) => y / (x * x + y * y))];
  return {
    dirichlet: total((x, y) => Math.log(Math.hypot(x, y))),
    gradient: (x, y) => [ux(x, y), uy(x, y)],
    neumann: (x, y, nx, ny) => ux(x, y) * nx + uy(x, y) * ny,
  };
}

/** Points at these distances along the normals of some nodes, which is where a plain rule is at its worst. */
export function offNodes({ points, normals, weights }, distances, count = 23) {
  const chosen = Array.from({ length: count }, (_, k) => Math.floor(((k + 0.3) * weights.length) / count));
  return chosen.flatMap((i) =>
    distances.flatMap((d) => [0, 1].map((k) => points[2 * i + k] + d * normals[2 * i + k])),
  );
}

export const valuesOf = (f, points) =>
  Array.from({ length: points.length / 2 }, (_, i) => f(points[2 * i], points[2 * i + 1], i)).flat();

/** NaN if any value is. */
export function largestError(found, expected) {
  expect(found.length).toBe(expected.length);
  return expected.reduce((most, value, i) => Math.max(most, Math.abs(found[i] - value)), 0);
}

export function expectRefusal(attempt, message, code = "INVALID_ARGUMENT") {
  expect(attempt).toThrow(FarfieldError);
  expect(attempt).toThrow(expect.objectContaining({ code, message: expect.stringMatching(message) }));
}
