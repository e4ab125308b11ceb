import { fillWithIndices, listAt, positionsByKey, rowsAt } from "@farfield/core/internal";
import { boundsOf, type Bounds } from "@farfield/tree/internal";
import { sideAcross, type Edges } from "./edges.js";
import { FlatTriangle } from "./flat-triangle.js";
import { cornersOf, triangleCount, type TriangleMesh } from "./mesh.js";
import { cross, dot, minus, pointAt, type Vector } from "./vector.js";

/** A connected part of a mesh. Triangles that share no more than a vertex are connected too. */
export interface MeshComponent {
  /** How many it has. */
  readonly triangles: number;
  readonly area: number;
  /** It has no rim. */
  readonly closed: boolean;
  /** 0 unless it is closed. */
  readonly volume: number;
  /** It lies inside another component that is closed. */
  readonly enclosed: boolean;
  /** The corners of its bounding box. */
  readonly low: readonly number[];
  readonly high: readonly number[];
}

/** Union-find over the vertices. */
function labelTriangles(mesh: TriangleMesh): { componentOf: Int32Array; count: number } {
  const { triangles } = mesh;
  const parents = fillWithIndices(new Int32Array(mesh.vertices.length / 3));
  function rootOf(vertex: number): number {
    while (parents[vertex] !== vertex) {
      parents[vertex] = parents[parents[vertex]];
      vertex = parents[vertex];
    }
    return vertex;
  }
  for (let k = 0; k < triangles.length; k++) {
    const root = rootOf(triangles[k - (k % 3)]);
    parents[rootOf(triangles[k])] = root;
  }

  const labels = new Int32Array(parents.length).fill(-1);
  let count = 0;
  const componentOf = Int32Array.from({ length: triangleCount(mesh) }, (_, t) => {
    const root = rootOf(triangles[3 * t]);
    if (labels[root] < 0) labels[root] = count++;
    return labels[root];
  });
  return { componentOf, count };
}

/** The volume inside a closed set of triangles, which is negative if their normals point inward. */
export function signedVolume(mesh: TriangleMesh, members: Int32Array): number {
  const [origin] = cornersOf(mesh, members[0]);
  let sum = 0;
  for (const t of members) {
    const [a, b, c] = cornersOf(mesh, t);
    sum += dot(minus(a, origin), cross(minus(b, a), minus(c, a)));
  }
  return sum / 6;
}

export function hasRim(edges: Edges, members: Int32Array): boolean {
  const isRim = (side: number): boolean => sideAcross(edges, side) < 0;
  return members.some((t) => isRim(3 * t) || isRim(3 * t + 1) || isRim(3 * t + 2));
}

function boundsOfTriangles({ vertices, triangles }: TriangleMesh, members: Int32Array): Bounds {
  const corners = Array.from(members).flatMap((t) => [
    triangles[3 * t],
    triangles[3 * t + 1],
    triangles[3 * t + 2],
  ]);
  return boundsOf(rowsAt(vertices, 3, corners), 3);
}

/** From inside, the solid angles of outward triangles add up to −4π, and from outside to 0. */
function surrounds(mesh: TriangleMesh, members: Int32Array, point: Vector): boolean {
  const flat = new FlatTriangle();
  return members.reduce((sum, t) => sum + flat.load(mesh, t).evaluate(...point).solidAngle, 0) < -2 * Math.PI;
}

function containsBox(outer: Bounds, inner: Bounds): boolean {
  return outer.low.every((low, axis) => low < inner.low[axis] && inner.high[axis] < outer.high[axis]);
}

export function componentsOf(
  mesh: TriangleMesh,
  edges: Edges,
  areas: Float64Array,
): { components: MeshComponent[]; componentOf: Int32Array } {
  const { componentOf, count } = labelTriangles(mesh);
  const lists = positionsByKey(componentOf, count);
  const parts = Array.from({ length: count }, (_, c) => {
    const members = listAt(lists, c);
    return { members, closed: !hasRim(edges, members), bounds: boundsOfTriangles(mesh, members) };
  });
  const shells = parts.filter(({ closed }) => closed);
  const components = parts.map(({ members, closed, bounds }): MeshComponent => {
    const point = pointAt(mesh.vertices, mesh.triangles[3 * members[0]]);
    return {
      triangles: members.length,
      area: members.reduce((sum, t) => sum + areas[t], 0),
      closed,
      volume: closed ? signedVolume(mesh, members) : 0,
      enclosed: shells.some(
        (shell) => containsBox(shell.bounds, bounds) && surrounds(mesh, shell.members, point),
      ),
      low: bounds.low,
      high: bounds.high,
    };
  });
  return { components, componentOf };
}
