import { componentsOf, type MeshComponent } from "./components.js";
import { edgesOf, type Edges } from "./edges.js";
import { cornersOf, triangleCount, type TriangleMesh } from "./mesh.js";
import { cross, distance, minus, norm, plusScaled, scaled } from "./vector.js";

/** A sound, oriented mesh. Its other arrays have a row for each triangle. It is plain data, so a task can take it. */
export interface Surface extends TriangleMesh {
  /** Of unit length. They point out of a closed component. */
  readonly normals: Float64Array;
  readonly areas: Float64Array;
  readonly centroids: Float64Array;
  /** The connected parts, in the order of their first triangles. */
  readonly components: readonly MeshComponent[];
  /** The index of each triangle's component. */
  readonly componentOf: Int32Array;
  /** Every component is. */
  readonly closed: boolean;
  /** From the centroid to the farthest corner. @internal */
  readonly radii: Float64Array;
  /** @internal */
  readonly edges: Edges;
}

function geometryOf(mesh: TriangleMesh): Pick<Surface, "normals" | "areas" | "centroids" | "radii"> {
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
