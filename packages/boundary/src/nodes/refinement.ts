// Where panels are cut: toward corners, beside much shorter panels, and to reach a number of nodes.
import { BoxIndex } from "../curves/box-index.js";
import { boxOf } from "../curves/crossings.js";
import { cutEvenly, cutPanel, type Panel } from "../curves/panel.js";
import { isNear, nearZoneOf } from "./near-rule.js";

/**
 * The halvings toward a corner that divide the error by `gain`. On the wider side of a corner that turns by θ,
 * a harmonic function has a term r^λ with λ = π / (π + |θ|).
 */
function levelsFor(turn: number, gain: number): number {
  return turn === 0 || gain <= 1 ? 0 : Math.ceil(Math.log2(gain) * (1 + Math.abs(turn) / Math.PI));
}

/** Halves a panel again and again toward each of its corners, to divide the error there by `gainAt(turn)`. */
export function gradePanel(panel: Panel, gainAt: (turn: number) => number, shortest: number): Panel[] {
  const most = Math.floor(Math.log2(panel.length / shortest));
  const [before, after] = [panel.turnBefore, panel.turnAfter].map((turn) => {
    const levels = Math.min(levelsFor(turn, gainAt(turn)), most);
    return Array.from({ length: levels }, (_, level) => 0.5 ** (level + 1));
  });
  return cutPanel(panel, [...new Set([...before.toReversed(), ...after.map((fraction) => 1 - fraction)])]);
}

/** A density varies on the scale of what lies near it. */
const MOST_RATIO = 6;

/** Halves panels until none is near a much shorter one. */
export function balance(panels: readonly Panel[]): readonly Panel[] {
  const index = new BoxIndex(panels.map((panel) => boxOf(panel)));
  function split(panel: Panel): Panel[] {
    const isTooLong = index.meeting(nearZoneOf(panel)).some((p) => {
      const { length, arc } = panels[p];
      return panel.length > MOST_RATIO * length && isNear(panel, arc[0], arc[1]);
    });
    return isTooLong ? cutEvenly(panel, 2).flatMap(split) : [panel];
  }
  return panels.flatMap(split);
}

export function cutToLength(panels: readonly Panel[], longest: number): Panel[] {
  return panels.flatMap((panel) => cutEvenly(panel, Math.ceil(panel.length / longest)));
}

/** Whole numbers of at least 1 that add up to `total` if they can, so that the largest length / number is least. */
export function apportion(lengths: readonly number[], total: number): number[] {
  const countsAt = (step: number): number[] => lengths.map((length) => Math.ceil(length / step));
  const sumOf = (counts: readonly number[]): number => counts.reduce((sum, count) => sum + count);
  let [fine, coarse] = [0, 2 * sumOf(lengths)];
  for (let halving = 0; halving < 64; halving++) {
    const step = (fine + coarse) / 2;
    if (sumOf(countsAt(step)) > total) fine = step;
    else coarse = step;
  }
  // Equal lengths all gain a part at the same step, of which only some are wanted.
  const [counts, finer] = [countsAt(coarse), countsAt(fine || coarse)];
  let missing = total - sumOf(counts);
  return counts.map((count, i) => (finer[i] > count && missing-- > 0 ? count + 1 : count));
}

export function cutToCount(panels: readonly Panel[], count: number): Panel[] {
  const lengths = panels.map(({ length }) => length);
  return apportion(lengths, count).flatMap((parts, p) => cutEvenly(panels[p], parts));
}
