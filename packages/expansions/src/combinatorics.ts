import { memoize } from "@farfield/core/internal";
import { factorial } from "@farfield/special/internal";

/** (−1)ⁿ. */
export const parity = (n: number): number => 1 - 2 * (n & 1);

/** 0!, 1!, … n! */
export const factorialsTo = (n: number): number[] => Array.from({ length: n + 1 }, (_, k) => factorial(k));

/** The binomials C(n, k) as `[n][k]`, for n up to `last`. */
export const pascalsTriangle = memoize(2, (last: number): Float64Array[] => {
  const rows = [Float64Array.of(1)];
  for (let n = 1; n <= last; n++) {
    const above = rows[n - 1];
    rows.push(new Float64Array(n + 1).map((_, k) => (above[k - 1] ?? 0) + (above[k] ?? 0)));
  }
  return rows;
});
