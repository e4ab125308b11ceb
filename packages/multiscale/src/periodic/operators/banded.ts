/** Banded matrices on an endless line whose rows repeat with period 2: convolutions, and one level of a transform. */

export interface Banded {
  readonly reach: number;
  /** The entry in row i and column i + m, for |m| up to the reach. It depends on i by its parity alone. */
  readonly at: (i: number, m: number) => number;
}

/** Tabulates a matrix, less the outer diagonals that are `negligible` beside its largest entry. */
export function banded(reach: number, entry: Banded["at"], negligible = 1e-18): Banded {
  const rows = [0, 1].map((i) => new Float64Array(2 * reach + 1).map((_, k) => entry(i, k - reach)));
  const sizeAt = (k: number): number => Math.max(Math.abs(rows[0][k]), Math.abs(rows[1][k]));
  const threshold = negligible * Math.max(...rows[0].map((_, k) => sizeAt(k)));
  let kept = reach;
  while (Math.max(sizeAt(reach - kept), sizeAt(reach + kept)) < threshold) kept--;
  return { reach: kept, at: (i, m) => (Math.abs(m) <= kept ? rows[i & 1][reach + m] : 0) };
}

export function transpose(a: Banded): Banded {
  return banded(a.reach, (i, m) => a.at(i + m, -m));
}

export function product(a: Banded, b: Banded): Banded {
  return banded(a.reach + b.reach, (i, m) => {
    let sum = 0;
    for (let k = -a.reach; k <= a.reach; k++) sum += a.at(i, k) * b.at(i + k, m - k);
    return sum;
  });
}
