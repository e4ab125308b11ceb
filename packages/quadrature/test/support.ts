import { expect } from "vitest";

export const range = (count) => Array.from({ length: count }, (_, k) => k);
export const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));
export const fails = (code, text) =>
  expect.objectContaining({ code, message: expect.stringContaining(text) });

/** Σ w f, compensated so that the sum's own rounding does not count against a long rule. */
export function apply({ nodes, weights }, f) {
  const dim = nodes.length / weights.length;
  let [sum, lost] = [0, 0];
  weights.forEach((w, i) => {
    const term = w * f(...nodes.subarray(dim * i, dim * (i + 1))) - lost;
    lost = sum + term - sum - term;
    sum += term;
  });
  return sum;
}

/** The error of one moment, relative to Σ |w f|. */
export function momentError(rule, f, exact) {
  const error = Math.abs(apply(rule, f) - exact);
  return error && error / apply(rule, (...x) => Math.abs(f(...x)));
}

export function expectMoments(rule, cases, tolerance = 1e-14) {
  expect(Math.max(...cases.map(([f, exact]) => momentError(rule, f, exact)))).toBeLessThan(tolerance);
  expect(rule.weights.every((w) => w > 0)).toBe(true);
}

export function expectAscending({ nodes }) {
  expect(nodes.every((x, i) => i === 0 || x > nodes[i - 1])).toBe(true);
}

export function relativeGap(one, other) {
  expect(one).toHaveLength(other.length);
  return Math.max(...one.map((x, i) => (x === other[i] ? 0 : Math.abs(x / other[i] - 1))));
}
