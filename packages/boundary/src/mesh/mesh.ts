import { FarfieldError, type Numbers } from "@farfield/core";
import { checkInteger, checkNumber, invalidArgument, toPoints } from "@farfield/core/internal";
import type { Rule } from "@farfield/quadrature";
import { boundsOf, firstBeyond } from "@farfield/tree/internal";
import { showPoint } from "../show-point.js";
import { cross, distance, LAST, minus, NEXT, norm, pointAt, type Vector } from "./vector.js";

/** Flat triangles in space. The normal of each follows its corners by the right-hand rule. */
export interface TriangleMesh {
  /** x0 y0 z0 x1 … */
  readonly vertices: Float64Array;
  /** The three corners of each triangle, as indices of vertices, counted from 0. */
  readonly triangles: Int32Array;
}

/** A {@link TriangleMesh} whose arrays may be plain ones. */
export interface MeshInput {
  readonly vertices: Numbers;
  readonly triangles: Numbers;
}

export type Corners = readonly [Vector, Vector, Vector];

/** Squares of areas stay finite for coordinates up to this size. */
const LARGEST_COORDINATE = 1e50;

/** Checks the types, lengths and indices. The result may share the caller's vertices. */
export function checkMesh(mesh: MeshInput): TriangleMesh {
  if (typeof mesh !== "object" || mesh === null) {
    throw invalidArgument("mesh", mesh, "an object with vertices and triangles");
  }
  const vertices = toPoints("mesh.vertices", mesh.vertices, 3);
  const bad = firstBeyond(vertices, LARGEST_COORDINATE);
  if (bad >= 0) checkNumber(`mesh.vertices[${bad}]`, vertices[bad], -LARGEST_COORDINATE, LARGEST_COORDINATE);

  const corners = toPoints("mesh.triangles", mesh.triangles, 1);
  if (corners.length === 0 || corners.length % 3 !== 0) {
    const expected = "3 corners for each triangle, and at least one triangle";
    throw invalidArgument("the length of mesh.triangles", corners.length, expected);
  }
  const last = vertices.length / 3 - 1;
  const stray = corners.findIndex((vertex) => !Number.isInteger(vertex) || vertex < 0 || vertex > last);
  if (stray >= 0) checkInteger(`mesh.triangles[${stray}]`, corners[stray], 0, last);
  return { vertices, triangles: new Int32Array(corners) };
}

export function triangleCount(mesh: TriangleMesh): number {
  return mesh.triangles.length / 3;
}

export function cornersOf({ vertices, triangles }: TriangleMesh, t: number): Corners {
  return [
    pointAt(vertices, triangles[3 * t]),
    pointAt(vertices, triangles[3 * t + 1]),
    pointAt(vertices, triangles[3 * t + 2]),
  ];
}

export function areaOf([a, b, c]: Corners): number {
  return norm(cross(minus(b, a), minus(c, a))) / 2;
}

/** The same corners in the same cyclic order, beginning with the ends of the longest side. */
export function longestSideFirst(corners: Corners): Corners {
  const lengths = corners.map((corner, k) => distance(corner, corners[NEXT[k]]));
  const first = lengths.indexOf(Math.max(...lengths));
  return [corners[first], corners[NEXT[first]], corners[LAST[first]]];
}

/** How many vertices two triangles have in common. */
export function sharedCorners({ triangles }: TriangleMesh, t: number, u: number): number {
  let count = 0;
  for (let i = 3 * t; i < 3 * t + 3; i++) {
    for (let j = 3 * u; j < 3 * u + 3; j++) if (triangles[i] === triangles[j]) count++;
  }
  return count;
}

/** The nodes of a `triangleRule` on every triangle, triangle by triangle. Node (u, v) is a + u (b − a) + v (c − a). */
export function nodesOnTriangles(mesh: TriangleMesh, { nodes, weights }: Rule): Float64Array {
  const { vertices, triangles } = mesh;
  const size = weights.length;
  const count = triangleCount(mesh);
  const points = new Float64Array(3 * size * count);
  for (let t = 0; t < count; t++) {
    for (let axis = 0; axis < 3; axis++) {
      const a = vertices[3 * triangles[3 * t] + axis];
      const ab = vertices[3 * triangles[3 * t + 1] + axis] - a;
      const ac = vertices[3 * triangles[3 * t + 2] + axis] - a;
      for (let q = 0; q < size; q++)
        points[3 * (t * size + q) + axis] = a + nodes[2 * q] * ab + nodes[2 * q + 1] * ac;
    }
  }
  return points;
}

/** The two scales against which a length counts as nothing. */
export interface MeshScales {
  /** The diagonal of the bounding box. */
  readonly size: number;
  /** What a few dozen roundings can do to a coordinate. */
  readonly rounding: number;
}

export function scalesOf({ vertices }: TriangleMesh): MeshScales {
  const { low, high } = boundsOf(vertices, 3);
  return {
    size: Math.hypot(high[0] - low[0], high[1] - low[1], high[2] - low[2]),
    rounding: 1e-14 * Math.max(...[...low, ...high].map(Math.abs)),
  };
}

/** For messages. Repairs renumber the triangles, but their corners can be found in any viewer. */
export function showTriangle(mesh: TriangleMesh, t: number): string {
  return `the triangle ${cornersOf(mesh, t).map(showPoint).join(" ")}`;
}

export function showEdge({ vertices }: TriangleMesh, from: number, to: number): string {
  return `the edge from ${showPoint(pointAt(vertices, from))} to ${showPoint(pointAt(vertices, to))}`;
}

/** The error for a mesh that cannot serve. */
export function meshDefect(found: string, expected: string): FarfieldError {
  return new FarfieldError("INVALID_ARGUMENT", `${found}; expected ${expected}`);
}
