import type { Numbers } from "@farfield/core";
import {
  checkInteger,
  checkNumber,
  checkOptions,
  invalidArgument,
  join,
  toValues,
} from "@farfield/core/internal";
import { mergeVertices } from "./clean.js";
import { checkMesh, type Corners, type MeshInput, type TriangleMesh } from "./mesh.js";
import { surfaceOf, type Surface } from "./surface.js";
import { cross, distance, dot, norm, plusScaled, scaled, type Vector } from "./vector.js";

export interface SphereMeshOptions {
  /** The parts into which each edge of an icosahedron is cut, for 20·divisions² triangles. */
  readonly divisions: number;
  /** The default is 1. */
  readonly radius?: number;
  /** The default is the origin. */
  readonly center?: Numbers;
}

/** Its corners are the cyclic shifts of (0, ±1, ±φ), and its faces the right-handed triples at distance 2. */
function icosahedron(): Corners[] {
  const golden = (1 + Math.sqrt(5)) / 2;
  const corners = [1, -1].flatMap((s) =>
    [golden, -golden].flatMap((t): Vector[] => [
      [0, s, t],
      [s, t, 0],
      [t, 0, s],
    ]),
  );
  return corners.flatMap((a, first) => {
    const neighbours = corners.slice(first + 1).filter((b) => distance(a, b) < 3);
    return neighbours.flatMap((b) =>
      neighbours.filter((c) => distance(b, c) < 3 && dot(a, cross(b, c)) > 1).map((c): Corners => [a, b, c]),
    );
  });
}

/** A face cut into n² triangles, and pushed out to the unit sphere. */
function sphericalFace([a, b, c]: Corners, n: number): TriangleMesh {
  const vertices: number[] = [];
  const triangles: number[] = [];
  for (let i = 0; i <= n; i++) {
    for (let j = 0; i + j <= n; j++) {
      const here = vertices.length / 3;
      const nextRow = here + n + 1 - i;
      const point = plusScaled(plusScaled(scaled(a, n - i - j), i, b), j, c);
      vertices.push(...scaled(point, 1 / norm(point)));
      if (i + j < n) triangles.push(here, nextRow, here + 1);
      if (i + j < n - 1) triangles.push(nextRow, nextRow + 1, here + 1);
    }
  }
  return { vertices: Float64Array.from(vertices), triangles: Int32Array.from(triangles) };
}

/** A geodesic sphere. Its vertices are on the sphere, so its faces are inside by about 0.14 radius / divisions². */
export function sphereMesh(options: SphereMeshOptions): Surface {
  checkOptions("options", options, ["divisions", "radius", "center"]);
  const divisions = checkInteger("divisions", options.divisions, 1, 900);
  const radius = checkNumber("radius", options.radius ?? 1, 1e-50, 1e50);
  const center = toValues("center", options.center ?? [0, 0, 0], 3);

  const faces = joinMeshes(icosahedron().map((face) => sphericalFace(face, divisions)));
  const { vertices, triangles } = mergeVertices(
    faces,
    new Float64Array(faces.vertices.length / 3).fill(1e-12),
  );
  return surfaceOf({ vertices: vertices.map((x, k) => center[k % 3] + radius * x), triangles });
}

/** Several meshes as one, in their order. */
export function joinMeshes(inputs: readonly MeshInput[]): TriangleMesh {
  if (!Array.isArray(inputs) || inputs.length === 0)
    throw invalidArgument("meshes", inputs, "at least one mesh");
  const meshes = inputs.map(checkMesh);
  let offset = 0;
  const shifted = meshes.map(({ vertices, triangles }) => {
    const first = offset;
    offset += vertices.length / 3;
    return triangles.map((vertex) => first + vertex);
  });
  return { vertices: join(meshes.map(({ vertices }) => vertices)), triangles: join(shifted) };
}
