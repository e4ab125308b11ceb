import { componentsOf, type Components } from "./components.js";
import { edgesOf, endOfSide, rimSides, startOfSide, type Edges } from "./edges.js";
import { cornersOf, meshDefect, showEdge, triangleCount, type TriangleMesh } from "./mesh.js";
import { cross, distance, minus, norm, plusScaled, scaled } from "./vector.js";

/** A row for each triangle. */
export interface Geometry {
  /** Of unit length. They point out of a closed component. */
  readonly normals: Float64Array;
  readonly areas: Float64Array;
  readonly centroids: Float64Array;
  /** From the centroid to the farthest corner. */
  readonly radii: Float64Array;
}

/** A sound, oriented mesh with its geometry and topology. It is plain data, and so can be a task's input. */
export interface Surface extends TriangleMesh, Geometry, Components {
  readonly edges: Edges;
  /** Every component is. */
  readonly closed: boolean;
}

function geometryOf(mesh: TriangleMesh): Geometry {
  const count = triangleCount(mesh);
  const [normals, centroids] = [new Float64Array(3 * count), new Float64Array(3 * count)];
  const [areas, radii] = [new Float64Array(count), new Float64Array(count)];
  for (let t = 0; t < count; t++) {
    const [a, b, c] = cornersOf(mesh, t);
    const [ab, ac] = [minus(b, a), minus(c, a)];
    const product = cross(ab, ac);
    const centroid = plusScaled(a, 1 / 3, plusScaled(ab, 1, ac));
    areas[t] = norm(product) / 2;
    normals.set(scaled(product, 1 / norm(product)), 3 * t);
    centroids.set(centroid, 3 * t);
    radii[t] = Math.max(distance(a, centroid), distance(b, centroid), distance(c, centroid));
  }
  return { normals, areas, centroids, radii };
}

/** Describes a mesh that is known to be sound and oriented. Any other goes through `repairMesh`. */
export function surfaceOf({ vertices, triangles }: TriangleMesh): Surface {
  const mesh = { vertices, triangles };
  const edges = edgesOf(mesh);
  const geometry = geometryOf(mesh);
  const parts = componentsOf(mesh, edges, geometry.areas);
  return { ...mesh, ...geometry, ...parts, edges, closed: parts.components.every(({ closed }) => closed) };
}

/** Refuses an open surface. `why` ends the sentence "expected a closed surface, …". */
export function checkClosed(surface: Surface, why: string): void {
  if (surface.closed) return;
  const { triangles, edges } = surface;
  const rim = rimSides(edges);
  const first = showEdge(surface, startOfSide(triangles, rim[0]), endOfSide(triangles, rim[0]));
  throw meshDefect(
    `the surface is open: ${rim.length} edges, such as ${first}, have a triangle on one side only`,
    `a closed surface, ${why}`,
  );
}
