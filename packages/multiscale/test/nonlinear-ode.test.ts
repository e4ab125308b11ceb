import { reduceOde } from "@farfield/multiscale";
import { describe, expect, it } from "vitest";
import { distance, expectError, isFull, orderOf, rungeKutta } from "./support.js";

const { sin, cos, exp, PI } = Math;

/** Logistic growth with a seasonal rate and a harvest. */
const F = (t, x) => (1 + 3 * sin(8 * PI * t)) * x * (1 - x) - 0.1 * x * x * cos(3 * t);
const box = [-0.25, 1.5];
const reference = (cells) => rungeKutta((t, [x]) => [F(t, x)], [0.3], [0, 1], 4096, cells);

describe("reduceOde", () => {
  it.each([{}, { method: "hybrid" }])("is of second order in the fine step with %j", (how) => {
    const { averages } = reference(2);
    const errorAt = (size) =>
      distance(
        reduceOde({ F, box, cells: 2, ...how, levels: Math.log2(size) }).solve(0.3).averages,
        averages,
      );
    expect(orderOf(errorAt, 64)).toBeCloseTo(2, 1);
  });

  it.each([1, 2, 3])("has a series of order %i whose error falls as δ^(2 order + 2)", (order) => {
    // The scheme's own error is common to both, which leaves that of the series.
    const smooth = (t, x) => 2 * cos(x + t) + sin(2 * t);
    const errorAt = (cells) => {
      const options = { F: smooth, box: [-2, 3], cells, levels: 2, samples: 41, degree: 11 };
      const ends = [{ method: "series", order }, {}].map(
        (how) => reduceOde({ ...options, ...how }).solve(0).end,
      );
      return Math.abs(ends[0] - ends[1]);
    };
    expect(orderOf(errorAt, 8)).toBeCloseTo(2 * order + 2, 0);
  });

  it.each([
    ["table", 1e-4, 1],
    ["table", 1e-8, 2],
    ["hybrid", 1e-7, 1],
    ["series", 1e-5, 32],
  ])("meets its tolerance by the %s method, at %s", (method, eps, cells) => {
    const { averages, end } = reduceOde({ F, box, method, eps, cells }).solve(0.3);
    const exact = reference(cells);
    expect(distance([...averages, end], [...exact.averages, ...exact.end])).toBeLessThan(eps);
  });

  it("takes a G, and a forcing that jumps", () => {
    const reduced = reduceOde({
      G: (t, x) => (1 + t) * exp(x),
      F: (t) => (t < 0.3 ? 2 : -0.5),
      box: [-1.5, 1.5],
    });
    expect(reduced.solve(0).end).toBeCloseTo(Math.log(1.25 / 2), 6);
  });

  it.each(["table", "series"])("reduces a system by the %s method", (method) => {
    const pendulum = (t, [x, v]) => [v, -(1 + 2 * cos(4 * PI * t)) * sin(x)];
    const side = [-1, 1];
    const options = { F: pendulum, box: [side, side], interval: [0, 0.5], cells: 4, method, eps: 1e-4 };
    const { averages } = reduceOde({ ...options, samples: 9 }).solve([0.5, 0], { periods: 8 });
    expect(distance(averages, rungeKutta(pendulum, [0.5, 0], [0, 4], 2048, 32).averages)).toBeLessThan(1e-5);
  });
});

describe("reduceOde with three unknowns", () => {
  const top = (t, [x, y, z]) => [y * z + sin(2 * PI * t) / 4, -x * z, -(x * y) / 2];
  const initial = [0.2, 0.5, -0.4];
  const exact = rungeKutta(top, initial, [0, 1], 256, 2);
  const options = { F: top, box: Array(3).fill([-1, 1]), cells: 2, samples: 5, degree: 3 };

  it.each([{}, { method: "series", order: 2 }])("is of second order with %j", (how) => {
    const errorAt = (size) =>
      distance(
        reduceOde({ ...options, ...how, levels: Math.log2(size) }).solve(initial).averages,
        exact.averages,
      );
    expect(orderOf(errorAt, 4)).toBeCloseTo(2, 0);
  });

  it.runIf(isFull)("meets its tolerance", () => {
    const { averages, end } = reduceOde({ ...options, eps: 1e-4 }).solve(initial);
    expect(distance([...averages, ...end], [...exact.averages, ...exact.end])).toBeLessThan(2e-4);
  });
});

describe("periodic orbits", () => {
  it.each([1, 3])(
    "of a seasonal logistic equation are found on %i cells, with their multipliers",
    (cells) => {
      // 1/x obeys a linear equation, whose periodic solution starts at 1 - 3π/(1 + 4π²).
      const seasonal = (t, x) => x - (1 + 1.5 * sin(2 * PI * t)) * x * x;
      const orbits = reduceOde({ F: seasonal, box: [-0.3, 2], cells, eps: 1e-7 }).periodicOrbits();
      expect(orbits.map(({ stability }) => stability)).toEqual(["unstable", "stable"]);
      const found = orbits.flatMap(({ start, multiplier }) => [start, multiplier]);
      expect(distance(found, [0, Math.E, 1 / (1 - (3 * PI) / (1 + 4 * PI * PI)), 1 / Math.E])).toBeLessThan(
        1e-6,
      );
    },
  );

  it("show that shaking steadies an inverted pendulum", () => {
    const stabilityAt = (shaking, friction) => {
      // The pivot's speed is shaking · sin 40t, and p is the momentum.
      const F = (t, [x, p]) => {
        const speed = p + shaking * sin(40 * t) * sin(x);
        return [speed, sin(x) - friction * p - shaking * sin(40 * t) * cos(x) * speed];
      };
      const side = [-0.4, 0.4];
      const orbits = reduceOde({
        F,
        box: [side, side],
        interval: [0, PI / 20],
        levels: 5,
        samples: 9,
      }).periodicOrbits();
      return orbits.map(({ stability }) => stability);
    };
    expect([stabilityAt(1, 0.1), stabilityAt(3, 0.1)]).toEqual([["unstable"], ["stable"]]);
  });
});

describe("the homogenized equation", () => {
  const smooth = (t, x) => cos(x) + x * sin(3 * t);

  /** The error in the average over one cell, with x as a function of y = G(x) by Newton's method. */
  function errorOf({ F, G }, width) {
    const stateOf = (y) => {
      let x = y;
      for (let i = 0; i < 5; i++) x -= (G(0, x) - y) / ((G(0, x + 1e-5) - G(0, x)) / 1e-5);
      return x;
    };
    const ours = rungeKutta((_, [y]) => [F(0, stateOf(y)), stateOf(y)], [0.2, 0], [0, width], 32).end;
    const exact = rungeKutta((t, [x]) => [smooth(t, x)], [0.2], [0, width], 256);
    return Math.abs(ours[1] / width - exact.averages[0]);
  }

  it("gives averages of fourth order at first, and meets eps", () => {
    const reduce = (width) => reduceOde({ F: smooth, box: [-1.5, 2], interval: [0, width], eps: 1e-8 });
    expect(
      orderOf((parts) => errorOf(reduce(1 / parts).homogenize({ order: 1 }), 1 / parts), 8),
    ).toBeGreaterThan(3.7);
    expect(errorOf(reduce(1 / 4).homogenize(), 1 / 4)).toBeLessThan(3.5e-8);
  });
});

describe("a nonlinear reduction's errors", () => {
  it("include a state outside the box, even for a moment", () => {
    const swinging = { F: (t) => 2 * PI * cos(2 * PI * t), box: [-1.5, 1.5] };
    for (const resolution of [{ levels: 6 }, { eps: 1e-5 }]) {
      const reduced = reduceOde({ ...swinging, ...resolution });
      expect(reduced.solve(0.4).averages[0]).toBeCloseTo(0.4, 5);
      expectError(() => reduced.solve(0.6), "INVALID_ARGUMENT", /solution goes outside the box/);
      expectError(() => reduced.solve(2), "INVALID_ARGUMENT", /initial is 2, which is outside/);
    }
    const growing = reduceOde({ F: (_, x) => x, box: [0, 10] });
    expectError(() => growing.solve(1, { periods: 3 }), "INVALID_ARGUMENT", /t = 2 and 3/);
  });

  it("include a singular step", () => {
    const flat = { F: () => 1, G: () => 1, box };
    expectError(() => reduceOde(flat), "SINGULAR_MATRIX", /singular/);
    expectError(() => reduceOde({ ...flat, levels: 2 }).solve(0), "SINGULAR_MATRIX", /singular/);
  });

  it("include a tolerance that the tables miss", () => {
    const rough = reduceOde({
      F: (_, x) => cos(9 * x) / 99,
      box: [-2, 2],
      degree: 1,
      eps: 1e-5,
      samples: 2,
    });
    expectError(() => rough.solve(-0.5), "NOT_CONVERGED", /not reached/);
  });

  it("include bad input", () => {
    expectError(
      () => reduceOde({ F: (_, x) => Math.sqrt(x), box }),
      "INVALID_ARGUMENT",
      /F\(.*-0.25\) is NaN/,
    );
    expectError(() => reduceOde({ F: () => [1], box: [box, box] }), "INVALID_ARGUMENT", /length of F/);
    expectError(() => reduceOde({ F, box: [1, 0] }), "INVALID_ARGUMENT", /box\[1\]/);
    expectError(() => reduceOde({ F, box, order: 2 }), "INVALID_ARGUMENT", /order/);
  });
});
