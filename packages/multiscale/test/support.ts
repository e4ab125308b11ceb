import { seededRandom } from "@farfield/core/internal";
import { norm2 } from "@farfield/linalg/internal";
import { expect } from "vitest";

export const isFull = process.env.FARFIELD_TEST === "full";

export function errorOf(found, exact) {
  expect(found.length).toBe(exact.length);
  const reference = Float64Array.from(exact);
  return norm2(reference.map((value, i) => found[i] - value)) / norm2(reference);
}

/** Seeded numbers from `low` to `high`. */
export function uniform(count, seed, low = 0, high = 1) {
  const random = seededRandom(seed);
  return Float64Array.from({ length: count }, () => low + (high - low) * random());
}

export const distance = (a, b) => {
  expect(a.length).toBe(b.length);
  return Array.from(a).reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);
};

/** The classical Runge-Kutta method, as a reference: the end of x' = F(t, x), and its averages over equal cells. */
export function rungeKutta(F, initial, [start, end], steps, cells = 1) {
  const d = initial.length;
  const h = (end - start) / steps;
  const slope = (t, z) => [...F(t, z.slice(0, d)), ...z.slice(0, d)];
  const moved = (z, by, k) => z.map((value, i) => value + by * k[i]);
  const averages = [];
  let z = [...initial, ...Array(d).fill(0)];
  for (let n = 0; n < steps; n++) {
    const t = start + n * h;
    const k1 = slope(t, z);
    const k2 = slope(t + h / 2, moved(z, h / 2, k1));
    const k3 = slope(t + h / 2, moved(z, h / 2, k2));
    const k4 = slope(t + h, moved(z, h, k3));
    z = z.map((value, i) => value + (h / 6) * (k1[i] + 2 * k2[i] + 2 * k3[i] + k4[i]));
    if ((n + 1) % (steps / cells) !== 0) continue;
    averages.push(...z.slice(d).map((integral) => (integral * cells) / (end - start)));
    z.fill(0, d);
  }
  return { end: z.slice(0, d), averages };
}

/** The order of convergence between errors at a step and at half of it. */
export const orderOf = (errorAt, size) => Math.log2(errorAt(size) / errorAt(2 * size));

export function expectError(work, code, message) {
  expect(work).toThrow(expect.objectContaining({ code, message: expect.stringMatching(message) }));
}
