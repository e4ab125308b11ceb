import { sparseFromRows } from "@farfield/linalg";
import { layeredMedium, reduceLinearOde } from "@farfield/multiscale";
import { describe, expect, it } from "vitest";
import { distance, expectError, isFull, orderOf, rungeKutta } from "./support.js";

const { sin, cos, exp, PI } = Math;

describe("reduceLinearOde", () => {
  const A = (t) => [
    [-0.2, 1 + 0.5 * sin(40 * t)],
    [-4 + 3 * cos(31 * t), 0.1 * t],
  ];
  const p = (t) => [cos(50 * t), 1];
  const interval = [0.5, 2];
  const slope = (t, x) => A(t).map((row, i) => row[0] * x[0] + row[1] * x[1] + p(t)[i]);
  const exact = rungeKutta(slope, [1, -0.5], interval, 12_288, 48);
  const coarse = rungeKutta(slope, [1, -0.5], interval, 12_288, 3);

  it("is of second order in the fine step", () => {
    const solve = (size) =>
      reduceLinearOde({ A, p, interval, cells: 3, levels: Math.log2(size) }).solve([1, -0.5]);
    expect(orderOf((size) => distance(solve(size).averages, coarse.averages), 256)).toBeCloseTo(2, 1);
    expect(orderOf((size) => distance(solve(size).end, coarse.end), 256)).toBeCloseTo(2, 1);
  });

  it.each([1e-3, 1e-6, 1e-10])("meets eps = %s, also in the reconstruction and the transfer", (eps) => {
    const reduced = reduceLinearOde({ A, p, interval, cells: 3, eps });
    const { averages } = reduced.solve([1, -0.5]);
    expect(distance(averages, coarse.averages)).toBeLessThan(eps);
    expect(distance(reduced.reconstruct(averages, 4), exact.averages)).toBeLessThan(eps);
    const { matrix, offset } = reduced.transfer();
    const end = offset.map((value, i) => value + matrix.values[2 * i] - 0.5 * matrix.values[2 * i + 1]);
    expect(distance(end, coarse.end)).toBeLessThan(eps);
  });

  it("reconstructs the fine scheme's own solution", () => {
    const reduced = reduceLinearOde({ A, p, interval, levels: 6 });
    const fine = reduceLinearOde({ A, p, interval, cells: 64, levels: 0 }).solve([1, 0]);
    expect(distance(reduced.reconstruct(reduced.solve([1, 0]).averages, 6), fine.averages)).toBeLessThan(
      1e-13,
    );
  });

  it("takes B and q", () => {
    // x = exp t solves ((2 + sin 9t) x + t²)' = (2 + sin 9t + 9 cos 9t) x + 2t.
    const system = { B: (t) => 1 + sin(9 * t), q: (t) => t * t, p: (t) => 2 * t };
    const { averages, end } = reduceLinearOde({ ...system, A: (t) => 2 + sin(9 * t) + 9 * cos(9 * t) }).solve(
      1,
    );
    expect(distance([averages[0], end[0]], [Math.E - 1, Math.E])).toBeLessThan(1e-6);
  });

  it("is exact for constant complex coefficients, over many periods", () => {
    const reduced = reduceLinearOde({ A: [-1e-4, 2], complex: true });
    const { end } = reduced.solve([1, 0], { periods: 10_000 });
    expect(distance(end, [cos(20_000) / Math.E, sin(20_000) / Math.E])).toBeLessThan(1e-10);
    expect(distance(reduced.homogenize()[0].A.values, [-1e-4, 2])).toBeLessThan(1e-15);
    expect(distance(reduced.homogenize()[0].B.values, [0, 0])).toBeLessThan(1e-13);
    const decay = reduceLinearOde({ A: -1 });
    const halves = [2 * (1 - exp(-0.5)), 2 * (exp(-0.5) - exp(-1))];
    expect(distance(decay.reconstruct(decay.solve(1).averages, 1), halves)).toBeLessThan(1e-14);
  });

  it("homogenizes to constants that give the same averages", () => {
    const homogenized = reduceLinearOde({ A, p, interval, cells: 3, eps: 1e-9 }).homogenize();
    let y = [1, -0.5];
    const averages = homogenized.flatMap(({ A, B, p, q }) => {
      const [a, b, c, d] = B.values.map((value, i) => value + (i % 3 === 0 ? 1 : 0));
      const divide = ([u, v]) => [(d * u - b * v) / (a * d - b * c), (a * v - c * u) / (a * d - b * c)];
      const slope = (_, x) =>
        divide([0, 1].map((i) => A.values[2 * i] * x[0] + A.values[2 * i + 1] * x[1] + p[i]));
      const { end, averages } = rungeKutta(slope, divide([y[0] - q[0], y[1] - q[1]]), [0, 0.5], 500);
      y = [a * end[0] + b * end[1] + q[0], c * end[0] + d * end[1] + q[1]];
      return averages;
    });
    expect(distance(averages, coarse.averages)).toBeLessThan(1e-9);
  });

  it.each([
    [1, 1],
    [3, 1e-9],
    [64, 1e9],
  ])("gives the harmonic mean of %i pairs of layers, in units of %s", (pairs, unit) => {
    const conductivity = (z) => unit * ((pairs * z) % 1 < 0.3 ? 1 : 50);
    const [{ A }] = reduceLinearOde({ A: (z) => [0, 1 / conductivity(z), 0, 0], eps: 1e-8 }).homogenize();
    expect((0.3 + 0.7 / 50) / (unit * A.values[1])).toBeCloseTo(1, 8);
  });

  it.runIf(isFull)("is not fooled by an oscillation in step with its cells", () => {
    // Each of the two alone averages to nothing.
    const w = 2 * PI * 256;
    const { end } = reduceLinearOde({ A: (t) => w * sin(w * t), p: (t) => cos(w * t), eps: 1e-4 }).solve(0);
    expect(end[0]).toBeCloseTo(0.5651591039924851 / Math.E, 3);
  });

  it("says what it cannot do", () => {
    expectError(() => reduceLinearOde({ A: [0, 2 * PI, -2 * PI, 0] }), "SINGULAR_MATRIX", /step on \[0, 1\]/);
    expectError(() => reduceLinearOde({ A: 100 }), "SINGULAR_MATRIX", /grows too much/);
    expectError(
      () => reduceLinearOde({ A: (t) => 1 / Math.abs(t - 0.3), eps: 1e-2 }),
      "NOT_CONVERGED",
      /t = 0\.[23]/,
    );
    const flipping = reduceLinearOde({ A: (t) => [0, 3, -3 - 2 * sin(2 * PI * t), 0] });
    expectError(() => flipping.homogenize(), "SINGULAR_MATRIX", /no homogenized equation/);
    expectError(() => reduceLinearOde({ A: 1, eps: 1e-15 }), "UNREACHABLE_TOLERANCE", /eps/);
  });

  it("refuses malformed coefficients", () => {
    expectError(() => reduceLinearOde({ A: [1, 2, 3] }), "INVALID_ARGUMENT", /square/);
    expectError(() => reduceLinearOde({ A: [[1, 2, 3], [4]] }), "INVALID_ARGUMENT", /2 × 2/);
    expectError(
      () => reduceLinearOde({ A: (t) => Math.log(0.5 - t) }),
      "INVALID_ARGUMENT",
      /A\(0\.\d+\) is NaN/,
    );
    expectError(() => reduceLinearOde({ A, p: 1 }), "INVALID_ARGUMENT", /length 2/);
    expectError(() => reduceLinearOde({}), "INVALID_ARGUMENT", /A is undefined/);
  });

  it("refuses a sparse or oblong matrix whose values could pass for those of a dense square one", () => {
    const sparse = sparseFromRows([
      [1, 2],
      [3, 4],
    ]);
    for (const matrix of [sparse, () => sparse, { rows: 4, columns: 1, values: [1, 2, 3, 4] }]) {
      expectError(() => reduceLinearOde({ A: matrix }), "INVALID_ARGUMENT", /^A.*expected a dense/);
      expectError(() => reduceLinearOde({ A, B: matrix }), "INVALID_ARGUMENT", /^B.*expected a dense/);
    }
    const dense = { rows: 2, columns: 2, values: [1, 2, 3, 4] };
    expect(reduceLinearOde({ A: dense }).transfer()).toEqual(reduceLinearOde({ A: dense.values }).transfer());
  });
});

describe("layeredMedium", () => {
  // Each layer is a quarter wave at ω = π/2, and their impedances are 1 and 3.
  const layers = [
    { thickness: 1, density: 1, stiffness: 1 },
    { thickness: 1.5, density: 2, stiffness: 4.5 },
  ];
  const at = (z) => layers[z < 1 ? 0 : 1];
  const profile = { density: (z) => at(z).density, stiffness: (z) => at(z).stiffness, period: 2.5 };

  it.each([
    ["layers", { layers }, 1e-12],
    ["a profile", profile, 1e-7],
  ])("has the bands of a quarter-wave stack, given as %s", (_, options, eps) => {
    const medium = layeredMedium(options);
    const edges = [1, 2, 4, 5].map((k) => (k * PI) / 3);
    expect(distance(medium.stopBands([0, 6]).flat(), edges)).toBeLessThan(eps);
    expect(distance(medium.stopBands([1.5, 4.5]).flat(), [1.5, edges[1], edges[2], 4.5])).toBeLessThan(eps);
    const middle = medium.dispersion(PI / 2);
    expect(distance([middle.wavenumber, middle.attenuation], [PI / 2.5, Math.log(3) / 2.5])).toBeLessThan(
      eps,
    );
    const phase = Math.acos(cos(2.5) ** 2 - (5 / 3) * sin(2.5) ** 2);
    expect(Math.abs(medium.dispersion(2.5).unfolded - (2 * PI - phase) / 2.5)).toBeLessThan(eps);
    // Long waves see the mean density and the harmonic mean of the stiffness.
    expect(medium.dispersion(1e-9).wavenumber / 1e-9).toBeCloseTo(Math.sqrt(4 * (4 / 3)) / 2.5, 7);
  });

  it("finds a very narrow band, and none in a uniform medium", () => {
    const weak = [layers[0], { thickness: 1, density: 1 + 1e-6, stiffness: 1 + 1e-6 }];
    const [[from, to], ...others] = layeredMedium({ layers: weak }).stopBands([0, 4]);
    expect([(to - from) / 1e-6, others.length]).toEqual([expect.closeTo(1, 5), 0]);
    expect(layeredMedium({ density: () => 2600, stiffness: () => 7e10 }).stopBands([0, 4e4])).toEqual([]);
  });

  it("refuses a coefficient that is not positive", () => {
    expectError(
      () => layeredMedium({ layers: [{ ...layers[0], density: 0 }] }),
      "INVALID_ARGUMENT",
      /above 0/,
    );
    expectError(
      () => layeredMedium({ ...profile, stiffness: cos }),
      "INVALID_ARGUMENT",
      /stiffness\(.*above 0/,
    );
  });
});
