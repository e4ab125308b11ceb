import { describe, expect, it } from "vitest";
import { evaluate, expand, translate } from "../src/index.js";

const errorOf = (found, exact) => Math.hypot(...exact.map((x, k) => x - found[k])) / Math.hypot(...exact);

describe.each([
  { dim: 2, largest: 32, kernel: (r) => -Math.log(r), slope: (r) => -1 / r },
  { dim: 3, largest: 16, kernel: (r) => 1 / r, slope: (r) => -1 / r ** 2 },
])("translation by FFT in $dim dimensions", ({ dim, largest, kernel, slope }) => {
  const point = (...coordinates) => coordinates.slice(0, dim);
  const origin = point(0, 0, 0);
  const corners = (center, side) =>
    Array.from({ length: 2 ** dim }, (_, k) => center.map((c, axis) => c + side * (((k >> axis) & 1) - 0.5)));
  const charges = corners(origin, 1).map((_, k) => (k === 1 ? 1 : 0.1));
  const child = point(0.25, -0.25, 0.25);

  // Sources and targets lie in the corners of their boxes, where the terms of high degree count most.
  it.each([
    ["multipole", "multipole", point(0.5, -0.5, 0.5), origin, corners(point(4.5, -0.5, 0.5), 2)],
    ["multipole", "multipole", origin, origin, corners(point(2, 0, 0), 1)],
    ...[point(2, 0, 0), point(-1, 2, 0), point(3, -3, 3), [0, 0, -2].slice(-dim)].map((center) => [
      "multipole",
      "local",
      center,
      origin,
      corners(center, 1),
    ]),
    ["local", "local", child, point(2, 0, 0), corners(child, 0.5)],
    ["local", "local", origin, point(0, -2, 1), corners(origin, 1)],
  ])("from a %s to a %s at %j keeps nine digits of the dense one", (from, kind, center, home, targets) => {
    for (const order of [0, 1, 2, 5, 8, largest - 1, largest]) {
      const start = expand({ kind: from, sources: corners(home, 1).flat(), charges, center: origin, order });
      const [fast, dense] = ["fft", "dense"].map((method) => translate(start, { center, kind, method }));
      const [found, exact] = [fast, dense].map((moved) => evaluate(moved, targets.flat()).potential);
      expect(errorOf(found, exact), `order ${order}`).toBeLessThan(order <= 8 ? 1e-12 : 1e-9);
    }
  });

  it.each([
    ["fft", 1],
    ["fft", 1e-6],
    ["dense", 1e3],
  ])("gives the direct sum after all three by %s, at the scale %d", (method, size) => {
    const at = (...coordinates) => point(...coordinates).map((x) => x * size);
    const [sources, target] = [corners(at(0.1, 0.2, 0), 0.5 * size), at(3.1, -4.2, 1.9)];
    let expansion = expand({
      kind: "multipole",
      sources: sources.flat(),
      charges,
      center: at(0, 0.1, 0),
      order: largest,
    });
    expansion = translate(expansion, { center: at(0.3, 0, 0.2), method });
    expansion = translate(expansion, { center: at(2.8, -4, 2.3), kind: "local", method });
    const { potential, gradient } = evaluate(translate(expansion, { center: at(3, -4, 2), method }), target);

    const exact = new Array(1 + dim).fill(0);
    sources.forEach((source, j) => {
      const d = target.map((x, axis) => x - source[axis]);
      const r = Math.hypot(...d);
      exact[0] += charges[j] * kernel(r);
      d.forEach((along, axis) => (exact[1 + axis] += (charges[j] * slope(r) * along) / r));
    });
    expect(errorOf(potential, exact.slice(0, 1))).toBeLessThan(1e-10);
    expect(errorOf(gradient, exact.slice(1))).toBeLessThan(1e-9);
  });

  it("refuses a higher order, and a centre of another dimension", () => {
    const high = expand({
      kind: "multipole",
      sources: child,
      charges: [1],
      center: origin,
      order: largest + 1,
    });
    expect(() => translate(high, { center: child, method: "fft" })).toThrow(`expected at most ${largest}`);
    expect(() => translate(high, { center: new Array(5 - dim).fill(1) })).toThrow(/length of center/);
  });
});
