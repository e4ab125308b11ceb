import { seededRandom } from "@farfield/core/internal";
import { describe, expect, it } from "vitest";
import { cauchy, directSum, laplace, planSum, sum } from "../src/index.js";
import { relativeError } from "../src/relative-error.js";
import { ewald } from "./ewald.js";
import { isFull } from "./reference.js";

const [P, F, D, N] = ["periodic", "free", "dirichlet", "neumann"];
const tolerances = isFull ? [1e-2, 1e-4, 1e-6, 1e-8, 1e-10, 1e-12] : [1e-3, 1e-9];
const TRICLINIC = [2, 0, 0, 0.9, 1.7, 0, -0.6, 0.5, 2.4];

function edgesOf(cell, dim) {
  const axes = Array.from({ length: dim }, (_, axis) => axis);
  return axes.map((a) =>
    axes.map((k) => (cell.length === dim ? cell[a] * Number(a === k) : cell[a * dim + k])),
  );
}

/** Random points in `span` cells along each axis, with charges that add up to nothing. */
function scatter(count, edges, { seed = 1, span = 1 } = {}) {
  const random = seededRandom(seed);
  const points = Array.from({ length: count }, () => {
    const steps = edges.map(() => 0.5 + span * (random() - 0.5));
    return edges.map((_, k) => edges.reduce((x, edge, a) => x + steps[a] * edge[k], 0));
  });
  const charges = points.map(() => random() - 0.5);
  const mean = charges.reduce((a, b) => a + b) / count;
  return { sources: points.flat(), charges: charges.map((q) => q - mean) };
}

/** Compares as many targets as the reference has. */
function expectClose(eps, found, exact) {
  for (const name of ["potential", "gradient"]) {
    const error = relativeError(found[name].slice(0, exact[name].length), exact[name], 1, 0);
    expect(error, `${name} at ${eps}`).toBeLessThanOrEqual(eps);
  }
}

const energyOf = ({ potential }, charges) =>
  charges.reduce((total, q, i) => total + (q * potential[i]) / 2, 0);

function rockSalt(side) {
  const sites = Array.from({ length: side ** 3 }, (_, i) =>
    [1, side, side * side].map((step) => Math.floor(i / step) % side),
  );
  const charges = sites.map(([x, y, z]) => ((x + y + z) % 2 ? -1 : 1));
  return { sources: sites.flat(), charges, boundary: { cell: [side, side, side] } };
}

describe("known constants", () => {
  it.each([
    [2, "auto"],
    [2, "fmm"],
    [14, "auto"],
  ])("Madelung's, from a cube of %i ions a side by the method %s", (side, method) => {
    const salt = rockSalt(side);
    const { potential } = sum({ ...salt, method, eps: 1e-12 });
    const exact = Float64Array.from(salt.charges, (q) => -1.747564594633 * q);
    expect(relativeError(potential, exact, 1, 0)).toBeLessThan(1e-12);
  });

  it("Wigner's, for one charge in its background, which the result reports", () => {
    const { potential, settings } = directSum({
      sources: [7, 7, 7],
      charges: [2],
      boundary: { cell: [4, 4, 4] },
    });
    expect(potential[0]).toBeCloseTo(-2.837297479481 / 2, 11);
    expect(settings.background).toBe(-2);
    expect(sum(rockSalt(2)).settings.background).toBeUndefined();
  });

  it("−2 ln 2 for an alternating chain", () => {
    const chain = {
      sources: [0, 0, 0, 1, 0, 0],
      charges: [1, -1],
      boundary: { cell: [2, 0, 0], sides: [P, F, F] },
    };
    expect(sum({ ...chain, eps: 1e-12 }).potential[0]).toBeCloseTo(-2 * Math.LN2, 12);
    expect(sum({ ...chain, kernel: laplace() }).potential[0]).toBeCloseTo(-Math.LN2 / (2 * Math.PI), 7);
  });

  it("no force on two opposite charges half a period apart", () => {
    const boundary = { cell: [1, 1, 1], sides: [P, F, F] };
    const { gradient } = sum({
      sources: [0.25, 0.5, 0.5, 0.75, 0.5, 0.5],
      charges: [1, -1],
      boundary,
      eps: 1e-10,
    });
    expect(Math.hypot(...gradient)).toBeLessThan(1e-10);
  });

  it("the field of a capacitor, far from its periodic plates", () => {
    const boundary = { cell: [1, 2, 0], sides: [P, P, F] };
    const targets = [0.3, 0.3, 1e5, 0.3, 0.3, -1e5];
    const { potential } = sum({ sources: [0, 0, 1, 0.5, 0, 0], charges: [1, -1], targets, boundary });
    expect(relativeError(potential, Float64Array.of(Math.PI, -Math.PI), 1, 0)).toBeLessThan(1e-6);
  });
});

const cells = {
  "a cube": [
    [2, 2, 2],
    [P, P, P],
  ],
  "a triclinic cell": [TRICLINIC, [P, P, P]],
  "a sheared, left-handed cell": [
    [1, 0, 0, 7.2, 0, 1, -3.4, 1.1, 2],
    [P, P, P],
  ],
  "a long cell": [
    [1, 1, 9],
    [P, P, P],
  ],
  "a slanted slab": [TRICLINIC, [F, P, P]],
  "a thick slab": [
    [1, 5, 1],
    [P, F, P],
  ],
  "a slanted wire": [TRICLINIC, [F, P, F]],
  "a wide wire": [
    [4, 4, 0.5],
    [F, F, P],
  ],
  "a square": [
    [3, 3],
    [P, P],
  ],
  "a long parallelogram": [
    [1, 0.2, 2.5, 7],
    [P, P],
  ],
  "a slanted strip": [
    [0.5, 3, 2, 1],
    [F, P],
  ],
};

describe.each(Object.keys(cells))("%s", (name) => {
  const [cell, sides] = cells[name];
  const dim = sides.length;
  const edges = edgesOf(cell, dim);
  const vectors = edges.filter((_, axis) => sides[axis] === P);
  const boundary = { cell, sides };

  it("gives Ewald's potentials and gradients, with points outside it", () => {
    const particles = scatter(6, edges, { span: 1.5 });
    const exact = ewald({ vectors, ...particles, targets: particles.sources.slice(0, 3 * dim) });
    for (const eps of tolerances) expectClose(eps, sum({ dim, ...particles, boundary, eps }), exact);
  });

  it("is periodic", () => {
    const particles = scatter(20, edges);
    // Just within opposite faces, where wrapping does not make one point of the two.
    const base = edges[0].map((_, k) =>
      edges.reduce((x, edge) => x + edge[k] * (vectors.includes(edge) ? 1e-13 : 0.4), 0),
    );
    const near = (edge, step) => base.map((x, k) => x + step * edge[k]);
    const targets = vectors.flatMap((edge) => [
      ...near(edge, 0),
      ...near(edge, 1 - 2e-13),
      ...near(edge, -3),
    ]);
    const { potential } = sum({ dim, ...particles, targets, boundary, eps: 1e-10 });
    for (const u of potential) expect(u).toBeCloseTo(potential[0], 9);
  });

  it("loses nothing by condensing its images", () => {
    const particles = scatter(isFull ? 1900 : 900, edges, { seed: 3 });
    const targets = particles.sources.slice(0, 40 * dim);
    const exact = directSum({ dim, ...particles, targets, boundary });
    for (const eps of isFull ? [1e-2, 1e-5, 1e-8] : [1e-4])
      expectClose(eps, sum({ dim, ...particles, boundary, eps }), exact);
  });
});

describe("a large cube, whose images are boxes", () => {
  const edges = edgesOf([3, 3, 3], 3);
  const boundary = { cell: [3, 3, 3] };
  const particles = scatter(isFull ? 9000 : 2500, edges, { span: 2 });
  const targets = particles.sources.slice(0, 300);

  it("gives Ewald's potentials and gradients", () => {
    const exact = ewald({ vectors: edges, ...particles, targets: targets.slice(0, 15) });
    for (const eps of tolerances)
      expectClose(eps, sum({ ...particles, boundary, eps, partitions: 5 }), exact);
  });

  it.each([
    ["equal masses", { charges: particles.charges.map(() => 1) }],
    ["two heavy bodies", { charges: particles.charges.with(500, 1000).with(501, -1000) }],
    [
      "dipoles",
      { dipoles: scatter(particles.charges.length, edges, { seed: 5 }).sources.map((x) => x - 1.4) },
    ],
  ])("agrees with the sum over ghosts for %s, Hessians too", (_, strengths) => {
    const problem = { ...particles, ...strengths, boundary, derivatives: 2 };
    const exact = directSum({ ...problem, targets });
    for (const eps of isFull ? [1e-2, 1e-5, 1e-9] : [1e-5]) {
      const found = sum({ ...problem, eps });
      expectClose(eps, found, exact);
      expect(relativeError(found.hessian.slice(0, 600), exact.hessian, 6)).toBeLessThan(10 * eps);
    }
  });

  it("keeps its plan for charges with and without a background", () => {
    const plan = planSum({ sources: particles.sources, boundary, eps: 1e-3 });
    const vectors = [particles.charges, particles.charges.map(() => 1)];
    plan.apply({ charges: vectors }).forEach((found, v) => {
      expect(found).toEqual(sum({ ...particles, charges: vectors[v], boundary, eps: 1e-3 }));
    });
  });
});

it("gives a net charge in the plane a potential of zero mean, at any scale", () => {
  const vectors = [
    [40, 0],
    [10, 55],
  ];
  const problem = { ...scatter(3, vectors), charges: [1, 2, 0.5] };
  const found = sum({ ...problem, dim: 2, boundary: { cell: vectors.flat() }, derivatives: 2, eps: 1e-11 });
  expectClose(1e-11, found, ewald({ vectors, ...problem }));
  expect(found.hessian[0] + found.hessian[2]).toBeCloseTo((2 * Math.PI * 3.5) / (40 * 55), 12);
});

describe("a triclinic cell", () => {
  const vectors = edgesOf(TRICLINIC, 3);
  const boundary = { cell: TRICLINIC };

  it("has zero mean and Poisson's Laplacian with a net charge", () => {
    const problem = { ...scatter(4, vectors), charges: [1, 2, 0.5, 1], targets: [0.3, 0.2, 0.1] };
    const found = sum({ ...problem, boundary, derivatives: 2, eps: 1e-11 });
    expectClose(1e-11, found, ewald({ vectors, ...problem }));
    const [xx, , , yy, , zz] = found.hessian;
    expect(xx + yy + zz).toBeCloseTo((4 * Math.PI * 4.5) / (2 * 1.7 * 2.4), 9);
  });

  it("gives a dipole the potential −p·∇G", () => {
    const problem = { sources: [0.5, 0.4, 0.3], targets: [1.2, 1, 2] };
    const { gradient } = ewald({ vectors, ...problem, charges: [1] });
    const { potential } = directSum({ ...problem, dipoles: [1, -2, 3], boundary });
    expect(potential[0]).toBeCloseTo(-gradient[0] + 2 * gradient[1] - 3 * gradient[2], 12);
  });

  it.each([1, 80])("has 2π|D|²/((2ε + 1) V) more energy in a dielectric of %i", (dielectric) => {
    const pair = { sources: [0.5, 0.4, 0.3, 0.5, 0.4, -0.2], charges: [2, -2] };
    const [inMetal, inMedium] = [boundary, { ...boundary, dielectric }].map((one) =>
      directSum({ ...pair, boundary: one }),
    );
    const extra = (2 * Math.PI) / ((2 * dielectric + 1) * 2 * 1.7 * 2.4);
    expect(energyOf(inMedium, pair.charges) - energyOf(inMetal, pair.charges)).toBeCloseTo(extra, 12);
    expect(inMedium.gradient[2] - inMetal.gradient[2]).toBeCloseTo(2 * extra, 12);
  });
});

const boxes = [
  [D, D],
  [N, N],
  [P, D],
  [[N, D], F],
  [
    [D, F],
    [N, D],
  ],
  [D, D, D],
  [[D, N], N, P],
  [[F, D], P, P],
  [[N, F], [F, D], F],
];

describe.each(boxes.map((sides) => [JSON.stringify(sides), sides]))("between the walls %s", (_, sides) => {
  const dim = sides.length;
  const [cell, origin] = [
    [1.3, 0.7, 1],
    [0.1, -2, 5],
  ].map((numbers) => numbers.slice(0, dim));
  const inBox = (count, seed) =>
    scatter(count, edgesOf(cell, dim), { seed }).sources.map((x, k) => x + origin[k % dim]);
  const [count, eps] = [isFull ? 3000 : 300, 1e-7];
  const sources = inBox(count, 1);
  const random = seededRandom(2);
  const isGrounded = sides.flat().includes(D);
  const charges = scatter(count, [[1]]).charges.map((q) => q + (isGrounded ? 0.1 : 0));
  const problem = { dim, sources, charges, dipoles: sources.map(() => random() / 50), eps };
  const boundary = { cell, origin, sides };

  it("the potential or its normal derivative vanishes on each", () => {
    const walls = sides.flatMap((ends, axis) =>
      [0, 1].map((end) => ({ axis, side: [ends, ends].flat()[end], at: origin[axis] + end * cell[axis] })),
    );
    const onWalls = walls.flatMap(({ axis, at }, w) =>
      inBox(10, 3 + w).map((x, k) => (k % dim === axis ? at : x)),
    );
    const { potential, gradient } = sum({ ...problem, boundary, targets: [...onWalls, ...inBox(20, 9)] });
    const size = (values) => Math.hypot(...values);
    walls.forEach(({ axis, side }, w) => {
      const normal = gradient.slice(10 * w * dim, 10 * (w + 1) * dim).filter((_, k) => k % dim === axis);
      if (side === D) expect(size(potential.slice(10 * w, 10 * w + 10))).toBeLessThan(eps * size(potential));
      if (side === N) expect(size(normal)).toBeLessThan(eps * size(gradient));
    });
  });

  it("a charge keeps its own strength", () => {
    const center = origin.map((x, axis) => x + cell[axis] / 3);
    const lone = {
      dim,
      sources: [...center, ...inBox(1, 4)],
      charges: [1, -1],
      targets: center.with(0, center[0] + 1e-5),
    };
    expect(sum({ ...lone, boundary }).gradient[0] / sum(lone).gradient[0]).toBeCloseTo(1, 3);
  });
});

describe("a boundary", () => {
  const pair = { sources: [0.1, 0.2, 0.3, 0.6, 0.5, 0.4], charges: [1, -1] };
  const cell = [1, 1, 1];

  it("that is free on every side is free space, and one with no points gives no results", () => {
    expect(sum({ ...pair, boundary: { cell, sides: [F, F, F] } })).toEqual(sum(pair));
    expect(sum({ sources: [], charges: [], targets: [0, 0, 0], boundary: { cell } }).potential).toEqual(
      Float64Array.of(0),
    );
    expect(sum({ ...pair, targets: [], boundary: { cell } }).potential).toHaveLength(0);
  });

  it.each([
    [{ boundary: { cell: [1, 1] } }, /length of boundary.cell is 2; expected 3 or 9/],
    [{ boundary: { cell: [1, 0, 1] } }, /length of edge 2 of boundary.cell is 0/],
    [{ boundary: { cell: [1, 0, 0, 0, 1, 0, 1, 1, 0] } }, /edge 3 .* independent/],
    [{ boundary: { cell: [1, NaN, 1] } }, /boundary.cell\[1\] is NaN/],
    [{ boundary: { cell, sides: [P, P] } }, /a list of 3/],
    [{ boundary: { cell, sides: [P, P, "open"] } }, /sides\[2\] is "open"/],
    [{ boundary: { cell, sides: [[P, D], P, P] } }, /periodic at both ends or at neither/],
    [{ boundary: { cell: TRICLINIC, sides: [D, P, P] } }, /as there are walls/],
    [
      { boundary: { cell: [0.5, 1, 1], sides: [D, P, P] } },
      /sources\[3\] is 0.6; expected a place within the walls/,
    ],
    [{ boundary: { cell, sides: [P, P, F], dielectric: 2 } }, /not periodic along every axis/],
    [{ kernel: cauchy(), boundary: { cell: [1, 1] } }, /kernel cauchy has no periodic cells or walls/],
    [{ boundary: { cell, period: 1 } }, /a key of boundary is "period"/],
    [{ boundary: { cell, sides: [P, P, F] }, charges: [1, 0.5] }, /charges add up to 1.5; expected 0/],
    [{ boundary: { cell, dielectric: 1 }, charges: [1, 0.5] }, /in a dielectric/],
    [{ boundary: { cell }, charges: [1, NaN] }, /charges\[1\] is NaN/],
    [{ boundary: { cell }, targets: [0, Infinity, 0] }, /targets\[1\] is Infinity/],
    [{ boundary: { cell }, targets: [0, 1e20, 0] }, /point 0 of targets/],
    [{ boundary: { cell, sides: [P, F, F] }, targets: [0, 1e20, 0] }, /periods/],
  ])("is refused with its cause: %j", (change, message) => {
    expect(() => sum({ ...pair, ...change })).toThrow(message);
  });

  it.each([1e-200, 1e200])("sees a net charge of %s, whose square is no double", (unit) => {
    const charged = { ...pair, charges: [unit, unit] };
    const { potential, settings } = sum({ ...charged, boundary: { cell } });
    expect(settings.background).toBe(-2 * unit);
    expect(potential[0] / unit).toBeCloseTo(
      sum({ ...pair, charges: [1, 1], boundary: { cell } }).potential[0],
      9,
    );
    expect(() => sum({ ...charged, boundary: { cell, sides: [P, P, F] } })).toThrow("charges add up to");
  });

  it("refuses an eps that a large background would spoil", () => {
    const { sources, charges } = scatter(400, edgesOf(cell, 3));
    expect(() => sum({ sources, charges: charges.map(() => 1), boundary: { cell }, eps: 1e-12 })).toThrow(
      /background/,
    );
  });
});
