import { dropDoubledTriangles, dropEmptyTriangles, dropUnusedVertices, mergeVertices } from "./clean.js";
import { checkNoCrossings } from "./crossings.js";
import { checkMesh, meshDefect, scalesOf, triangleCount, type MeshInput, type TriangleMesh } from "./mesh.js";
import { orient } from "./orient.js";
import { mergeRims, splitJunctions } from "./seams.js";
import { surfaceOf, type Surface } from "./surface.js";

/** What `repairMesh` did. */
export interface MeshRepairs {
  /** Merged into others at the same place, or across a crack. */
  readonly mergedVertices: number;
  /** Dropped for having no area. */
  readonly emptyTriangles: number;
  /** Dropped for having the corners of an earlier one. */
  readonly doubledTriangles: number;
  /** Split where a neighbour's vertex lay within a side. */
  readonly splitTriangles: number;
  /** Turned over, to agree with their neighbours and face outward. */
  readonly flippedTriangles: number;
}

export interface RepairedMesh {
  readonly mesh: Surface;
  readonly repairs: MeshRepairs;
}

/**
 * Makes a sound surface of a mesh as a file has it, in O(n log n). A mesh that needs no repair keeps the order of its
 * vertices and triangles. It refuses, with the place, an edge of three triangles, a one-sided surface, a closed one
 * with no volume, and triangles that cross.
 */
export function repairMesh(input: MeshInput): RepairedMesh {
  let mesh = dropUnusedVertices(checkMesh(input));
  const { size, rounding } = scalesOf(mesh);
  const counts = { mergedVertices: 0, emptyTriangles: 0, doubledTriangles: 0 };
  function adopt(merged: TriangleMesh): void {
    const full = dropEmptyTriangles(merged, rounding);
    if (triangleCount(full) === 0) throw meshDefect("no triangle of the mesh has any area", "at least one");
    const single = dropDoubledTriangles(full);
    counts.mergedVertices += (mesh.vertices.length - merged.vertices.length) / 3;
    counts.emptyTriangles += triangleCount(merged) - triangleCount(full);
    counts.doubledTriangles += triangleCount(full) - triangleCount(single);
    mesh = single;
  }

  adopt(mergeVertices(mesh, new Float64Array(mesh.vertices.length / 3).fill(rounding)));
  const sewn = mergeRims(mesh, size);
  if (sewn.vertices.length < mesh.vertices.length) adopt(sewn);
  const joined = splitJunctions(mesh, size);
  const oriented = orient(joined.mesh);
  const surface = surfaceOf(oriented.mesh);
  checkNoCrossings(surface);
  return {
    mesh: surface,
    repairs: { ...counts, splitTriangles: joined.split, flippedTriangles: oriented.flipped },
  };
}

/** The surface of a caller's mesh. */
export function toSurface(input: MeshInput): Surface {
  return repairMesh(input).mesh;
}
