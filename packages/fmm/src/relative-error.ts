/**
 * The l2 norms of the error and of the exact values, over rows of `width` numbers. A few very close pairs can carry
 * nearly all of a gradient's norm and hide a wrong far field, so the fraction `leaveOut` of rows with the largest exact
 * values does not count.
 */
export function errorAndNorm(
  found: ArrayLike<number>,
  exact: ArrayLike<number>,
  width: number,
  leaveOut: number,
): { error: number; norm: number } {
  const rows = Array.from({ length: exact.length / width }, (_, row) => {
    const values = Array.from({ length: width }, (_, k) => exact[row * width + k]);
    return {
      norm: Math.hypot(...values),
      error: Math.hypot(...values.map((x, k) => found[row * width + k] - x)),
    };
  });
  const counted = rows
    .sort((a, b) => a.norm - b.norm)
    .slice(0, rows.length - Math.floor(leaveOut * rows.length));
  const error = counted.reduce((sum, row) => Math.hypot(sum, row.error), 0);
  return { error, norm: counted.reduce((sum, row) => Math.hypot(sum, row.norm), 0) };
}

/** The one over the other. */
export function relativeError(
  found: ArrayLike<number>,
  exact: ArrayLike<number>,
  width: number,
  leaveOut = 0.01,
): number {
  const { error, norm } = errorAndNorm(found, exact, width, leaveOut);
  return error === 0 ? 0 : error / norm;
}
