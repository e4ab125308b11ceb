// Closing the cracks that exporters leave between patches. Only rims are touched, so a closed mesh keeps every detail.
import { join, rowsAt } from "@farfield/core/internal";
import { mergeVertices } from "./clean.js";
import { edgesOf, endOfSide, rimSides, startOfSide, triangleOfSide } from "./edges.js";
import type { TriangleMesh } from "./mesh.js";
import { PointSearch } from "./point-search.js";
import { distance, dot, midpoint, minus, plusScaled, pointAt, scaled } from "./vector.js";

/** The widest crack, beside the size of the mesh. Files in single precision, or with 7 digits, leave such. */
const CRACK_BESIDE_MESH = 1e-6;
/** The widest crack beside its own edge, so that small features are not taken for cracks. */
const CRACK_BESIDE_EDGE = 1e-2;

function widestCrack(meshSize: number, edgeLength: number): number {
  return Math.min(CRACK_BESIDE_MESH * meshSize, CRACK_BESIDE_EDGE * edgeLength);
}

/** Merges vertices of the rims that face each other across a crack. */
export function mergeRims(mesh: TriangleMesh, meshSize: number): TriangleMesh {
  const { vertices, triangles } = mesh;
  const rim = rimSides(edgesOf(mesh));
  if (rim.length === 0) return mesh;
  const reaches = new Float64Array(vertices.length / 3).fill(-1);
  for (const side of rim) {
    const ends = [startOfSide(triangles, side), endOfSide(triangles, side)];
    const reach = widestCrack(meshSize, distance(pointAt(vertices, ends[0]), pointAt(vertices, ends[1])));
    for (const end of ends) reaches[end] = reaches[end] < 0 ? reach : Math.min(reaches[end], reach);
  }
  return mergeVertices(mesh, reaches);
}

/** Makes a function that lists the vertices of the rims that lie within a side, from its start to its end. */
function junctionFinder(mesh: TriangleMesh, rim: number[], meshSize: number): (side: number) => number[] {
  const { vertices, triangles } = mesh;
  const candidates = [
    ...new Set(rim.flatMap((side) => [startOfSide(triangles, side), endOfSide(triangles, side)])),
  ];
  const search = new PointSearch(rowsAt(vertices, 3, candidates));
  return (side) => {
    const from = pointAt(vertices, startOfSide(triangles, side));
    const to = pointAt(vertices, endOfSide(triangles, side));
    const length = distance(from, to);
    const direction = scaled(minus(to, from), 1 / length);
    const crack = widestCrack(meshSize, length);
    const found: { vertex: number; along: number }[] = [];
    search.within(...midpoint(from, to), length / 2 - crack, (k) => {
      const vertex = candidates[k];
      const point = pointAt(vertices, vertex);
      const along = dot(minus(point, from), direction);
      const isOnSide = distance(point, plusScaled(from, along, direction)) <= crack;
      if (isOnSide && vertex !== triangles[side]) found.push({ vertex, along });
    });
    return found.sort((a, b) => a.along - b.along).map(({ vertex }) => vertex);
  };
}

/** Splits at most one side of each triangle, and returns how many triangles it split. */
function splitOnce(mesh: TriangleMesh, meshSize: number): { mesh: TriangleMesh; split: number } {
  const rim = rimSides(edgesOf(mesh));
  if (rim.length === 0) return { mesh, split: 0 };
  const junctionsOn = junctionFinder(mesh, rim, meshSize);
  const triangles = mesh.triangles.slice();
  const added: number[] = [];
  const done = new Set<number>();
  for (const side of rim) {
    const t = triangleOfSide(side);
    const junctions = done.has(t) ? [] : junctionsOn(side);
    if (junctions.length === 0) continue;
    done.add(t);
    const apex = triangles[side];
    const chain = [startOfSide(triangles, side), ...junctions, endOfSide(triangles, side)];
    triangles.set([apex, chain[0], chain[1]], 3 * t);
    for (let k = 2; k < chain.length; k++) added.push(apex, chain[k - 1], chain[k]);
  }
  return { mesh: { ...mesh, triangles: join([triangles, Int32Array.from(added)]) }, split: done.size };
}

/**
 * Splits a triangle into a fan where vertices of its neighbours lie within one of its sides. Patches that were meshed
 * apart have such T-junctions, and so has the slit that an empty triangle leaves.
 */
export function splitJunctions(mesh: TriangleMesh, meshSize: number): { mesh: TriangleMesh; split: number } {
  let total = 0;
  for (let side = 0; side < 3; side++) {
    const round = splitOnce(mesh, meshSize);
    if (round.split === 0) break;
    mesh = round.mesh;
    total += round.split;
  }
  return { mesh, split: total };
}
