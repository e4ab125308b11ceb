// Selig's airfoil files run from the trailing edge round to it again, so they are plain tables. These are the others.
import { invalidFile } from "../messages.js";
import { distanceBetween, runsOf, type Row } from "./rows.js";

/** Coordinates are fractions of the chord, so nothing larger than this is one. */
const BEYOND_CHORD = 2;

/**
 * Lednicer's format has the counts of the upper and the lower surface in its first row, and then each surface from
 * the leading edge back. Returns them in Selig's order.
 */
export function fromLednicer(path: string, [counts, ...rows]: readonly Row[]): Row[] | undefined {
  const areCounts = [counts.x, counts.y].every((count) => Number.isInteger(count) && count > BEYOND_CHORD);
  if (!areCounts || rows.length < 4) return undefined;
  const [upper, lower] = [rows.slice(0, counts.x), rows.slice(counts.x)];
  const runsBack = (surface: readonly Row[]): boolean =>
    surface.every(({ x }, i) => i === 0 || x >= surface[i - 1].x);
  const isUnitChord = rows.every(({ x, y }) => Math.max(Math.abs(x), Math.abs(y)) < BEYOND_CHORD);
  if (lower.length === counts.y && (isUnitChord || (runsBack(upper) && runsBack(lower)))) {
    return [...upper.toReversed(), ...lower.slice(distanceBetween(upper[0], lower[0]) === 0 ? 1 : 0)];
  }
  // A polygon may start at such a corner too, but not with many points that are all far from it.
  if (!isUnitChord || rows.length < 10) return undefined;
  const promise = `${counts.x} points above and ${counts.y} below, as a Lednicer airfoil does`;
  throw invalidFile(path, `its first row promises ${promise}, but ${rows.length} follow`);
}

const isSeparator = ({ x, y }: Row): boolean => x === 999 && y === 999;

/** The elements of a wing with flaps, between which MSES puts the row "999 999". */
export function elementsOf(rows: readonly Row[]): Row[][] | undefined {
  const isSmall = (row: Row): boolean => isSeparator(row) || Math.max(Math.abs(row.x), Math.abs(row.y)) < 100;
  if (!rows.some(isSeparator) || !rows.every(isSmall)) return undefined;
  const elements = runsOf(rows, isSeparator).map((run) => run.filter((row) => !isSeparator(row)));
  return elements.filter((element) => element.length > 0);
}
