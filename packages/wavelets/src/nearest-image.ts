/** The image of x that is nearest to 0. Unlike that from 0 to the period, it keeps all digits of a small x. */
export function nearestImage(x: number, period: number): number {
  return x - period * Math.round(x / period);
}
