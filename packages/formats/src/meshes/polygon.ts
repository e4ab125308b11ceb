import { invalidFile, tooLarge } from "../messages.js";

export type Point = readonly [number, number, number];
type Flat = readonly [number, number];

/** Clipping ears can take cubic time. */
const MOST_CONCAVE_CORNERS = 1000;

/** Twice the signed area. */
function turn(a: Flat, b: Flat, c: Flat): number {
  return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

function signedArea(ring: readonly Flat[]): number {
  return ring.reduce((sum, point, k) => sum + turn(ring[0], point, ring[(k + 1) % ring.length]), 0) / 2;
}

/** The polygon as it is seen along an axis, from the side where it runs anticlockwise and is largest. */
function flatten(points: readonly Point[]): Flat[] {
  const views = [0, 1, 2].map((axis) => points.map((point): Flat => [point[axis], point[(axis + 1) % 3]]));
  const sizes = views.map((view) => Math.abs(signedArea(view)));
  const view = views[Math.max(0, sizes.indexOf(Math.max(...sizes)))];
  return signedArea(view) < 0 ? view.map(([u, v]) => [v, u]) : view;
}

/** Whether the corner b can be cut off: it is convex, and no other corner is in its triangle. */
function isEar(ring: readonly Flat[], a: Flat, b: Flat, c: Flat): boolean {
  // A polygon with a hole passes twice through some points.
  const isCorner = (p: Flat): boolean => [a, b, c].some(([u, v]) => p[0] === u && p[1] === v);
  const blocks = (p: Flat): boolean =>
    turn(a, b, p) >= 0 && turn(b, c, p) >= 0 && turn(c, a, p) >= 0 && !isCorner(p);
  return turn(a, b, c) > 0 && !ring.some(blocks);
}

function fan(corners: readonly number[]): number[] {
  return corners.slice(2).flatMap((corner, k) => [corners[0], corners[k + 1], corner]);
}

/** Cuts a polygon into triangles, as triples of its corners' positions. A concave one loses ear after ear (Meisters 1975). */
export function triangulate(points: readonly Point[], place: () => string): number[] {
  const ring = flatten(points);
  const corners = [...ring.keys()];
  const around = (k: number): [Flat, Flat, Flat] => [
    ring.at(k - 1) as Flat,
    ring[k],
    ring[(k + 1) % ring.length],
  ];
  if (corners.every((k) => turn(...around(k)) > 0)) return fan(corners);
  if (corners.length > MOST_CONCAVE_CORNERS) {
    throw tooLarge(
      place(),
      `a concave face has ${corners.length} corners; the limit is ${MOST_CONCAVE_CORNERS}`,
    );
  }

  const negligible = 1e-9 * signedArea(ring);
  const triangles: number[] = [];
  while (ring.length > 3) {
    const k = ring.findIndex((_, at) => isEar(ring, ...around(at)));
    if (k < 0) break;
    triangles.push(corners.at(k - 1) as number, corners[k], corners[(k + 1) % ring.length]);
    ring.splice(k, 1);
    corners.splice(k, 1);
  }
  if (signedArea(ring) < -negligible || (ring.length > 3 && signedArea(ring) > negligible)) {
    throw invalidFile(place(), "the outline of a face crosses itself; expected a simple polygon");
  }
  return [...triangles, ...fan(corners)];
}
