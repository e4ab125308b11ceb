/** What an error in each entry of a linear cell costs, whatever the units of the unknowns. */
import type { Interval } from "@farfield/quadrature/internal";
import type { CoefficientReader } from "./coefficients.js";

const SURVEYED_TIMES = 64;
const SWEEPS = 16;

/** Times that are spread evenly over an interval, and fall in step with no period. */
export function surveyTimes([start, end]: Interval): number[] {
  const golden = (Math.sqrt(5) - 1) / 2;
  return Array.from({ length: SURVEYED_TIMES }, (_, k) => start + (((k + 1) * golden) % 1) * (end - start));
}

function largestEntries({ m, add }: CoefficientReader, interval: Interval): Float64Array {
  const [largest, cell] = [0, 1].map(() => new Float64Array(2 * m * (m + 1)));
  for (const t of surveyTimes(interval)) {
    add(cell.fill(0), t, 1);
    cell.forEach((entry, i) => (largest[i] = Math.max(largest[i], Math.abs(entry))));
  }
  return largest;
}

/** Units d in which each row of the couplings c_ij d_j / d_i sums to as much as its column (Osborne 1960). */
function balancingUnits(couplings: number[][]): number[] {
  const units = couplings.map(() => 1);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    couplings.forEach((row, i) => {
      const received = row.reduce((sum, coupling, j) => sum + coupling * units[j], 0);
      const given = couplings.reduce((sum, other, j) => sum + other[i] / units[j], 0);
      if (received > 0) units[i] = Math.sqrt(received) / Math.sqrt(given);
    });
  }
  return units;
}

/**
 * The weights. An error in f acts over the whole interval, and one in g as often as the solution changes by its own
 * size. The forcing counts as one more unknown, which stays at 1.
 */
export function errorWeights(reader: CoefficientReader, interval: Interval): Float64Array {
  const { m } = reader;
  const span = interval[1] - interval[0];
  const largest = largestEntries(reader, interval);
  const unknowns = Array.from({ length: m + 1 }, (_, i) => i);
  const rowSizes = unknowns.map((i) => (i < m && largest[i * (m + 2)]) || 1);
  const g = (i: number, j: number): number => (i < m ? largest[i * (m + 1) + j] / rowSizes[i] : 0);
  const f = (i: number, j: number): number =>
    i < m ? (span * largest[(m + i) * (m + 1) + j]) / rowSizes[i] : 0;

  let changes = 1;
  for (const i of unknowns)
    for (const j of unknowns) changes = Math.max(changes, Math.sqrt(f(i, j) * f(j, i)));
  // A coupling that acts one way only is given the partner that balances it at the system's own rate.
  const coupling = (i: number, j: number): number => (i === j ? 0 : g(i, j) + f(i, j));
  const paired = (i: number, j: number): number =>
    coupling(i, j) || (coupling(j, i) && changes ** 2 / coupling(j, i));
  const units = balancingUnits(unknowns.map((i) => unknowns.map((j) => paired(i, j))));

  const weights = largest.map((_, at) => {
    const [row, j] = [Math.floor(at / (m + 1)), at % (m + 1)];
    return ((row < m ? changes : span) * units[j]) / (units[row % m] * rowSizes[row % m]);
  });

  // An A that hardly moves the solution still keeps its own digits, since they are its homogenized value.
  const isInA = (at: number): boolean => at >= m * (m + 1) && at % (m + 1) < m;
  const effect = weights.reduce(
    (most, weight, at) => Math.max(most, isInA(at) ? weight * largest[at] : 0),
    0,
  );
  return weights.map((weight, at) => (isInA(at) && effect > 0 ? weight / Math.min(effect, 1) : weight));
}
