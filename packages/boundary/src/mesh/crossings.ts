import { cornersOf, meshDefect, scalesOf, sharedCorners, showTriangle, type Corners } from "./mesh.js";
import { visitNearPairs } from "./near-pairs.js";
import type { Surface } from "./surface.js";
import { cross, dot, minus, norm, type Vector } from "./vector.js";

function sidesOf([a, b, c]: Corners): Vector[] {
  return [minus(b, a), minus(c, b), minus(a, c)];
}

/**
 * Convex bodies are apart if their shadows on some axis are. For triangles it is enough to try the normals, the
 * normals of the sides within each plane, and the products of two sides (Gottschalk, Lin and Manocha 1996).
 */
function areApart(first: Corners, second: Corners, gap: number): boolean {
  const [a, b, c] = first.map((corner) => minus(corner, first[0]));
  const [p, q, r] = second.map((corner) => minus(corner, first[0]));
  function separates(axis: Vector): boolean {
    const [sa, sb, sc] = [dot(a, axis), dot(b, axis), dot(c, axis)];
    const [sp, sq, sr] = [dot(p, axis), dot(q, axis), dot(r, axis)];
    const ahead = Math.min(sp, sq, sr) - Math.max(sa, sb, sc);
    const behind = Math.min(sa, sb, sc) - Math.max(sp, sq, sr);
    return Math.max(ahead, behind) > gap * norm(axis);
  }
  const [sides, others] = [sidesOf(first), sidesOf(second)];
  const [normal, otherNormal] = [cross(sides[0], sides[1]), cross(others[0], others[1])];
  return (
    sides.some((side) => separates(cross(side, normal))) ||
    others.some((side) => separates(cross(side, otherNormal))) ||
    separates(normal) ||
    separates(otherNormal) ||
    sides.some((side) => others.some((other) => separates(cross(side, other))))
  );
}

/** Refuses triangles that cross or touch, though they share no vertex. */
export function checkNoCrossings(surface: Surface): void {
  const { componentOf } = surface;
  const { rounding } = scalesOf(surface);
  visitNearPairs(surface, 2, (t, u) => {
    if (sharedCorners(surface, t, u) > 0) return;
    const isOneBody = componentOf[t] === componentOf[u];
    // Within a body, only a sliver may lie between two triangles.
    if (areApart(cornersOf(surface, t), cornersOf(surface, u), isOneBody ? 0 : rounding)) return;
    const pair = `${showTriangle(surface, Math.min(t, u))} meets ${showTriangle(surface, Math.max(t, u))}`;
    if (isOneBody)
      throw meshDefect(`the surface crosses itself: ${pair}`, "triangles that meet only at their edges");
    throw meshDefect(
      `two bodies touch or overlap: ${pair}`,
      "a gap between them, or the surface of their union",
    );
  });
}
