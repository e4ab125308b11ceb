// Points that stand for all that is far from a box.
import type { Bounds } from "@farfield/tree/internal";

/** It surrounds a group of unknowns, at a distance. */
export interface ProxySphere {
  readonly center: readonly number[];
  readonly radius: number;
  /** Spread evenly over it, row by row: enough for harmonic functions at the tolerance. */
  readonly points: Float64Array;
}

/** The radius over the side of the box. It is the largest sphere that the box's neighbours cover. */
export const PROXY_RADIUS = 1.5;

const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;
/** Multiples of its inverse powers fill the unit square evenly, as those of the golden ratio do the interval. */
const PLASTIC_RATIO = 1.324717957244746;

/** Takes the unit square onto the unit sphere, and keeps areas. Below three dimensions only `u` counts. */
function directionAt(dim: number, u: number, v: number): number[] {
  if (dim === 1) return [u < 0.5 ? -1 : 1];
  const [cos, sin] = [Math.cos(2 * Math.PI * u), Math.sin(2 * Math.PI * u)];
  if (dim === 2) return [cos, sin];
  const ring = 2 * Math.sqrt(v * (1 - v));
  return [ring * cos, ring * sin, 2 * v - 1];
}

/** A point for each harmonic of the unit sphere that still reaches the box's corners at more than `eps`. */
export function unitSphere(dim: number, eps: number): Float64Array {
  const degree = Math.ceil(Math.log(eps) / Math.log(Math.sqrt(dim) / 2 / PROXY_RADIUS)) + 1;
  const count = [2, 2 * degree + 2, (degree + 1) ** 2][dim - 1];
  const directions = Array.from({ length: count }, (_, k) =>
    directionAt(dim, dim === 3 ? k / GOLDEN_RATIO : k / count, (k + 0.5) / count),
  );
  return Float64Array.from(directions.flat());
}

export function sphereAround(center: readonly number[], radius: number, unit: Float64Array): ProxySphere {
  return { center, radius, points: unit.map((x, k) => center[k % center.length] + radius * x) };
}

/**
 * A kernel that solves no elliptic equation is not fixed outside a sphere by its values on it, so its proxies fill the
 * space out to the bounds: `count` between the sphere and twice its radius, crowded inwards, where the kernel varies
 * most, and half as many for each further doubling. Those that fall beyond the bounds are moved onto them.
 */
export function shellsAround(
  { center, radius }: ProxySphere,
  { low, high }: Bounds,
  count: number,
): Float64Array {
  const dim = center.length;
  const reach = Math.hypot(...center.map((x, axis) => Math.max(x - low[axis], high[axis] - x)));
  const points: number[] = [];
  for (let k = 0; ; k++) {
    const doublings = k < count ? (k / count) ** 2 : (2 * k) / count - 1;
    const distance = radius * 2 ** doublings;
    if (distance > 2 * reach) return Float64Array.from(points);
    const turn = dim === 3 ? k / PLASTIC_RATIO : k / GOLDEN_RATIO;
    const point = directionAt(dim, turn % 1, (0.5 + k / PLASTIC_RATIO ** 2) % 1).map((step, axis) =>
      Math.min(Math.max(center[axis] + distance * step, low[axis]), high[axis]),
    );
    // Moving a point may have brought it among the group, where the kernel need not be smooth.
    if (Math.hypot(...point.map((x, axis) => x - center[axis])) > 0.9 * radius) points.push(...point);
  }
}
