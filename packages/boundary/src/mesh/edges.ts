import { listAt, positionsByKey } from "@farfield/core/internal";
import { meshDefect, showEdge, type TriangleMesh } from "./mesh.js";

/**
 * The edges of a mesh, each of which is a side of one triangle or of two. Side 3t + k of the mesh belongs to
 * triangle t. It is opposite corner k, and runs from corner k + 1 to corner k + 2.
 */
export interface Edges {
  readonly count: number;
  /** Two for each edge, in the direction of its first side. */
  readonly vertices: Int32Array;
  /** Two for each edge. The second is -1 on the rim of an open surface. */
  readonly sides: Int32Array;
  /** The edge of each side. */
  readonly ofSide: Int32Array;
}

export function triangleOfSide(side: number): number {
  return Math.floor(side / 3);
}

export function startOfSide(triangles: Int32Array, side: number): number {
  return triangles[side % 3 === 2 ? side - 2 : side + 1];
}

export function endOfSide(triangles: Int32Array, side: number): number {
  return triangles[side % 3 === 0 ? side + 2 : side - 1];
}

/** The side of the neighbouring triangle, or -1. */
export function sideAcross({ sides, ofSide }: Edges, side: number): number {
  const edge = ofSide[side];
  return sides[2 * edge] === side ? sides[2 * edge + 1] : sides[2 * edge];
}

/** The sides that have no neighbour. */
export function rimSides(edges: Edges): number[] {
  const rim: number[] = [];
  for (let e = 0; e < edges.count; e++) if (edges.sides[2 * e + 1] < 0) rim.push(edges.sides[2 * e]);
  return rim;
}

/** Matches the sides in linear time, and refuses an edge with more than two. */
export function edgesOf(mesh: TriangleMesh): Edges {
  const { triangles } = mesh;
  const vertexCount = mesh.vertices.length / 3;
  const lowerEnds = triangles.map((_, side) =>
    Math.min(startOfSide(triangles, side), endOfSide(triangles, side)),
  );
  const sidesFrom = positionsByKey(lowerEnds, vertexCount);

  const vertices = new Int32Array(2 * triangles.length);
  const sides = new Int32Array(2 * triangles.length).fill(-1);
  const ofSide = new Int32Array(triangles.length);
  const latestEdgeTo = new Int32Array(vertexCount).fill(-1);
  let count = 0;
  for (let lower = 0; lower < vertexCount; lower++) {
    const firstEdge = count;
    for (const side of listAt(sidesFrom, lower)) {
      const from = startOfSide(triangles, side);
      const to = endOfSide(triangles, side);
      const upper = Math.max(from, to);
      let edge = latestEdgeTo[upper];
      if (edge < firstEdge) {
        edge = latestEdgeTo[upper] = count++;
        vertices[2 * edge] = from;
        vertices[2 * edge + 1] = to;
        sides[2 * edge] = side;
      } else if (sides[2 * edge + 1] < 0) {
        sides[2 * edge + 1] = side;
      } else {
        throw meshDefect(
          `three or more triangles meet at ${showEdge(mesh, from, to)}`,
          "at most two: remove inner walls, and unite bodies that touch",
        );
      }
      ofSide[side] = edge;
    }
  }
  return { count, vertices: vertices.slice(0, 2 * count), sides: sides.slice(0, 2 * count), ofSide };
}
