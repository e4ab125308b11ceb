/**
 * J0(x) and J1(x) for x > 0, to an absolute 1e-15, by Miller's downward recurrence, normalised with
 * J0 + 2 J2 + 2 J4 + ... = 1. Costs O(x). The finest rules are stored to their last digit, so the `besselJ` of
 * `special`, which rounds differently, would not make the same table again.
 */
export function besselJ0J1(x: number): [number, number] {
  const start = 2 * Math.ceil((x + 13 * Math.cbrt(x) + 4) / 2);
  let above = 0;
  let current = 1e-150;
  let evenSum = 0;
  for (let n = start; n > 0; n--) {
    if (n % 2 === 0) evenSum += current;
    const below = ((2 * n) / x) * current - above;
    above = current;
    current = below;
  }
  const norm = current + 2 * evenSum;
  return [current / norm, above / norm];
}
