import { listAt, seededRandom } from "@farfield/core/internal";
import { describe, expect, test } from "vitest";
import { rimSides } from "../src/mesh/edges.js";
import { nearPairs, nearTriangles } from "../src/mesh/near-pairs.js";
import { refineMesh } from "../src/mesh/refine.js";
import { repairMesh } from "../src/mesh/repair.js";
import { joinMeshes, sphereMesh } from "../src/mesh/shapes.js";
import { distance, dot, pointAt } from "../src/mesh/vector.js";
import { box, patch, soup } from "./meshes.js";

const NONE = {
  mergedVertices: 0,
  emptyTriangles: 0,
  doubledTriangles: 0,
  splitTriangles: 0,
  flippedTriangles: 0,
};

function expectUnitCube({ components }) {
  expect(components).toMatchObject([
    { closed: true, area: expect.closeTo(6, 5), volume: expect.closeTo(1, 5) },
  ]);
}

describe("repair", () => {
  test("leaves a sound mesh as it is", () => {
    const { mesh, repairs } = repairMesh(box());
    expect(repairs).toEqual(NONE);
    expect({ vertices: [...mesh.vertices], triangles: [...mesh.triangles] }).toEqual(box());
    expect(mesh.edges.count).toBe(18);
    expectUnitCube(mesh);
  });

  test.each([0, 1e-16, 1e-7])("merges corners that are %s apart", (noise) => {
    const random = seededRandom(1);
    const { vertices, triangles } = soup(box());
    const { mesh, repairs } = repairMesh({ vertices: vertices.map((x) => x + noise * random()), triangles });
    expect(repairs).toEqual({ ...NONE, mergedVertices: 28 });
    expectUnitCube(mesh);
  });

  test("keeps a thin gap between closed bodies, and a thin body", () => {
    const { mesh, repairs } = repairMesh(joinMeshes([box(), box([0, 0, 1 + 1e-8], [1, 1, 1 + 2e-8])]));
    expect(repairs).toEqual(NONE);
    expect(mesh.components).toHaveLength(2);
  });

  test.each([0.1, 0.9, 1])("turns a share %s of the triangles outward, far from the origin", (share) => {
    const random = seededRandom(2);
    const sphere = sphereMesh({ divisions: 3, center: [1e6, 0, 0] });
    const triangles = sphere.triangles.slice();
    const turned = [...sphere.areas.keys()].filter(() => random() < share);
    for (const t of turned) triangles.subarray(3 * t + 1, 3 * t + 3).reverse();
    const { mesh, repairs } = repairMesh({ vertices: sphere.vertices, triangles });
    expect(repairs).toEqual({ ...NONE, flippedTriangles: turned.length });
    expect(mesh.triangles).toEqual(sphere.triangles);
  });

  test("gives an open sheet the direction of most of its triangles", () => {
    const sheet = patch(2, 2, (u, v) => [u, v, 0]);
    sheet.triangles.splice(0, 3, ...sheet.triangles.slice(0, 3).reverse());
    const { mesh, repairs } = repairMesh(sheet);
    expect(repairs.flippedTriangles).toBe(1);
    expect(mesh.normals.filter((_, k) => k % 3 === 2)).toEqual(new Float64Array(8).fill(1));
    expect([mesh.closed, rimSides(mesh.edges).length]).toEqual([false, 8]);
  });

  test("drops empty and doubled triangles, and unused vertices", () => {
    const { vertices, triangles } = box();
    const { mesh, repairs } = repairMesh({
      vertices: [...vertices, 1e30, 0, 0],
      triangles: [...triangles, 0, 0, 1, 0, 2, 3, 2, 0, 3],
    });
    expect(repairs).toEqual({ ...NONE, emptyTriangles: 1, doubledTriangles: 2 });
    expect(mesh.vertices).toHaveLength(24);
  });

  test.each([[[]], [[0, 8, 3]]])("closes a T-junction, with the empty triangles %j in it", (filler) => {
    const { vertices, triangles } = box();
    const { mesh, repairs } = repairMesh({
      vertices: [...vertices, 0.3, 0.3, 0],
      triangles: [0, 2, 8, 8, 2, 3, ...triangles.slice(3), ...filler],
    });
    expect(repairs).toEqual({ ...NONE, emptyTriangles: filler.length / 3, splitTriangles: 1 });
    expectUnitCube(mesh);
  });

  test("finds the components, and which lie inside others", () => {
    const [inside, inCorner] = [0, 0.85].map((x) => box([x, x, x], [x + 0.05, x + 0.05, x + 0.05]));
    const sheet = patch(1, 1, (u, v) => [u, v, 3]);
    const { mesh } = repairMesh(joinMeshes([inside, sphereMesh({ divisions: 2 }), inCorner, sheet]));
    expect(mesh.components.map(({ triangles }) => triangles)).toEqual([12, 80, 12, 2]);
    expect(mesh.components.map(({ enclosed }) => enclosed)).toEqual([true, false, false, false]);
    expect(mesh.components.map(({ closed }) => closed)).toEqual([true, true, true, false]);
  });

  const moebius = patch(12, 1, (u, v) => {
    const [angle, offset] = [2 * Math.PI * u, v - 0.5];
    const radius = 2 + offset * Math.cos(angle / 2);
    return [radius * Math.cos(angle), radius * Math.sin(angle), offset * Math.sin(angle / 2)];
  });
  const pierced = box();
  pierced.vertices.splice(21, 3, 0.6, 0.3, -0.5);
  const pillow = { vertices: box().vertices, triangles: [0, 1, 3, 0, 3, 2, 1, 0, 2, 1, 2, 3] };
  test.each([
    [
      joinMeshes([box(), box([1, 1, 0], [2, 2, 1])]),
      /three or more triangles meet at the edge from \(1, 1, [01]\)/,
    ],
    [joinMeshes([box(), box([0.5, 0.4, 0.3], [2, 2, 2])]), /two bodies touch or overlap: the triangle \(/],
    [joinMeshes([box(), box([0.2, 0.2, 1], [0.4, 0.4, 2])]), /two bodies touch or overlap/],
    [pierced, /crosses itself: .*\(0.6, 0.3, -0.5\)/],
    [moebius, /only one side/],
    [pillow, /encloses no volume/],
    [{ vertices: [0, 0, 0, 1, 1, 1, 2, 2, 2], triangles: [0, 1, 2] }, /no triangle of the mesh has any area/],
    [{ ...box(), triangles: [1, 2, 8] }, /mesh.triangles\[2\] is 8; expected an integer from 0 to 7/],
    [{ ...box(), triangles: [] }, /at least one triangle/],
    [{ vertices: [0, NaN, 0], triangles: [0, 0, 0] }, /mesh.vertices\[1\] is NaN/],
  ])("refuses a mesh that cannot serve (%#)", (mesh, message) => {
    expect(() => repairMesh(mesh)).toThrow(message);
  });
});

test("refining keeps the shape and the orientation", () => {
  const mesh = refineMesh(box(), 2);
  expect(mesh.areas).toEqual(new Float64Array(192).fill(1 / 32));
  expect(repairMesh(mesh).repairs).toEqual(NONE);
  expectUnitCube(mesh);
  expect(() => refineMesh(box(), 11)).toThrow(expect.objectContaining({ code: "TOO_LARGE" }));
});

test("a geodesic sphere is closed and faces outward, and its volume converges at second order", () => {
  const [coarse, fine] = [4, 8].map((divisions) => sphereMesh({ divisions, radius: 2 }));
  expect([coarse.areas.length, coarse.vertices.length / 3, coarse.closed]).toEqual([320, 162, true]);
  expect(
    coarse.areas.every((_, t) => dot(pointAt(coarse.normals, t), pointAt(coarse.centroids, t)) > 1.9),
  ).toBe(true);
  const deficit = ({ components }) => (32 * Math.PI) / 3 - components[0].volume;
  expect(deficit(coarse) / deficit(fine)).toBeCloseTo(4, 0);
});

test("near pairs are those that a search of all pairs finds, on a graded mesh", () => {
  const { mesh } = repairMesh(patch(12, 12, (u, v) => [u ** 4, v ** 2, u * v]));
  const { centroids, radii, vertices } = mesh;
  const all = [...radii.keys()];
  const apart = (points, p, t) => distance(pointAt(points, p), pointAt(centroids, t));
  const [pairs, byVertex] = [nearPairs(mesh, 2.7), nearTriangles(mesh, vertices, 1.7)];
  for (const t of all) {
    expect([...listAt(pairs, t)]).toEqual(
      all.filter((u) => apart(centroids, t, u) <= 2.7 * Math.max(radii[t], radii[u])),
    );
  }
  for (let v = 0; v < vertices.length / 3; v++) {
    expect([...listAt(byVertex, v)]).toEqual(all.filter((t) => apart(vertices, v, t) <= 1.7 * radii[t]));
  }
});
