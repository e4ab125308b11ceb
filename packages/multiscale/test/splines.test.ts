import { cotangentNufft, planSplineSum, splineSum } from "@farfield/multiscale";
import { describe, expect, it } from "vitest";
import { errorOf, expectError, isFull, uniform } from "./support.js";

const { abs, cos, exp, log, PI, sin, tan } = Math;

/** A plan, with its error at up to 100 targets against the direct sum. */
function checked(options) {
  const { kernel, dim = 1, sources, targets = sources } = options;
  const charges = uniform(sources.length / dim, 9, -0.5, 1);
  const plan = planSplineSum(options);
  const found = plan.apply(charges).subarray(0, 100);
  const exact = found.map((_, m) =>
    charges.reduce((sum, q, n) => {
      const value = kernel(
        targets[dim * m] - sources[dim * n],
        dim === 2 ? targets[2 * m + 1] - sources[2 * n + 1] : 0,
      );
      return Number.isFinite(value) ? sum + q * value : sum;
    }, 0),
  );
  return { ...plan, error: errorOf(found, exact) };
}

const kernels = {
  "1/x": { kernel: (x) => 1 / x },
  "a one-sided kink": { kernel: (x) => (x < 0 ? 0 : exp(-x)) },
  "the cotangent": { kernel: (x) => 1 / tan((PI * x) / 3), period: 3 },
  "a logarithm in the plane": { dim: 2, kernel: (x, y) => log(x * x + y * y) },
  "a skew dipole": { dim: 2, kernel: (x, y) => (x + 2 * y) / (x * x + y * y) },
  "an oblong period": {
    dim: 2,
    kernel: (x, y) => log(sin((PI * x) / 3) ** 2 + sin((PI * y) / 2) ** 2),
    period: [3, 2],
  },
};

describe.each(Object.entries(kernels))("with %s", (name, options) => {
  const { dim = 1 } = options;

  it.each(isFull ? [1e-3, 1e-6, 1e-10] : [dim === 1 ? 1e-10 : 1e-6])(
    "uniform points meet %d on one level",
    (eps) => {
      const { error, levels, pairCount } = checked({
        ...options,
        eps,
        sources: uniform(1200 * dim, 1, -2, 5),
      });
      expect(error).toBeLessThan(eps);
      expect(levels).toBe(1);
      expect(pairCount).toBeLessThan(1200 ** 2 / 4);
    },
  );

  it.runIf(isFull || dim === 1 || name === "a skew dipole")("a cluster takes finer levels", () => {
    const sources = uniform(2000 * dim, 2, -1, 1).map((x) => x ** 9);
    const { error, levels, pairCount } = checked({ ...options, eps: 1e-4, sources });
    expect(error).toBeLessThan(1e-4);
    expect(levels).toBeGreaterThan(1);
    expect(pairCount).toBeLessThan(2000 ** 2 / 8);
  });
});

describe("awkward points", () => {
  const kernel = (x) => log(abs(x));

  it("may be far from the origin, apart from the targets, or heaped", () => {
    const far = uniform(500, 3, 1e9, 1e9 + 1);
    expect(checked({ kernel, sources: far, targets: far.map((x) => x + 0.7) }).error).toBeLessThan(1e-6);
    const heaps = checked({ kernel, sources: uniform(3000, 4).map((x) => Math.floor(3 * x) / 7) });
    expect(heaps.error).toBeLessThan(1e-6);
    expect(heaps.pairCount).toBe(0);
  });

  it("may cluster across the edge of the period", () => {
    const sources = uniform(2000, 5, -1, 1).map((x) => 0.5 + x ** 3 / 10);
    const { error, levels } = checked({ kernel: (x) => log(abs(sin(PI * x))), period: 1, sources });
    expect(error).toBeLessThan(1e-6);
    expect(levels).toBeGreaterThan(1);
  });

  it("may be one, or none", () => {
    expect([...splineSum({ kernel, sources: [2], charges: [1] })]).toEqual([0]);
    expect([...splineSum({ kernel: exp, sources: [2, 2], charges: [1, 3] })]).toEqual([4, 4]);
    expect([...splineSum({ kernel, sources: [], targets: [1], charges: [] })]).toEqual([0]);
    expect(splineSum({ kernel, sources: [0, Math.E], charges: [1, 2] })[0]).toBeCloseTo(2, 6);
  });
});

describe("the form for smooth kernels", () => {
  it.each([
    { dim: 1, kernel: (x) => 1 / (1 + 400 * x * x) },
    { dim: 1, kernel: (x) => exp(sin(2 * PI * x)), period: 1 },
    { dim: 2, kernel: (x, y) => cos(9 * x - y) / (1 + y * y) },
  ])("has no near pairs, and a grid that does not grow with the points: case %#", (options) => {
    const [few, many] = [300, 3000].map((count) =>
      checked({ ...options, smooth: true, eps: 1e-9, sources: uniform(count * options.dim, 6) }),
    );
    expect(Math.max(few.error, many.error)).toBeLessThan(1e-9);
    expect(many.pairCount).toBe(0);
    expect(many.cellCount).toBeLessThan(1.1 * few.cellCount);
  });

  it("converges at the order of its splines", () => {
    const options = {
      kernel: (x) => exp(cos(2 * PI * x)),
      period: 1,
      smooth: true,
      degree: 3,
      sources: uniform(500, 7),
    };
    const [coarse, fine] = [1e-5, 1e-10].map((eps) => checked({ ...options, eps }));
    expect(log(coarse.error / fine.error) / log(fine.cellCount / coarse.cellCount)).toBeCloseTo(4, 0);
  });
});

describe("cotangentNufft", () => {
  it.each([
    [1, -1],
    [64, -1],
    [101, 1],
  ])("matches the direct sum for %i modes and the sign %i", (modes, sign) => {
    // The first points lie on nodes of the grid, or all but.
    const points = Float64Array.of(0, PI, -PI, 1e-18, -1e-18, PI / 32 + 1e-14, ...uniform(200, 8, -9, 9));
    const strengths = uniform(2 * points.length, 9, -1, 1);
    const exact = new Float64Array(2 * modes);
    for (let j = 0; j < modes; j++) {
      points.forEach((x, n) => {
        const phase = sign * (j - (modes >> 1)) * x;
        exact[2 * j] += strengths[2 * n] * cos(phase) - strengths[2 * n + 1] * sin(phase);
        exact[2 * j + 1] += strengths[2 * n] * sin(phase) + strengths[2 * n + 1] * cos(phase);
      });
    }
    expect(errorOf(cotangentNufft({ points, strengths, modes, sign, eps: 1e-11 }), exact)).toBeLessThan(
      1e-11,
    );
  });
});

it("refuses bad input, and kernels that it cannot sum", () => {
  const [sources, charges] = [uniform(200, 1), uniform(200, 2)];
  const sum = (options) => () => splineSum({ kernel: (x) => 1 / x, sources, charges, ...options });
  const invalid = (options, message) => expectError(sum(options), "INVALID_ARGUMENT", message);
  invalid({ kernel: log }, /kernel\(-.*NaN/);
  invalid({ smooth: true }, /kernel\(0\) is Infinity.*smooth/);
  invalid({ charges: [1] }, /length of charges/);
  invalid({ targets: [NaN] }, /targets\[0\]/);
  invalid({ degree: 4 }, /odd/);
  invalid({ period: 0 }, /period is 0/);
  expectError(sum({ kernel: (x) => Number(abs(x) < 0.3) }), "UNREACHABLE_TOLERANCE", /smooth away from 0/);
  const transform = { points: [3], strengths: [1, 0], modes: 1e5, eps: 1e-13 };
  expectError(() => cotangentNufft(transform), "UNREACHABLE_TOLERANCE", /phases/);
});
