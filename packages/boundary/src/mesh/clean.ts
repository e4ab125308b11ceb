// Merging vertices, and dropping what adds nothing to a mesh. What stays keeps its order.
import { listAt, positionsByKey, rowsAt } from "@farfield/core/internal";
import { areaOf, cornersOf, triangleCount, type TriangleMesh } from "./mesh.js";
import { PointSearch } from "./point-search.js";
import { distance, pointAt } from "./vector.js";

/** A triangle is empty if its height is less than this, beside its length. Its integrals would keep 6 digits. */
const THINNEST = 1e-10;

export function dropUnusedVertices({ vertices, triangles }: TriangleMesh): TriangleMesh {
  const isUsed = new Uint8Array(vertices.length / 3);
  for (const vertex of triangles) isUsed[vertex] = 1;
  const kept: number[] = [];
  const renumbered = Int32Array.from(isUsed, (used, vertex) => (used ? kept.push(vertex) - 1 : -1));
  return { vertices: rowsAt(vertices, 3, kept), triangles: triangles.map((vertex) => renumbered[vertex]) };
}

/** Merges vertices that are within each other's reach into the first of them. One of negative reach is left alone. */
export function mergeVertices(mesh: TriangleMesh, reaches: Float64Array): TriangleMesh {
  const { vertices, triangles } = mesh;
  const search = new PointSearch(vertices);
  const mergedInto = new Int32Array(reaches.length).fill(-1);
  reaches.forEach((reach, vertex) => {
    if (mergedInto[vertex] >= 0) return;
    mergedInto[vertex] = vertex;
    if (reach < 0) return;
    search.within(...pointAt(vertices, vertex), reach, (other, squaredDistance) => {
      if (mergedInto[other] < 0 && Math.sqrt(squaredDistance) <= reaches[other]) mergedInto[other] = vertex;
    });
  });
  return dropUnusedVertices({ vertices, triangles: triangles.map((vertex) => mergedInto[vertex]) });
}

function dropTriangles(mesh: TriangleMesh, isDropped: Uint8Array): TriangleMesh {
  if (!isDropped.includes(1)) return mesh;
  const triangles = mesh.triangles.filter((_, k) => !isDropped[Math.floor(k / 3)]);
  return dropUnusedVertices({ vertices: mesh.vertices, triangles });
}

export function dropEmptyTriangles(mesh: TriangleMesh, rounding: number): TriangleMesh {
  const isEmpty = new Uint8Array(triangleCount(mesh));
  for (let t = 0; t < isEmpty.length; t++) {
    const [a, b, c] = cornersOf(mesh, t);
    const length = Math.max(distance(a, b), distance(b, c), distance(c, a));
    isEmpty[t] = Number(2 * areaOf([a, b, c]) <= length * Math.max(rounding, THINNEST * length));
  }
  return dropTriangles(mesh, isEmpty);
}

/** Keeps the first of the triangles that have the same corners, in whatever order. */
export function dropDoubledTriangles(mesh: TriangleMesh): TriangleMesh {
  const { triangles } = mesh;
  const vertexCount = mesh.vertices.length / 3;
  const isDoubled = new Uint8Array(triangleCount(mesh));
  const lowest = Int32Array.from(isDoubled, (_, t) =>
    Math.min(triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]),
  );
  const byLowest = positionsByKey(lowest, vertexCount);
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    const seen = new Set<number>();
    for (const t of listAt(byLowest, vertex)) {
      const [a, b, c] = [triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]];
      // The sum and the highest fix the other two corners.
      const key = (a + b + c) * vertexCount + Math.max(a, b, c);
      isDoubled[t] = Number(seen.has(key));
      seen.add(key);
    }
  }
  return dropTriangles(mesh, isDoubled);
}
