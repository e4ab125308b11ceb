import { fft, ifft, sparseFromTriplets } from "@farfield/linalg";
import { evolve, exponentialStepper, phiFunctions, stabilityRegion } from "@farfield/multiscale";
import { nonStandardForm } from "@farfield/wavelets";
import { describe, expect, it } from "vitest";
import { distance, expectError, orderOf } from "./support.js";

const { sin, cos, exp, PI } = Math;
const list = (n, item) => Array.from({ length: n }, (_, i) => item(i));

/** (a u')' on n periodic points, by differences, as rows. */
function diffusion(n) {
  const a = (i) => n * n * 0.01 * (1.5 + sin((2 * PI * (i + 0.5)) / n));
  return list(n, (i) => {
    const row = Array(n).fill(0);
    [row[(i + n - 1) % n], row[i], row[(i + 1) % n]] = [a(i - 1), -a(i - 1) - a(i), a(i)];
    return row;
  });
}

describe("phiFunctions", () => {
  it("is accurate for tiny, zero and huge entries at once", () => {
    const x = [0, 1e-9, -0.7, 3, -50, -1e9];
    const phis = phiFunctions({ diagonal: x }, { order: 3 });
    const third = (z) => (Math.abs(z) < 1e-6 ? 1 / 6 + z / 24 : (Math.expm1(z) - z - (z * z) / 2) / z ** 3);
    x.forEach((z, i) => {
      expect(phis[0].diagonal[i]).toBe(exp(z));
      expect(phis[3].diagonal[i] / third(z)).toBeCloseTo(1, 13);
    });
  });

  it("takes complex and singular matrices", () => {
    const first = [sin(6) / 6, (1 - cos(6)) / 6];
    expect(
      distance(phiFunctions({ diagonal: [0, 3], complex: true }, { step: 2 })[1].diagonal, first),
    ).toBeLessThan(1e-15);
    expect(
      distance(phiFunctions({ rows: 1, columns: 1, values: [0, 6], complex: true })[1].values, first),
    ).toBeLessThan(1e-15);
    const nilpotent = phiFunctions({ rows: 2, columns: 2, values: [0, 12, 0, 0] }, { order: 2 });
    expect(distance(nilpotent[2].values, [0.5, 2, 0, 0.5])).toBeLessThan(1e-15);
  });

  it("keeps a wavelet operator sparse, and within eps", () => {
    const [n, eps] = [128, 1e-5];
    const rows = diffusion(n);
    const sparse = phiFunctions(nonStandardForm(rows, { wavelet: "db6" }), { step: 0.5, order: 2, eps });
    phiFunctions(rows, { step: 0.5, order: 2 }).forEach((dense, j) => {
      expect(distance(sparse[j].toDense().values, dense.values)).toBeLessThan(eps);
    });
    expect(sparse[0].entryCount).toBeLessThan((n * n) / 4);
  });

  it("reports an overflow", () => expectError(() => phiFunctions([[800]]), "TOO_LARGE", /overflows/));
});

describe("a scheme", () => {
  // The forcing makes (cos t, sin 2t) the solution.
  const L = [
    [-1, 2],
    [-1, -3],
  ];
  const exact = (t) => [cos(t), sin(2 * t)];
  const reaction = (_, [u, v]) => [-u * v, u * u];
  const forcing = (t) => {
    const u = exact(t);
    return [-sin(t), 2 * cos(2 * t)].map(
      (rate, i) => rate - L[i][0] * u[0] - L[i][1] * u[1] - reaction(t, u)[i],
    );
  };
  const N = (t, u) => reaction(t, u).map((value, i) => value + forcing(t)[i]);
  const run = { L, N, initial: exact(1), interval: [1, 2] };
  const errorWith = (options) => (steps) =>
    distance(evolve({ ...run, ...options, step: 1 / steps }).end, exact(2));

  it.each([
    ...[1, 2, 3, 4, 5, 6].flatMap((order) =>
      ["explicit", "implicit"].map((scheme) => [{ scheme, order }, order]),
    ),
    [{ scheme: "slave-frog" }, 2],
    [{ scheme: "a-stable" }, 2],
    [{ order: 3, lag: 2 }, 3],
    [{ scheme: "implicit", order: 4, lag: 3 }, 4],
    [{ order: 3, N: { explicit: forcing, implicit: reaction } }, 3],
    [{ scheme: "a-stable", N: { explicit: forcing, implicit: reaction } }, 2],
  ])("%j converges at order %i from its own start", (options, order) => {
    expect(Math.abs(orderOf(errorWith(options), order > 4 ? 24 : 96) - order)).toBeLessThan(0.45);
  });

  it("of order 10 reaches rounding", () => {
    expect(errorWith({ scheme: "implicit", order: 10 })(32)).toBeLessThan(1e-11);
  });

  it.each([1e-4, 1e-10])("meets eps = %s in every frame", (eps) => {
    const { times, states } = evolve({ ...run, eps, frames: 5 });
    expect(times).toHaveLength(6);
    states.forEach((state, k) => expect(distance(state, exact(times[k]))).toBeLessThan(eps));
  });

  it.each([1, 16])("is not fooled by a forcing in step with its first runs, in %i frames", (frames) => {
    const N = (t) => [cos(2 * PI * t)];
    const { end } = evolve({ L: { diagonal: [-1] }, N, initial: [0], interval: [0, 32], frames, eps: 1e-4 });
    expect(end[0] * (1 + 4 * PI * PI)).toBeCloseTo(1, 4);
  });

  it("solves Fisher's equation with a variable diffusivity in a wavelet basis", () => {
    const rows = diffusion(32);
    const u = (t) => list(32, (i) => 0.5 + 0.3 * sin((PI * i) / 16 + t));
    const source = (t, i, at) =>
      0.3 * cos((PI * i) / 16 + t) - rows[i].reduce((sum, a, j) => sum + a * at[j], 0) - at[i] * (1 - at[i]);
    const N = (t, v) => v.map((value, i) => value * (1 - value) + source(t, i, u(t)));
    const L = nonStandardForm(rows, { wavelet: "db3" });
    const errorAt = (steps) => {
      const stepper = exponentialStepper({ L, N, order: 3, step: 1 / steps });
      return distance(stepper.integrate({ initial: u(0), interval: [0, 1] }).end, u(1));
    };
    expect(orderOf(errorAt, 32)).toBeCloseTo(3, 0);
  });

  it("that is A-stable takes long steps with a stiff N", () => {
    const stiff = { L: { diagonal: [-1] }, initial: [1], interval: [0, 2], step: 0.1 };
    const N = (t, [u]) => [u - sin(t) - 1000 * (u ** 3 - cos(t) ** 3) - 1000 * (u - cos(t))];
    expect(evolve({ ...stiff, N, scheme: "a-stable" }).end[0]).toBeCloseTo(cos(2), 4);
    expectError(() => evolve({ ...stiff, N }), "BREAKDOWN", /not finite at t/);
  });

  it("says when it fails", () => {
    const blowUp = { L: { diagonal: [0] }, N: (_, [u]) => [u * u], initial: [1], interval: [0, 2] };
    expectError(() => evolve({ ...blowUp, maxSteps: 256 }), "NOT_CONVERGED", /not finite/);
    expectError(() => evolve({ ...blowUp, scheme: "a-stable", step: 1 }), "NOT_CONVERGED", /implicit step/);
    expectError(() => evolve({ ...run, order: 1, maxSteps: 64 }), "NOT_CONVERGED", /differ by/);
  });

  it("refuses bad input", () => {
    const stepper = exponentialStepper({ L, step: 0.3 });
    expectError(
      () => stepper.integrate({ initial: [1, 0], interval: [0, 1] }),
      "INVALID_ARGUMENT",
      /whole number/,
    );
    expectError(() => evolve({ ...run, N: () => [1] }), "INVALID_ARGUMENT", /length of N/);
    expectError(() => evolve({ ...run, scheme: "slave-frog", order: 3 }), "INVALID_ARGUMENT", /order/);
    const sparse = sparseFromTriplets({
      rows: 2,
      columns: 2,
      rowIndices: [0],
      columnIndices: [0],
      values: [1],
    });
    for (const L of [[1, 2], sparse])
      expectError(() => evolve({ ...run, L }), "INVALID_ARGUMENT", /diagonal/);
  });
});

describe("stabilityRegion", () => {
  it("has the intervals of Adams and Bashforth, and the half-plane of the A-stable scheme", () => {
    [2, 1, 6 / 11, 0.3].forEach((length, k) => {
      const region = stabilityRegion({ order: k + 1 });
      expect([0, -0.99 * length, -1.01 * length, 0.01].map((x) => region.contains(x))).toEqual([
        true,
        true,
        false,
        false,
      ]);
    });
    const line = stabilityRegion({ scheme: "a-stable", damping: 3 }).locus(16);
    line.forEach((value, i) => i % 2 === 0 && expect(value).toBeCloseTo(3, 12));
  });

  it.each([{ order: 3 }, { scheme: "implicit", order: 4 }, { scheme: "slave-frog" }])(
    "predicts runs of %j",
    (scheme) => {
      const region = stabilityRegion({ ...scheme, damping: 2 });
      const verdicts = [0.5, 3, 12].map((size) => {
        const [a, b] = [-0.6 * size, 0.8 * size];
        const N = (_, [x, y]) => [a * x - b * y, a * y + b * x];
        const { end } = evolve({
          ...scheme,
          L: { diagonal: [-2, -2] },
          N,
          initial: [1, 0],
          interval: [0, 80],
          step: 1,
        });
        expect(region.contains(a, b)).toBe(Math.hypot(...end) < 1);
        return region.contains(a, b);
      });
      expect(new Set(verdicts).size).toBe(2);
    },
  );
});

describe("the Navier-Stokes equations, projected on flows without divergence", () => {
  const [n, viscosity] = [16, 0.05];
  const shape = [n, n];
  const wave = (i) => (i < n / 2 ? i : i - n);
  const k = [list(n * n, (m) => wave(Math.floor(m / n))), list(n * n, (m) => wave(m % n))];
  const squares = k[0].map((kx, m) => kx * kx + k[1][m] ** 2);
  // A velocity is the complex field u + iv, here as its Fourier coefficients.
  const sample = (field) =>
    squares.flatMap((_, m) => field((2 * PI * Math.floor(m / n)) / n, (2 * PI * (m % n)) / n));
  const slope = (w, axis) =>
    ifft(
      w.map((_, i) => (i % 2 ? w[i - 1] : -w[i + 1]) * k[axis][i >> 1]),
      { shape },
    );

  function project(field) {
    const [u, v] = [0, 1].map((c) =>
      fft(
        field.filter((_, i) => i % 2 === c),
        { shape, real: true },
      ),
    );
    const along = u.map((_, i) => (k[0][i >> 1] * u[i] + k[1][i >> 1] * v[i]) / (squares[i >> 1] || 1));
    const [pu, pv] = [u, v].map((part, c) => part.map((value, i) => value - k[c][i >> 1] * along[i]));
    return pu.map((value, i) => value + (i % 2 ? pv[i - 1] : -pv[i + 1]));
  }

  function errorOf(flow, force, options) {
    const N = (t, w) => {
      const [velocity, dx, dy, f] = [ifft(w, { shape }), slope(w, 0), slope(w, 1), sample(force(t))];
      return project(dx.map((_, i) => f[i] - velocity[i & ~1] * dx[i] - velocity[i | 1] * dy[i]));
    };
    const L = { diagonal: squares.flatMap((square) => [-viscosity * square, -viscosity * square]) };
    const { end } = evolve({ L, N, initial: fft(sample(flow(0)), { shape }), interval: [0, 1], ...options });
    return distance(ifft(end, { shape }), sample(flow(1)));
  }

  it("give the decay of the Taylor-Green vortex", () => {
    const flow = (t) => (x, y) => [sin(x) * cos(y), -cos(x) * sin(y)].map((u) => u * exp(-2 * viscosity * t));
    expect(errorOf(flow, () => () => [0, 0], { step: 1 / 8, order: 2 })).toBeLessThan(1e-13);
  });

  it.each([2, 4])("converge at order %i where two shear flows advect each other", (order) => {
    const flow = (t) => (x, y) => [cos(t) * sin(2 * y), exp(-t) * sin(x)];
    const force = (t) => (x, y) => [
      (4 * viscosity * cos(t) - sin(t)) * sin(2 * y) + 2 * cos(t) * exp(-t) * sin(x) * cos(2 * y),
      (viscosity - 1) * exp(-t) * sin(x) + cos(t) * exp(-t) * sin(2 * y) * cos(x),
    ];
    expect(orderOf((steps) => errorOf(flow, force, { step: 1 / steps, order }), 32)).toBeCloseTo(order, 0);
  });
});
