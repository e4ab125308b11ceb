// Points that stand for all others in a region when a skeleton is chosen (Martinsson and Rokhlin 2007, section 3.6).

export interface Interval {
  readonly low: number;
  readonly high: number;
}

/** The most that one proxy's distance may exceed the last one's, so that no length scale of a kernel is missed. */
const LARGEST_STEP = 8;

/** The extrema of a Chebyshev polynomial, from `first` to `last`. */
export function chebyshevExtrema(first: number, last: number, count: number): number[] {
  const fraction = (k: number): number => Math.sin((Math.PI * k) / (2 * count - 2)) ** 2;
  return Array.from({ length: count }, (_, k) =>
    k < count - 1 ? first + (last - first) * fraction(k) : last,
  );
}

/** Far fields are analytic in the inverse of the distance, so that is what lies at Chebyshev points. */
function proxyDistances(nearest: number, farthest: number, count: number): number[] {
  if (!(nearest <= farthest)) return [];
  const distances = [nearest];
  for (const inverse of chebyshevExtrema(1 / nearest, 1 / farthest, count).slice(1)) {
    let between = LARGEST_STEP * distances[distances.length - 1];
    for (; between * inverse < 0.5; between *= LARGEST_STEP) distances.push(between);
    distances.push(1 / inverse);
  }
  return distances;
}

/** About `count` on each side, for all of `hull` that is a side or more away from the box. */
export function farProxies(center: number, side: number, { low, high }: Interval, count: number): number[] {
  const below = proxyDistances(Math.max(1.5 * side, center - high), center - low, count);
  const above = proxyDistances(Math.max(1.5 * side, low - center), high - center, count);
  const proxies = [...below.map((d) => center - d), ...above.map((d) => center + d)];
  // A user's kernel may have no value even one rounding error outside the points.
  return proxies.map((z) => Math.min(Math.max(z, low), high));
}
