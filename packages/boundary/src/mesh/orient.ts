import { hasRim, signedVolume } from "./components.js";
import { edgesOf, endOfSide, sideAcross, startOfSide, triangleOfSide, type Edges } from "./edges.js";
import {
  areaOf,
  cornersOf,
  meshDefect,
  scalesOf,
  showEdge,
  showTriangle,
  triangleCount,
  type TriangleMesh,
} from "./mesh.js";

/**
 * The triangles that can be reached from `seed` across edges. It sets their `signs`, to −1 for those that disagree
 * with the seed. Neighbours agree if they run along their edge in opposite directions.
 */
function growSheet(mesh: TriangleMesh, edges: Edges, signs: Int8Array, seed: number): Int32Array {
  const { triangles } = mesh;
  const members = [seed];
  signs[seed] = 1;
  for (const t of members) {
    for (let side = 3 * t; side < 3 * t + 3; side++) {
      const across = sideAcross(edges, side);
      if (across < 0) continue;
      const from = startOfSide(triangles, side);
      const neighbour = triangleOfSide(across);
      const sign = from === endOfSide(triangles, across) ? signs[t] : -signs[t];
      if (signs[neighbour] === 0) members.push(neighbour);
      else if (signs[neighbour] !== sign) {
        const edge = showEdge(mesh, from, endOfSide(triangles, side));
        throw meshDefect(`the surface through ${edge} has only one side, like a Möbius strip`, "two sides");
      }
      signs[neighbour] = sign;
    }
  }
  return Int32Array.from(members);
}

/** Of a closed sheet that agrees with itself. */
function facesInward(mesh: TriangleMesh, members: Int32Array, rounding: number): boolean {
  const volume = signedVolume(mesh, members);
  const area = members.reduce((sum, t) => sum + areaOf(cornersOf(mesh, t)), 0);
  if (Math.abs(volume) > rounding * area) return volume < 0;
  throw meshDefect(
    `the closed surface that has ${showTriangle(mesh, members[0])} encloses no volume`,
    "a sheet to be meshed on one side only",
  );
}

/** Turns triangles over, so that each sheet agrees with itself and a closed one faces outward. */
export function orient(mesh: TriangleMesh): { mesh: TriangleMesh; flipped: number } {
  const edges = edgesOf(mesh);
  const { rounding } = scalesOf(mesh);
  const signs = new Int8Array(triangleCount(mesh));
  const turned = { vertices: mesh.vertices, triangles: mesh.triangles.slice() };
  function flip(t: number): void {
    turned.triangles.subarray(3 * t + 1, 3 * t + 3).reverse();
  }

  let flipped = 0;
  for (let seed = 0; seed < signs.length; seed++) {
    if (signs[seed] !== 0) continue;
    const members = growSheet(mesh, edges, signs, seed);
    const dissenters = members.filter((t) => signs[t] < 0);
    dissenters.forEach(flip);
    // An open sheet has no outside, and keeps the direction that most of its triangles had.
    const isBackward = hasRim(edges, members)
      ? 2 * dissenters.length > members.length
      : facesInward(turned, members, rounding);
    if (isBackward) members.forEach(flip);
    flipped += isBackward ? members.length - dissenters.length : dissenters.length;
  }
  return { mesh: turned, flipped };
}
