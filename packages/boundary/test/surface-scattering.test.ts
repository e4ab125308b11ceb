import { runInline } from "@farfield/core/internal";
import { describe, expect, test } from "vitest";
import { sphereErrors, sphereField } from "../../../tools/src/bench/boundary/sphere-series.js";
import { joinMeshes, refineMesh, scatterBySurface, scatterBySurfaceJob, sphereMesh } from "../dist/index.js";
import { box, patch, soup } from "./meshes.js";

const isFull = process.env.FARFIELD_TEST === "full";
const BOUNDARIES = ["soft", "hard", "conductor"];
const alongZ = { direction: [0, 0, 1], eps: 1e-4 };

const norm = (values) => Math.hypot(...values);
const errorOf = (found, exact) => norm(exact.map((value, at) => found[at] - value)) / norm(exact);

const solutions = new Map();

function solveSphere(boundary, wavenumber, divisions) {
  const key = [boundary, wavenumber, divisions].join();
  if (!solutions.has(key)) {
    solutions.set(
      key,
      scatterBySurface({ mesh: sphereMesh({ divisions }), boundary, wavenumber, ...alongZ }),
    );
  }
  return solutions.get(key);
}

/** The wave along z, whose electric field is along x. */
function incident(boundary, wavenumber, [, , z]) {
  const wave = [Math.cos(wavenumber * z), Math.sin(wavenumber * z)];
  return boundary === "conductor" ? [...wave, 0, 0, 0, 0] : wave;
}

/** The point of a triangle with these barycentric coordinates, moved along its normal. */
function pointOver({ vertices, triangles, normals }, t, shares, height) {
  return [0, 1, 2].map((axis) =>
    shares.reduce(
      (sum, share, j) => sum + share * vertices[3 * triangles[3 * t + j] + axis],
      height * normals[3 * t + axis],
    ),
  );
}

/** The unit disc in the plane z = 0, with rings that crowd toward the rim. */
function disc(rings) {
  return patch(rings, 6 * rings, (u, v) => {
    const radius = Math.sin((Math.PI * u) / 2);
    return [radius * Math.cos(2 * Math.PI * v), radius * Math.sin(2 * Math.PI * v), 0];
  });
}

/** How far the total field is from 0 at points inside an obstacle, relative to the incident wave. */
function leak(solved, boundary, wavenumber, points) {
  const cancelling = points.flatMap((point) => incident(boundary, wavenumber, point)).map((part) => -part);
  return errorOf(solved.evaluate(points.flat()), cancelling);
}

/** How far the scattered power is from what the optical theorem takes from the incident wave. */
function imbalance(solved, wavenumber) {
  const [, forward] = solved.farField([0, 0, 1]);
  return Math.abs((4 * Math.PI * forward) / wavenumber / solved.crossSection() - 1);
}

describe.each(BOUNDARIES)("a %s sphere", (boundary) => {
  const usual = () => solveSphere(boundary, 1, 4);

  test.each(isFull ? [1, Math.PI] : [1])("has an error that falls as h² at k = %f", (k) => {
    const [coarse, fine] = [2, 4].map((divisions) =>
      sphereErrors(solveSphere(boundary, k, divisions), boundary, k),
    );
    expect(fine.pattern).toBeLessThan(0.05);
    expect(Math.log2(coarse.pattern / fine.pattern)).toBeGreaterThan(1.8);
    expect(Math.log2(coarse.crossSection / fine.crossSection)).toBeGreaterThan(1.8);
    expect(solveSphere(boundary, k, 4).iterations).toBeLessThan(20);
  });

  test.skipIf(!isFull).each([
    [1, 7],
    [Math.PI, 9],
  ])("is within a hundredth of its series at k = %f", (k, divisions) => {
    expect(sphereErrors(solveSphere(boundary, k, divisions), boundary, k).pattern).toBeLessThan(0.01);
  });

  test("has no false resonance at the lowest frequency of its cavity", () => {
    // The first root of j₀, or of (x j₁)′, for the sphere of the mesh's volume.
    const radius = Math.cbrt(sphereMesh({ divisions: 3 }).components[0].volume / ((4 * Math.PI) / 3));
    const k = (boundary === "conductor" ? 2.7437 : Math.PI) / radius;
    expect(leak(solveSphere(boundary, k, 3), boundary, k, [[0.1, 0, 0.2]])).toBeLessThan(0.02);
  });

  test("has a field that tends to its pattern", () => {
    const [direction, distance] = [[0.48, -0.6, 0.64], 2000 * Math.PI];
    const field = usual().evaluate(direction.map((part) => distance * part));
    expect(
      errorOf(
        field.map((part) => distance * part),
        usual().farField(direction),
      ),
    ).toBeLessThan(1e-3);
  });

  test("has no total field inside, however near the surface", () => {
    const solved = usual();
    const depths = boundary === "conductor" ? [0.1] : [0.1, 1e-2, 1e-6, 1e-12];
    for (const depth of depths) {
      const points = [0, 77, 200].map((t) => pointOver(solved.mesh, t, [0.5, 0.3, 0.2], -depth));
      expect(leak(solved, boundary, 1, points)).toBeLessThan(0.02);
    }
    expect(leak(solved, boundary, 1, [[0.1, 0.2, -0.3]])).toBeLessThan(1e-3);
  });

  test("has a continuous field right above a node of its rule, where a sum is singular", () => {
    const solved = usual();
    const over = (shift, height) =>
      pointOver(solved.mesh, 9, [2 / 3 + 2 * shift, 1 / 6 - shift, 1 / 6 - shift], height);
    const [left, right] = [-0.03, 0.03].map((shift) => solved.evaluate(over(shift, 1e-9)));
    const between = left.map((part, at) => (part + right[at]) / 2);
    for (const height of [1e-5, 1e-9, 1e-13]) {
      expect(errorOf(solved.evaluate(over(0, height)), between)).toBeLessThan(5e-3);
    }
  });

  test("has a finite field on its faces, edges and corners", () => {
    const solved = usual();
    const shares = [
      [2 / 3, 1 / 6, 1 / 6],
      [0.5, 0.5, 0],
      [1, 0, 0],
    ];
    const field = solved.evaluate(shares.flatMap((share) => pointOver(solved.mesh, 5, share, 0)));
    expect(norm(field)).toBeLessThan(10);
    expect(solved.evaluate([])).toHaveLength(0);
  });

  test("keeps its accuracy where the wavelength is 10,000 times its size", () => {
    const k = 3e-4;
    const solved = solveSphere(boundary, k, 3);
    expect(sphereErrors(solved, boundary, k).pattern).toBeLessThan(0.07);
    expect(solved.iterations).toBeLessThan(40);
  });
});

test.each(["soft", "hard"])("the field near a %s sphere is that of the series", (boundary) => {
  const targets = [
    [0, 0, 1.001],
    [0.7, 0.8, 0],
    [0.3, -0.4, -1.5],
  ];
  const exact = targets.flatMap((target) => sphereField(boundary, 1, target));
  expect(errorOf(solveSphere(boundary, 1, 4).evaluate(targets.flat()), exact)).toBeLessThan(0.03);
});

describe("the surface values of a small sphere are the static ones", () => {
  const k = 3e-4;
  const rowsOf = ({ centroids }, value) =>
    Array.from({ length: centroids.length / 3 }, (_, t) =>
      value(...centroids.subarray(3 * t, 3 * t + 3)),
    ).flat();

  test("soft: ∂u/∂n = 1", () => {
    const { mesh, surfaceValues } = solveSphere("soft", k, 3);
    expect(
      errorOf(
        surfaceValues,
        rowsOf(mesh, () => [1, 0]),
      ),
    ).toBeLessThan(0.05);
  });

  test("hard: u = 1 + 1.5 ikz", () => {
    const { mesh, surfaceValues } = solveSphere("hard", k, 3);
    const change = surfaceValues.map((part, at) => (at % 2 === 0 ? 0 : part));
    expect(
      errorOf(
        change,
        rowsOf(mesh, (x, y, z) => [0, 1.5 * k * z]),
      ),
    ).toBeLessThan(0.05);
    expect(surfaceValues[0]).toBeCloseTo(1, 2);
  });

  test("conductor: J = 1.5 n × H", () => {
    const { mesh, surfaceValues } = solveSphere("conductor", k, 3);
    expect(
      errorOf(
        surfaceValues,
        rowsOf(mesh, (x, y, z) => [-1.5 * z, 0, 0, 0, 1.5 * x, 0]),
      ),
    ).toBeLessThan(0.1);
  });
});

test("a large sphere takes the fast sum, with one plan for all its iterations", () => {
  const [tasks, reports] = [[], []];
  const onIteration = (report) => reports.push(report);
  const options = {
    mesh: sphereMesh({ divisions: 10 }),
    boundary: "soft",
    wavenumber: Math.PI,
    partitions: 1,
  };
  const job = scatterBySurfaceJob({ ...options, ...alongZ, eps: 1e-3, onIteration });
  const solved = runInline(job, ({ task }) => tasks.push(task));
  const times = (name) => tasks.filter((task) => task.endsWith(name)).length;
  expect(times("build")).toBe(1);
  expect(times("downward")).toBeGreaterThan(solved.iterations);
  expect(reports.at(-1)).toEqual({
    iteration: solved.iterations,
    residual: solved.residual,
    tolerance: 1e-3,
  });
  expect(sphereErrors(solved, "soft", Math.PI).pattern).toBeLessThan(0.01);
});

test.each([
  // From the capacitance 2/π, the added mass 8/3 and the polarizability 16/3 of a unit disc.
  ["soft", 2 / Math.PI],
  ["hard", (2 / (3 * Math.PI)) * 1e-4],
  ["conductor", (4 / (3 * Math.PI)) * 1e-4],
])("a small %s disc, which is open, scatters as Rayleigh found", (boundary, exact) => {
  const solved = scatterBySurface({ mesh: disc(5), boundary, wavenumber: 0.01, ...alongZ });
  expect(Math.abs(norm(solved.farField([0, 0, 1])) / exact - 1)).toBeLessThan(0.05);
});

describe.each(BOUNDARIES)("other %s shapes", (boundary) => {
  test.skipIf(!isFull)("a cube has no field inside at its own resonance", () => {
    const wavenumber = Math.PI * Math.sqrt(boundary === "conductor" ? 2 : 3);
    const solved = scatterBySurface({
      mesh: refineMesh(box(), 3),
      boundary,
      wavenumber,
      ...alongZ,
    });
    expect(leak(solved, boundary, wavenumber, [[0.5, 0.4, 0.6]])).toBeLessThan(0.03);
    expect(imbalance(solved, wavenumber)).toBeLessThan(0.03);
  });

  test("a body beside a sheet conserves energy, and has no field inside", () => {
    const mesh = joinMeshes([sphereMesh({ divisions: 2, center: [0.5, 0, 1.5] }), disc(3)]);
    const solved = scatterBySurface({ mesh, boundary, wavenumber: 1.5, ...alongZ });
    expect(leak(solved, boundary, 1.5, [[0.5, 0, 1.5]])).toBeLessThan(0.01);
    expect(imbalance(solved, 1.5)).toBeLessThan(0.01);
  });

  test("a body that is enclosed in another changes nothing", () => {
    const mesh = joinMeshes([sphereMesh({ divisions: 2 }), sphereMesh({ divisions: 1, radius: 0.5 })]);
    const nested = scatterBySurface({ mesh, boundary, wavenumber: 1, ...alongZ });
    expect(nested.crossSection()).toBeCloseTo(solveSphere(boundary, 1, 2).crossSection(), 2);
  });

  test.skipIf(!isFull)("a slab far thinner than its triangles scatters as a sheet does", () => {
    // A sheet's error falls only as h, so it takes the finer mesh.
    const meshes = [refineMesh(box([0, 0, 0], [1, 1, 0.002]), 3), patch(16, 16, (u, v) => [u, v, 0])];
    const [slab, sheet] = meshes.map((mesh) =>
      scatterBySurface({ mesh, boundary, wavenumber: 4, ...alongZ }).farField([0, 0, -1]),
    );
    expect(errorOf(slab, sheet)).toBeLessThan(0.05);
  });

  test("the result does not depend on units, place or how the mesh is stored", () => {
    const mesh = soup(sphereMesh({ divisions: 2, radius: 1e-3, center: [5, 0, 0] }));
    const moved = scatterBySurface({
      mesh: { ...mesh, triangles: mesh.triangles.toReversed() },
      boundary,
      wavenumber: 1e3,
      ...alongZ,
    });
    expect(1e6 * moved.crossSection()).toBeCloseTo(solveSphere(boundary, 1, 2).crossSection(), 2);
  });
});

// A sphere's symmetry would cancel the errors that swamp the field of other bodies at low frequency.
test.each(["hard", "conductor"])("a small %s tetrahedron scatters in proportion to k²", (boundary) => {
  const vertices = [0, 0, 0, 2, 0, 0, 0.3, 1.2, 0, 0.5, 0.2, 1];
  const mesh = refineMesh({ vertices, triangles: [0, 2, 1, 0, 1, 3, 1, 2, 3, 0, 3, 2] }, 2);
  const [small, tiny] = [1e-2, boundary === "hard" ? 1e-7 : 1e-4].map(
    (wavenumber) =>
      scatterBySurface({ mesh, boundary, wavenumber, ...alongZ }).crossSection() / wavenumber ** 4,
  );
  expect(tiny / small).toBeCloseTo(1, 3);
});

test("turning the polarization turns the pattern", () => {
  const options = { mesh: sphereMesh({ divisions: 2 }), boundary: "conductor", wavenumber: 1, ...alongZ };
  const turned = scatterBySurface({ ...options, polarization: [0, 3, 0] }).farField([0, 0, -1]);
  const [re, im] = solveSphere("conductor", 1, 2).farField([0, 0, -1]);
  expect(errorOf(turned, [0, 0, re, im, 0, 0])).toBeLessThan(1e-3);
});

test.each([
  [{ wavenumber: 0 }, /wavenumber is 0; expected a finite number above 0/],
  [{ wavenumber: { re: 1, im: 1 } }, /wavenumber/],
  [{ boundary: undefined }, /boundary.*"soft", "hard", "conductor"/],
  [{ direction: [0, 0, 0] }, /length of direction is 0/],
  [{ direction: [1, 0] }, /components of direction is 2; expected 3/],
  [{ direction: [1, 0, NaN] }, /direction\[2\] is NaN/],
  [{ polarization: [0, 0, 1] }, /"conductor", which alone takes a polarization/],
  [{ boundary: "conductor", polarization: [1, 1, 0] }, /polarization and direction is 45; expected 90/],
  [{ boundary: "hard", mesh: patch(1, 1, (u, v) => [u, v, 0]) }, /every vertex of the mesh is on a rim/],
  [{ boundary: "conductor", wavenumber: 1e-9 }, /expected at least/],
  [{ eps: 1e-15 }, /eps/],
  [{ maxIterations: 1 }, /at iteration 1; expected/],
  [{ frequency: 1 }, /a key of options is "frequency"/],
])("%j is refused", (wrong, message) => {
  expect(() => scatterBySurface({ mesh: box(), boundary: "soft", wavenumber: 1, ...wrong })).toThrow(message);
});
