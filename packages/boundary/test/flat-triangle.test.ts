import { gaussLegendre, triangleRule } from "@farfield/quadrature";
import { expect, test } from "vitest";
import { FlatTriangle } from "../src/mesh/flat-triangle.js";
import { areaOf, type Corners } from "../src/mesh/mesh.js";
import { repairMesh } from "../src/mesh/repair.js";
import {
  cross,
  distance,
  dot,
  midpoint,
  minus,
  norm,
  plusScaled,
  scaled,
  type Vector,
} from "../src/mesh/vector.js";
import { box } from "./meshes.js";

const unit = new FlatTriangle().loadCorners([
  [0, 0, 0],
  [1, 0, 0],
  [0, 1, 0],
]);
const skew: Corners = [
  [0.3, -0.2, 0.1],
  [0.9, 0.4, 0.5],
  [-0.4, 0.8, 0.7],
];
const rule = triangleRule(22);

/** Potential, moment and gradient by quadrature, on pieces that are small beside their distance from x. */
function byQuadrature([a, b, c]: Corners, x: Vector, sums = Array(7).fill(0)): number[] {
  if (distance(a, x) < 2 * Math.max(distance(a, b), distance(a, c))) {
    const [ab, bc, ca] = [midpoint(a, b), midpoint(b, c), midpoint(c, a)];
    const pieces: Corners[] = [
      [a, ab, ca],
      [ab, b, bc],
      [ca, bc, c],
      [ab, bc, ca],
    ];
    for (const piece of pieces) byQuadrature(piece, x, sums);
    return sums;
  }
  const area = areaOf([a, b, c]);
  rule.weights.forEach((weight, q) => {
    const y = plusScaled(plusScaled(a, rule.nodes[2 * q], minus(b, a)), rule.nodes[2 * q + 1], minus(c, a));
    const d = minus(y, x);
    [1, ...d, ...scaled(d, 1 / dot(d, d))].forEach(
      (value, k) => (sums[k] += (2 * area * weight * value) / norm(d)),
    );
  });
  return sums;
}

test("the single layer at a corner, and in the middle of a side, has its known value", () => {
  expect(unit.potentialAt(0, 0, 0) / (4 * Math.PI)).toBeCloseTo(0.099189377628, 12);
  // From the middle of the hypotenuse it is four right triangles, each seen from an acute corner.
  expect(unit.potentialAt(0.5, 0.5, 0)).toBeCloseTo(2 * Math.asinh(1), 14);
});

test.each([
  [0.3, 0.3, 0.5],
  [0.3, 0.3, -1e-3],
  [0.5, 0, 1e-3],
  [0.5, 0.5, -1e-3],
  [0, 0, 1e-3],
  [0.5, -1e-3, 0],
  [1.5, 0, 0],
  [-0.5, 0, 0],
  [30, -20, 10],
])("all the integrals agree with quadrature at (%s, %s, %s) in the triangle's coordinates", (u, v, h) => {
  const [ab, ac] = [minus(skew[1], skew[0]), minus(skew[2], skew[0])];
  const normal = scaled(cross(ab, ac), 1 / norm(cross(ab, ac)));
  const x = plusScaled(plusScaled(plusScaled(skew[0], u, ab), v, ac), h, normal);
  const { potential, moment, gradient, solidAngle } = new FlatTriangle().loadCorners(skew).evaluate(...x);
  const expected = byQuadrature(skew, x);
  [potential, ...moment, ...gradient].forEach((value, k) => expect(value).toBeCloseTo(expected[k], 11));
  expect(solidAngle).toBeCloseTo(-dot(normal, expected.slice(4)), 11);
});

test("on the triangle, the potential and the moment are their limits, and the solid angle is 0", () => {
  const flat = new FlatTriangle().loadCorners(skew);
  const onSides = skew.map((corner, k) => midpoint(corner, skew[(k + 1) % 3]));
  for (const x of [...skew, ...onSides, midpoint(skew[2], onSides[0])]) {
    const nearby = flat.evaluate(...plusScaled(x, 1e-13, [1, 2, 3]));
    const limits = [nearby.potential, ...nearby.moment];
    flat.evaluate(...x);
    [flat.potential, ...flat.moment].forEach((value, k) => expect(value).toBeCloseTo(limits[k], 10));
    expect(flat.solidAngle).toBe(0);
    expect(flat.gradient.every(Number.isFinite)).toBe(true);
  }
});

test.each([1e-3, 1e-6, 1e-9])(
  "two slivers of width %s add up to their strip, seen from beside it",
  (width) => {
    const halves: Corners[] = [
      [
        [0, 0, 0],
        [1, 0, 0],
        [1, width, 0],
      ],
      [
        [0, 0, 0],
        [1, width, 0],
        [0, width, 0],
      ],
    ];
    const [x, y, z] = [0.3, -width, 2 * width];
    const expected = { potential: 0, solidAngle: 0 };
    const across = gaussLegendre(20, { interval: [0, width] });
    across.nodes.forEach((t, q) => {
      const offset = Math.hypot(y - t, z);
      for (const s of [x, 1 - x]) {
        expected.potential += across.weights[q] * Math.asinh(s / offset);
        expected.solidAngle += (across.weights[q] * z * s) / (offset ** 2 * Math.hypot(s, offset));
      }
    });
    const [first, second] = halves.map((corners) =>
      new FlatTriangle().loadCorners(corners).evaluate(x, y, z),
    );
    for (const key of ["potential", "solidAngle"]) {
      expect(Math.abs((first[key] + second[key]) / expected[key] - 1)).toBeLessThan(1e-14 / width);
    }
  },
);

test("the solid angles of a closed surface add up to −4π inside and to 0 outside, however near", () => {
  const { mesh } = repairMesh(box());
  const flat = new FlatTriangle();
  const total = (x: Vector) =>
    mesh.areas.reduce((sum, _, t) => sum + flat.load(mesh, t).evaluate(...x).solidAngle, 0);
  for (const gap of [1e-1, 1e-5, 1e-10]) {
    expect(total([0.3, 0.6, gap])).toBeCloseTo(-4 * Math.PI, 12);
    expect(total([0.3, 0.6, -gap])).toBeCloseTo(0, 12);
  }
});
