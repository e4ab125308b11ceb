/** How many of the ascending numbers are less than x. */
export function countBelow(ascending: Float64Array, x: number): number {
  let low = 0;
  for (let high = ascending.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (ascending[middle] < x) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The distinct numbers, ascending. */
export function distinctOf(points: Float64Array): Float64Array {
  const sorted = points.toSorted();
  let count = 0;
  for (let i = 0; i < sorted.length; i++)
    if (i === 0 || sorted[i] > sorted[count - 1]) sorted[count++] = sorted[i];
  return sorted.subarray(0, count);
}

/** `countBelow` for each point. */
export function placesIn(ascending: Float64Array, points: Float64Array): Int32Array {
  const places = new Int32Array(points.length);
  for (let i = 0; i < places.length; i++) places[i] = countBelow(ascending, points[i]);
  return places;
}

/** The total of the values at each place. */
export function totalsAt(places: Int32Array, values: Float64Array, length: number): Float64Array {
  const totals = new Float64Array(length);
  for (let i = 0; i < places.length; i++) totals[places[i]] += values[i];
  return totals;
}
