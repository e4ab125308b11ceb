// Which triangles are too close, to each other or to a point, for a plain quadrature rule.
import { IntList, listAt, valuesByKey, type Lists } from "@farfield/core/internal";
import { PointSearch } from "./point-search.js";

/** A ball around each triangle. */
export interface Balls {
  readonly centroids: Float64Array;
  readonly radii: Float64Array;
}

/** Visits each pair of a triangle and a point within `reach` times its radius of its centroid. */
function visitReached(
  { centroids, radii }: Balls,
  points: Float64Array,
  reach: number,
  visit: (triangle: number, point: number) => void,
): void {
  const search = new PointSearch(points);
  for (let t = 0; t < radii.length; t++) {
    const radius = reach * radii[t];
    search.within(centroids[3 * t], centroids[3 * t + 1], centroids[3 * t + 2], radius, (p) => visit(t, p));
  }
}

/** Visits once each pair of distinct triangles whose centroids are within `reach` times the larger radius. */
export function visitNearPairs(
  balls: Balls,
  reach: number,
  visit: (larger: number, smaller: number) => void,
): void {
  const { centroids, radii } = balls;
  visitReached(balls, centroids, reach, (t, u) => {
    if (radii[u] < radii[t] || (radii[u] === radii[t] && u < t)) visit(t, u);
  });
}

/**
 * For each triangle, ascending, those whose centroids are within `reach` times the larger of the two radii, itself
 * included. A reach of 2 finds all that touch, and a regular mesh has 2.4 reach² a list. With `once`, a pair is listed
 * only under its larger triangle.
 */
export function nearPairs(balls: Balls, reach: number, { once = false } = {}): Lists {
  const count = balls.radii.length;
  const [keys, values] = [new IntList(), new IntList()];
  function add(key: number, value: number): void {
    keys.push(key);
    values.push(value);
  }
  for (let t = 0; t < count; t++) add(t, t);
  visitNearPairs(balls, reach, (larger, smaller) => {
    add(larger, smaller);
    if (!once) add(smaller, larger);
  });
  const lists = valuesByKey(keys.toArray(), values.toArray(), count);
  for (let t = 0; t < count; t++) listAt(lists, t).sort();
  return lists;
}

/** For each point, ascending, the triangles whose centroids are within `reach` times their radius. */
export function nearTriangles(balls: Balls, points: Float64Array, reach: number): Lists {
  const [keys, values] = [new IntList(), new IntList()];
  visitReached(balls, points, reach, (t, p) => {
    keys.push(p);
    values.push(t);
  });
  return valuesByKey(keys.toArray(), values.toArray(), points.length / 3);
}
