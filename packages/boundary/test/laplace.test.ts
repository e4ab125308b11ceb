import { lu } from "@farfield/linalg";
import { describe, expect, it } from "vitest";
import { parametricCurve, planLaplace, polygon, solveLaplace } from "../src/index.js";
import {
  circle,
  ellipse,
  expectRefusal,
  full,
  largestError,
  lCorners,
  logarithms,
  lShape,
  offNodes,
  onEllipse,
  square,
  starWithHoles,
  valuesOf,
} from "./curve-support.js";

const { exp, cos, sin, hypot, PI } = Math;

/** The largest error from 0.05 to 0 away from the boundary, but for a constant that Neumann data leave open. */
function errorOf(solution, exact, { side, condition = "dirichlet" }, more = []) {
  const offsets = [0.05, 1e-4, 1e-10, 0].map((d) => (side === "interior" ? -d : d));
  const isClear = (x, y) =>
    solution.nodes.weights.length < 2000 || hypot(x - Math.round(x), y - Math.round(y)) > 0.1;
  const targets = [
    ...valuesOf((x, y) => (isClear(x, y) ? [x, y] : []), offNodes(solution.nodes, offsets)),
    ...more,
  ];
  const [found, expected] = [solution.evaluate(targets), valuesOf(exact.dirichlet, targets)];
  const shift = condition === "neumann" && side === "interior" ? found[0] - expected[0] : 0;
  return largestError(
    found.map((value) => value - shift),
    expected,
  );
}

function solveFor(exact, { condition = "dirichlet", ...options }) {
  return solveLaplace({ ...options, [condition]: exact[condition] });
}

const cases = {
  ellipse: {
    curves: [ellipse],
    interior: logarithms([3, 2, 1]),
    exterior: logarithms([0.5, 0.1, 1], [-0.3, 0.2, -1]),
  },
  star: {
    curves: starWithHoles,
    interior: logarithms([3, 2, 1], [0.3, 0.1, 1], [-0.3, -0.15, -2]),
    exterior: logarithms([0, 0.5, 1], [0, -0.5, -1]),
  },
  circles: { curves: [circle(), circle(4, 0)], exterior: logarithms([0.2, 0.1, 1], [4.3, 0, -1]) },
  l: {
    curves: [lShape],
    interior: logarithms([3, 2, 1]),
    exterior: logarithms([0.5, 0.5, 1], [1.5, 0.4, -1]),
  },
};

describe.each(["dirichlet", "neumann"])(
  "a known harmonic function is found from its %s data",
  (condition) => {
    it.each([
      ["ellipse", "interior", "panels"],
      ["ellipse", "exterior", "trapezoid"],
      ["star", "interior", "panels"],
      ["circles", "exterior", "panels"],
      ...(full
        ? [
            ["star", "interior", "trapezoid"],
            ["ellipse", "exterior", "panels"],
          ]
        : []),
    ])("to 1e-12 on the %s, %s, by %s", (name, side, quadrature) => {
      const { curves, [side]: exact } = cases[name];
      const solution = solveFor(exact, { curves, side, condition, quadrature, eps: 1e-12 });
      expect(errorOf(solution, exact, { side, condition })).toBeLessThan(1e-12);
      const targets = offNodes(solution.nodes, [side === "interior" ? -1e-10 : 1e-10]);
      expect(largestError(solution.gradient(targets), valuesOf(exact.gradient, targets))).toBeLessThan(1e-9);
    });

    it.each(full ? ["interior", "exterior"] : ["interior"])(
      "to 1e-9 on the L-shape, %s, up to its corners",
      (side) => {
        const exact = cases.l[side];
        const d = side === "interior" ? 1e-10 : -1e-10;
        const corners = [...lCorners, d, d, 1 - d, 1 - d, 2 - d, d, 1 - d, 1 + 1e-9];
        const solution = solveFor(exact, { curves: [lShape], side, condition, eps: 1e-9 });
        expect(errorOf(solution, exact, { side, condition }, corners)).toBeLessThan(1e-9);
      },
    );

    it("with a source, on a region with a hole", () => {
      const u = (x, y) => exp(x) * sin(2 * y) + x ** 4;
      const neumann = (x, y, nx, ny) =>
        (exp(x) * sin(2 * y) + 4 * x ** 3) * nx + 2 * exp(x) * cos(2 * y) * ny;
      const source = (x, y) => 3 * exp(x) * sin(2 * y) - 12 * x * x;
      const setting = { curves: [ellipse, circle(1, 0, 0.3)], side: "interior", condition };
      const solution = solveFor({ dirichlet: u, neumann }, { ...setting, source, eps: 1e-10 });
      expect(errorOf(solution, { dirichlet: u }, setting)).toBeLessThan(1e-9);
      if (condition === "dirichlet") return;
      const { points, weights } = solution.nodes;
      expect(
        solution.evaluate(points).reduce((total, value, i) => total + value * weights[i], 0),
      ).toBeCloseTo(0, 8);
    });
  },
);

describe("solveLaplace", () => {
  it("follows a singular solution into a reentrant corner", () => {
    const dirichlet = (x, y) =>
      hypot(x - 1, y - 1) ** (2 / 3) * sin((2 / 3) * (Math.atan2(x - y, 2 - x - y) + 0.75 * PI));
    const { evaluate } = solveLaplace({ curves: [lShape], side: "interior", dirichlet, eps: 1e-6 });
    const targets = [0.5, 1e-3, 1e-7].flatMap((d) => [1 - d, 1 - d / 2]);
    expect(largestError(evaluate(targets), valuesOf(dirichlet, targets))).toBeLessThan(1e-6);
  });

  it("meets eps near a corner that doubles cannot resolve, or refuses the target", () => {
    // Far from the origin the panels stop early, which keeps this quick.
    const [shift, eps] = [1e4, 1e-9];
    const dirichlet = (x, y) => ((x - shift) * (y - shift)) / 2;
    const curves = [polygon(lCorners.map((x) => x + shift))];
    const { evaluate } = solveLaplace({ curves, side: "interior", dirichlet, eps });
    const near = (distance) => [shift + 2 - distance, shift];
    const message = /row 1 of targets is within .* of the corner at \(10002, 10000\)/;
    expectRefusal(() => evaluate([...near(1), ...near(1e-10)]), message, "UNREACHABLE_TOLERANCE");
    const targets = [1, 1e-3, 1e-6, 1e-7, 0].flatMap(near);
    expect(largestError(evaluate(targets), valuesOf(dirichlet, targets))).toBeLessThan(eps);
  });

  it.each(["dirichlet", "neumann"])(
    "evaluates %s's problem on a grid that takes in a square's vertices",
    (condition) => {
      const u = (x, y) => x * x - y * y;
      const data = { dirichlet: u, neumann: (x, y, nx, ny) => 2 * (x * nx - y * ny) }[condition];
      const curves = [polygon([0, 0, 1, 0, 1, 1, 0, 1])];
      const { evaluate } = solveLaplace({ curves, side: "interior", [condition]: data });
      const grid = Array.from({ length: 121 }, (_, k) => [(k % 11) / 10, Math.floor(k / 11) / 10]).flat();
      expect(largestError(evaluate(grid), valuesOf(u, grid))).toBeLessThan(1e-9);
    },
  );

  it("takes data with steps, and has their gradient", () => {
    const { evaluate, gradient } = solveLaplace({
      curves: [circle()],
      side: "interior",
      dirichlet: (_, y) => Number(y > 0),
    });
    const exact = (x, y) => 0.5 + Math.atan2(2 * y, 1 - x * x - y * y) / PI;
    const targets = [0, 0, 0.3, -0.5, 0.999, 0.001];
    expect(largestError(evaluate(targets), valuesOf(exact, targets))).toBeLessThan(1e-9);
    expect(largestError(gradient([0, 0]), [0, 2 / PI])).toBeLessThan(1e-9);
    const lid = solveLaplace({
      curves: [square],
      side: "interior",
      dirichlet: (_x, _y, _nx, ny) => Number(ny > 0.5),
      eps: 1e-5,
    });
    expect(lid.evaluate([0, 0])[0]).toBeCloseTo(0.25, 5);
  });

  it("takes a step within a panel, and does not refine for the rounding around it", () => {
    const height = (x, y) => y * cos(0.3) - x * sin(0.3);
    const dirichlet = (x, y) => Number(height(x, y) > 0);
    const { evaluate, unknowns } = solveLaplace({ curves: [circle()], side: "interior", dirichlet });
    const exact = (x, y) => 0.5 + Math.atan2(2 * height(x, y), 1 - x * x - y * y) / PI;
    const targets = [0.3, -0.5, 0.999 * cos(0.3), 0.999 * sin(0.3)];
    expect(largestError(evaluate(targets), valuesOf(exact, targets))).toBeLessThan(1e-9);
    expect(unknowns).toBeLessThan(2000);
  });

  it.runIf(full)("resolves the gap between two close conductors", () => {
    const center = 1.0005;
    const focus = Math.sqrt(center ** 2 - 1);
    const exact = logarithms([-focus, 0, 0.5 / Math.acosh(center)], [focus, 0, -0.5 / Math.acosh(center)]);
    const curves = [circle(-center, 0), circle(center, 0)];
    const solution = solveLaplace({
      curves,
      side: "exterior",
      dirichlet: (...place) => place[4] - 0.5,
      eps: 1e-8,
    });
    const targets = [2e-4, 0, -1e-4, 0.02, 1, 2];
    expect(largestError(solution.evaluate(targets), valuesOf(exact.dirichlet, targets))).toBeLessThan(1e-8);
  });

  it("lets a flux leave for infinity", () => {
    const exact = logarithms([0.5, 0.1, 1]);
    const setting = { curves: [ellipse], side: "exterior", condition: "neumann" };
    expect(errorOf(solveFor(exact, setting), exact, setting, [1e6, 0])).toBeLessThan(1e-9);
  });

  it.each([1e-9, 1e9])("works clockwise, and at the scale %s", (scale) => {
    const curves = [parametricCurve((t) => onEllipse(-t).map((x) => scale * x)), circle(0, 0, scale / 2)];
    const exact = logarithms([0.1 * scale, 0, 1]);
    const found = solveFor(exact, { curves, side: "interior" }).evaluate([scale, 0, 0, 0, 3 * scale, 0]);
    expect(found[0]).toBeCloseTo(exact.dirichlet(scale, 0), 8);
    expect([...found.slice(1)]).toEqual([NaN, NaN]);
  });

  it.each(["collocation", "galerkin"])(
    "converges by %s at the order of its basis, and meets eps",
    (scheme) => {
      const setting = { curves: [ellipse], side: "interior", scheme };
      const exact = cases.ellipse.interior;
      const [coarse, fine] = [512, 1024].map((nodes) => solveFor(exact, { ...setting, nodes, degree: 2 }));
      expect(fine.unknowns).toBe(3 * 64);
      const gain = errorOf(coarse, exact, setting) / errorOf(fine, exact, setting);
      expect(gain).toBeGreaterThan(4);
      expect(gain).toBeLessThan(20);
      expect(errorOf(solveFor(exact, setting), exact, setting)).toBeLessThan(1e-9);
    },
  );

  it("is as accurate on enough nodes for the fast multipole method", () => {
    const setting = { curves: starWithHoles, side: "interior" };
    const solution = solveFor(cases.star.interior, { ...setting, nodes: full ? 20_000 : 6000, eps: 1e-12 });
    expect(errorOf(solution, cases.star.interior, setting)).toBeLessThan(1e-12);
  });

  it("refuses what has no solution, or is not a problem", () => {
    const inside = { curves: [circle()], side: "interior" };
    const one = () => 1;
    expectRefusal(
      () => solveLaplace({ ...inside, neumann: one }),
      /flux of 6.28319 out of the region; expected 0/,
    );
    expectRefusal(
      () => solveLaplace({ ...inside, neumann: one, source: one }),
      /expected -3.14159, which is minus/,
    );
    const twoDiscs = { curves: [circle(), circle(4, 0)], side: "interior", neumann: (x) => (x > 2 ? 1 : -1) };
    expectRefusal(() => solveLaplace(twoDiscs), /within curves\[0\]/);
    expectRefusal(() => solveLaplace(inside), /neither dirichlet nor neumann/);
    expectRefusal(() => solveLaplace({ ...inside, dirichlet: one, neumann: one }), /both/);
    expectRefusal(() => solveLaplace({ ...inside, dirichlet: [1] }), /planLaplace/);
    expectRefusal(() => solveLaplace({ curves: [circle()], dirichlet: one }), /side is undefined/);
    expectRefusal(
      () => solveLaplace({ ...inside, side: "exterior", dirichlet: one, source: one }),
      /"interior"/,
    );
    expectRefusal(
      () => solveLaplace({ ...inside, dirichlet: one, eps: 1e-15 }),
      /at least 1e-13/,
      "UNREACHABLE_TOLERANCE",
    );
    expectRefusal(
      () => solveLaplace({ ...inside, dirichlet: Math.fround, eps: 1e-12 }),
      /resolve dirichlet only to/,
      "UNREACHABLE_TOLERANCE",
    );
    expectRefusal(
      () => solveLaplace({ curves: [ellipse], side: "interior", dirichlet: exp, maxIterations: 2 }),
      /at iteration 2; expected/,
      "NOT_CONVERGED",
    );
  });
});

describe("the direct solver", () => {
  const triangle = polygon([-1, -0.5, 1, -0.5, 0, 0.5]);

  it.each([
    ["interior", "dirichlet", starWithHoles, 1e-9],
    ["exterior", "neumann", [triangle, circle(3, 0)], full ? 1e-6 : 1e-4],
    ...(full
      ? [
          ["exterior", "dirichlet", starWithHoles, 1e-9],
          ["interior", "neumann", [...starWithHoles, circle(3, 0)], 1e-9],
        ]
      : []),
  ])("agrees with GMRES on an %s %s problem, for each right-hand side", (side, condition, curves, eps) => {
    const [direct, iterative] = ["direct", "gmres"].map((method) =>
      planLaplace({ curves, side, boundary: condition, method, eps }),
    );
    const targets = offNodes(direct.nodes, [side === "interior" ? -1e-10 : 1e-10]);
    for (const data of [(_x, _y, nx) => nx, (x, y, nx, ny) => y * nx + x * ny]) {
      const [found, expected] = [direct, iterative].map((plan) => plan.solve({ [condition]: data }));
      expect(found.iterations).toBe(0);
      expect(largestError(found.evaluate(targets), expected.evaluate(targets))).toBeLessThan(10 * eps);
    }
    expect(direct.factor.factorBytes).toBeLessThan(4 * direct.nodes.weights.length ** 2);
  });

  it.each(full ? ["panels", "trapezoid"] : ["panels"])(
    "has the determinant of dense elimination, by %s",
    (quadrature) => {
      const curves = [ellipse, circle(0.5, 0, 0.4)];
      const plan = planLaplace({
        curves,
        side: "interior",
        boundary: "dirichlet",
        method: "direct",
        quadrature,
        nodes: 400,
      });
      const { weights } = plan.nodes;
      const dense = lu(Array.from(weights, (_, j) => plan.apply(weights.map((_, i) => Number(i === j)))));
      expect(plan.factor.logDet).toBeCloseTo(dense.logDet, 8);
      expect(plan.factor.detPhase[0]).toBe(dense.detPhase[0]);
    },
  );

  it("serves solveLaplace too", () => {
    const setting = { curves: [ellipse], side: "exterior", method: "direct", eps: 1e-12 };
    expect(errorOf(solveFor(cases.ellipse.exterior, setting), cases.ellipse.exterior, setting)).toBeLessThan(
      1e-12,
    );
  });
});
