import { solvePeriodic } from "@farfield/multiscale";
import { describe, expect, it } from "vitest";
import { errorOf, expectError, isFull, uniform } from "./support.js";

const { cos, exp, log2, PI, sin } = Math;
const TAU = 2 * PI;

function onGrid(f, dim, size, box = new Array(dim).fill([0, 1])) {
  return Float64Array.from({ length: size ** dim }, (_, p) => {
    const indices = [Math.floor(p / size ** 2), Math.floor(p / size) % size, p % size].slice(-dim);
    return f(...indices.map((i, axis) => box[axis][0] + ((box[axis][1] - box[axis][0]) * i) / size));
  });
}

/** u = X exp(-r²/2s²) about the centre of the unit box, its derivative in x, and -Δu. */
function dipole(dim, s) {
  const squared = (x, y = 0.5, z = 0.5) => ((x - 0.5) ** 2 + (y - 0.5) ** 2 + (z - 0.5) ** 2) / s ** 2;
  const u = (x, y, z) => (x - 0.5) * exp(-squared(x, y, z) / 2);
  const slope = (x, y, z) => (1 - ((x - 0.5) / s) ** 2) * exp(-squared(x, y, z) / 2);
  return { u, slope, source: (x, y, z) => (u(x, y, z) * (dim + 2 - squared(x, y, z))) / s ** 2 };
}

function errorNearCentre(solution, u, dim, s) {
  const points = uniform(40 * dim, 1, 0.5 - 3 * s, 0.5 + 3 * s);
  const exact = Array.from({ length: 40 }, (_, p) => u(...points.subarray(dim * p, dim * p + dim)));
  return errorOf(solution.evaluate(points), exact);
}

describe("the grid", () => {
  const u = (x) => exp(2 * sin(TAU * x));
  const slope = (x) => 2 * TAU * cos(TAU * x) * u(x);
  const bend = (x) => TAU ** 2 * (4 * cos(TAU * x) ** 2 - 2 * sin(TAU * x)) * u(x);
  const a = (x) => 2 + cos(TAU * x);

  it.each([
    ["constant", { source: (x) => u(x) - bend(x) }],
    ["variable", { diffusion: a, source: (x) => u(x) - a(x) * bend(x) + TAU * sin(TAU * x) * slope(x) }],
  ])("has the order 2M - 2 for a %s coefficient", (_, options) => {
    const [coarse, fine] = [64, 128].map((size) => {
      const solution = solvePeriodic({
        dim: 1,
        size,
        potential: 1,
        wavelet: "coif2",
        eps: 1e-12,
        ...options,
      });
      return errorOf(solution.toGrid(), onGrid(u, 1, size));
    });
    expect(log2(coarse / fine)).toBeCloseTo(6, 0);
  });

  it("takes values in an oblong box in 3D, with any wavelet", () => {
    const box = [
      [0, TAU],
      [-PI, PI],
      [1, 1 + 2 * TAU],
    ];
    const wave = (x, y, z) => sin(x) * cos(2 * y + 1) * cos(z / 2);
    const source = onGrid((x, y, z) => (3 * 5.25 + 2) * wave(x, y, z), 3, 16, box);
    const solution = solvePeriodic({
      dim: 3,
      size: 16,
      box,
      source,
      diffusion: 3,
      potential: 2,
      wavelet: "db8",
    });
    expect(errorOf(solution.toGrid(), onGrid(wave, 3, 16, box))).toBeLessThan(2e-6);
    expect(solution.evaluate([-7, 9.1, 0.3])[0]).toBeCloseTo(wave(-7, 9.1, 0.3), 4);
  });

  it("shows by its finest share that it is too coarse", () => {
    const shareAt = (size) => solvePeriodic({ dim: 1, size, source: dipole(1, 0.01).source }).finestShare;
    expect(shareAt(128)).toBeGreaterThan(0.1);
    expect(shareAt(4096)).toBeLessThan(1e-6);
  });
});

describe("the mask", () => {
  const cases = [[1, 2 ** 20, 1e-3], [2, 4096, 0.004], ...(isFull ? [[3, 256, 0.016]] : [])];

  it.each(cases)("follows a narrow source in %iD", (dim, size, s) => {
    const { u, source } = dipole(dim, s);
    const solution = solvePeriodic({ dim, size, source });
    expect(errorNearCentre(solution, u, dim, s)).toBeLessThan(1e-6);
    expect(solution.coefficientCount).toBeLessThan(size ** dim / (dim === 3 ? 10 : 500));
  });

  it.each(cases.slice(0, isFull ? 2 : 1))("follows it with a variable coefficient in %iD", (dim, size, s) => {
    const { u, slope, source } = dipole(dim, s);
    const diffusion = (x) => 2 + sin(TAU * x);
    const f = (x, y) => diffusion(x) * source(x, y) - TAU * cos(TAU * x) * slope(x, y);
    expect(errorNearCentre(solvePeriodic({ dim, size, diffusion, source: f }), u, dim, s)).toBeLessThan(1e-6);
  });

  it("keeps the coarse levels of a narrow solution, whose values are then right over the whole box", () => {
    const { u, source } = dipole(1, 1e-4);
    const solution = solvePeriodic({ dim: 1, size: 2 ** 18, source });
    expect(errorOf(solution.toGrid(), onGrid(u, 1, 2 ** 18))).toBeLessThan(1e-6);
  });

  it("is the same, and takes the same samples, on any grid that is fine enough", () => {
    const [coarse, fine] = [2 ** 18, 2 ** 24].map((size) => {
      let calls = 0;
      const { source } = dipole(1, 1e-3);
      return [solvePeriodic({ dim: 1, size, source: (x) => (calls++, source(x)) }).coefficientCount, calls];
    });
    expect(fine).toEqual(coarse);
  });

  it("grows past the source's own, to the accuracy asked", () => {
    const charge = (x, y) => exp(-1e5 * (x * x + y * y));
    const source = (x, y) => charge(x - 0.02, y - 0.5) - charge(x - 0.6, y - 0.9);
    const [loose, tight] = [1e-3, 1e-7].map((eps) =>
      solvePeriodic({ dim: 2, size: 1024, source, eps, neutralized: true }),
    );
    const points = uniform(100, 4);
    expect(errorOf(loose.evaluate(points), tight.evaluate(points))).toBeLessThan(1e-3);
    expect(loose.coefficientCount).toBeLessThan(tight.coefficientCount / 1.5);
  });

  it("finds a source that is narrower than the scan, where it is told to look", () => {
    const [centre, s] = [0.3 + 1e-5, 4e-7];
    const source = (x) => exp(-(((x - centre) / s) ** 2) / 2) / (s * Math.sqrt(TAU));
    const options = { dim: 1, size: 2 ** 24, source, potential: 4 };
    expectError(() => solvePeriodic(options), "INVALID_ARGUMENT", /0 at every point of the scan/);
    const solution = solvePeriodic({ ...options, features: [centre] });
    const green = (distance) => Math.cosh(2 * distance - 1) / (4 * Math.sinh(1));
    expect(errorOf(solution.evaluate([centre + 0.01, centre - 0.4]), [green(0.01), green(0.4)])).toBeLessThan(
      1e-6,
    );
  });
});

describe("coefficients", () => {
  it("may jump", () => {
    // The flux is cos(2πx)/2π in both layers.
    const diffusion = (x) => (x < 0.5 ? 1 : 100);
    const [low, high] = solvePeriodic({
      dim: 1,
      size: 4096,
      diffusion,
      source: (x) => sin(TAU * x),
    }).evaluate([0.75, 0.25]);
    expect((high - low) * TAU ** 2).toBeCloseTo(1.01, 2);
  });

  it.each([
    [1, 1024, -3000],
    [2, 64, -100],
    [2, 64, (x, y) => -100 + 80 * cos(TAU * x) * sin(TAU * y)],
    [1, 1024, (x) => 1e4 * exp(-1e4 * (x - 0.5) ** 2)],
  ])("may hold a potential of either sign: %iD, %i points, %s", (dim, size, potential) => {
    const u = (x, y = 0) => exp(sin(TAU * (x + y)));
    const bend = (x, y = 0) => dim * TAU ** 2 * (cos(TAU * (x + y)) ** 2 - sin(TAU * (x + y))) * u(x, y);
    const V = typeof potential === "number" ? () => potential : potential;
    const solution = solvePeriodic({
      dim,
      size,
      potential,
      source: (x, y) => V(x, y) * u(x, y) - bend(x, y),
    });
    expect(errorOf(solution.toGrid(), onGrid(u, dim, size))).toBeLessThan(2e-6);
  });

  it.runIf(isFull)("may all vary in 3D", () => {
    const u = (x, y, z) => sin(TAU * x) + cos(TAU * y) * sin(TAU * z);
    const diffusion = (_x, y) => 2 + sin(TAU * y);
    const potential = (x) => 20 * cos(TAU * x) - 5;
    const source = (x, y, z) =>
      TAU ** 2 *
        (diffusion(x, y) * (2 * u(x, y, z) - sin(TAU * x)) + cos(TAU * y) * sin(TAU * y) * sin(TAU * z)) +
      potential(x) * u(x, y, z);
    const solution = solvePeriodic({ dim: 3, size: 16, diffusion, potential, source });
    expect(errorOf(solution.toGrid(), onGrid(u, 3, 16))).toBeLessThan(2e-6);
  });
});

describe("errors", () => {
  const solve = (options) => () =>
    solvePeriodic({ dim: 1, size: 256, source: (x) => sin(TAU * x), ...options });

  it("refuse a Poisson source with a mean, unless it is to be removed", () => {
    const source = (x) => 0.25 + sin(TAU * x);
    expectError(solve({ source }), "INVALID_ARGUMENT", /mean of source is 0\.2[45].*neutralized/);
    expect(solve({ source, neutralized: true })().evaluate([0.25])[0] * TAU ** 2).toBeCloseTo(1, 5);
    expect(solve({ source: () => 0 })().toGrid()).toEqual(new Float64Array(256));
  });

  it("name a bad argument", () => {
    const invalid = (options, message) => expectError(solve(options), "INVALID_ARGUMENT", message);
    invalid({ diffusion: (x) => sin(TAU * x) }, /diffusion\(0\) is 0; expected a finite number above 0/);
    invalid({ diffusion: -1 }, /diffusion is -1/);
    invalid({ source: () => undefined }, /source\(0\) is undefined/);
    invalid({ source: [1, 2] }, /length of source is 2; expected 256/);
    invalid({ size: 100 }, /power of 2/);
    invalid({ box: [1, 0] }, /box\[1\]/);
    invalid({ wavelet: "db6" }, /coiflet/);
    invalid({ tolerance: 1 }, /a key of options/);
  });

  it("say that the tolerance was missed, and why", () => {
    expectError(solve({ maxIterations: 2 }), "NOT_CONVERGED", /Raise maxIterations/);
    expect(solve({ maxIterations: 2, partial: true })().converged).toBe(false);
    expectError(solve({ potential: -(TAU ** 2) }), "SINGULAR_MATRIX", /resonance/);
    expectError(solve({ size: 2 ** 16, potential: -1e9 }), "TOO_LARGE", /coarse unknowns/);
  });
});
