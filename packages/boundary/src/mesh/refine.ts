import { FarfieldError } from "@farfield/core";
import { checkInteger } from "@farfield/core/internal";
import { edgesOf } from "./edges.js";
import { triangleCount, type MeshInput, type TriangleMesh } from "./mesh.js";
import { toSurface } from "./repair.js";
import { surfaceOf, type Surface } from "./surface.js";

/** The near field of more would outgrow 32-bit offsets. */
const MOST_TRIANGLES = 2 ** 24;

function subdivide(mesh: TriangleMesh): TriangleMesh {
  const edges = edgesOf(mesh);
  const firstMidpoint = mesh.vertices.length / 3;
  const vertices = new Float64Array(3 * (firstMidpoint + edges.count));
  vertices.set(mesh.vertices);
  for (let e = 0; e < edges.count; e++) {
    const [from, to] = [3 * edges.vertices[2 * e], 3 * edges.vertices[2 * e + 1]];
    for (let axis = 0; axis < 3; axis++) {
      vertices[3 * (firstMidpoint + e) + axis] = (vertices[from + axis] + vertices[to + axis]) / 2;
    }
  }
  const triangles = new Int32Array(4 * mesh.triangles.length);
  for (let first = 0; first < mesh.triangles.length; first += 3) {
    const [a, b, c] = mesh.triangles.subarray(first, first + 3);
    const [bc, ca, ab] = edges.ofSide.subarray(first, first + 3).map((edge) => firstMidpoint + edge);
    triangles.set([a, ab, ca, ab, b, bc, ca, bc, c, bc, ca, ab], 4 * first);
  }
  return { vertices, triangles };
}

/**
 * Repairs a mesh, and cuts each triangle into four at the midpoints of its sides, `times` over. The shape stays as it
 * is. At each step the children of triangle t are 4t to 4t + 3.
 */
export function refineMesh(input: MeshInput, times = 1): Surface {
  checkInteger("times", times, 0);
  const surface = toSurface(input);
  const count = triangleCount(surface) * 4 ** times;
  if (count > MOST_TRIANGLES) {
    const found = `refining ${triangleCount(surface)} triangles ${times} times gives ${count.toPrecision(3)}`;
    throw new FarfieldError("TOO_LARGE", `${found}; expected at most ${MOST_TRIANGLES}`);
  }
  let mesh: TriangleMesh = surface;
  for (let step = 0; step < times; step++) mesh = subdivide(mesh);
  return times === 0 ? surface : surfaceOf(mesh);
}
