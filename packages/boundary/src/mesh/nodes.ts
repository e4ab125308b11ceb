import type { Rule } from "@farfield/quadrature";
import { triangleCount, type TriangleMesh } from "./mesh.js";

/** The nodes of a `triangleRule` on every triangle, triangle by triangle. Node (u, v) is a + u (b − a) + v (c − a). */
export function nodesOf(mesh: TriangleMesh, { nodes, weights }: Rule): Float64Array {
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
