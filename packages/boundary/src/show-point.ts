/** A point as messages show it. A coordinate that is only the rounding of the others is 0. */
export function showPoint(point: readonly number[]): string {
  const size = Math.hypot(...point);
  return `(${point.map((x) => (Math.abs(x) < 1e-12 * size ? 0 : Number(x.toPrecision(7)))).join(", ")})`;
}
