// Halving cannot go on for ever: near x = 1 the doubles run out with 1e-8 of ∫ dx / √(1 - x) still to come. The
// integrals over the shells 2^(-k-1) < s < 2^-k are then a sum of geometric series, whose limit can be extrapolated.
// This is the last resort, since it would take a near singularity for a true one.
import type { Estimate, Panel } from "./panel.js";

/** The most geometric series to fit. Each takes two shells. */
const MOST_SERIES = 4;
/** Shells that shrink more slowly than this are taken to diverge. */
const SLOWEST_RATIO = 0.9999;

/** The sum of the series with these first terms, an even number of them, by Wynn's epsilon algorithm (1956). */
function wynn(terms: readonly number[]): number {
  let column = [0];
  for (const term of terms) column.push(column[column.length - 1] + term);
  let before = column.map(() => 0);
  while (column.length > 1) {
    const next = column.slice(1).map((entry, i) => before[i + 1] + 1 / (entry - column[i]));
    [before, column] = [column, next];
  }
  return column[0];
}

/** The sum of the shells from `first` on, judged by how three successive fits agree. */
function tailFrom(shells: readonly Panel[], first: number, series: number): Estimate | undefined {
  const used = shells.slice(first, first + 2 * series + 2);
  if (used.length < 2 * series + 2) return undefined;
  const ratio = Math.max(...used.slice(1).map(({ mass }, i) => mass / used[i].mass));
  if (!(ratio < SLOWEST_RATIO)) return undefined;
  const values = used.map(({ value }) => value);
  const [one, two, three] = [0, 1, 2].map((skip) =>
    values.slice(0, skip).reduce((sum, value) => sum + value, wynn(values.slice(skip, skip + 2 * series))),
  );
  const { piece, left, mass } = used[used.length - 1];
  const noise = (mass * piece.grain(left)) / left + used.reduce((sum, { error }) => sum + error, 0);
  const error = (2 * (Math.abs(one - two) + Math.abs(two - three)) + noise) / (1 - ratio);
  return Number.isFinite(error) ? { value: two, error } : undefined;
}

/**
 * The integral from s = 0 to `right`, given the shells from the outside in; nothing, if they diverge. Deep shells are
 * noisy and shallow ones are far from the limit. So this works outwards, for as long as the results stay consistent.
 */
export function extrapolate(shells: readonly Panel[]): (Estimate & { right: number }) | undefined {
  let best: (Estimate & { right: number }) | undefined;
  // The shells between the best estimate's reach and that of the present one.
  let between = 0;
  for (let first = shells.length - 4; first >= 0; first--) {
    between += shells[first].value;
    for (let series = 1; series <= MOST_SERIES; series++) {
      const tail = tailFrom(shells, first, series);
      if (tail === undefined) continue;
      if (best && (tail.error >= best.error || Math.abs(tail.value - between - best.value) > 4 * best.error))
        continue;
      best = { ...tail, right: shells[first].right };
      between = 0;
    }
    if (best === undefined) return undefined;
  }
  return best;
}
