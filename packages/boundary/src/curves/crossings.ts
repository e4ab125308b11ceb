// Where curves meet, and which lies inside which. An arc stays within its bulge of its chord, so its chord answers
// for it unless the question is closer than that, and then its halves do.
import { showPoint } from "../show-point.js";
import { angleBetween, bulgeOf, distance, offset, partOf, pointAt, type Arc, type Point } from "./arc.js";
import { BoxIndex, type Box } from "./box-index.js";
import { badCurve } from "./curve.js";
import type { Panel } from "./panel.js";

type Chord = readonly [Point, Point];

const chordOf = (arc: Arc): Chord => [pointAt(arc, -1), pointAt(arc, 1)];
const halvesOf = (arc: Arc): [Arc, Arc] => [partOf(arc, -1, 0), partOf(arc, 0, 1)];
const along = ([a, b]: Chord, s: number): Point => [a[0] + s * (b[0] - a[0]), a[1] + s * (b[1] - a[1])];

export function boxOf({ arc, start, finish }: Panel, margin = 0): Box {
  const reach = bulgeOf(arc) + margin;
  const [left, right] = [Math.min(start[0], finish[0]), Math.max(start[0], finish[0])];
  const [bottom, top] = [Math.min(start[1], finish[1]), Math.max(start[1], finish[1])];
  return [left - reach, bottom - reach, right + reach, top + reach];
}

function distanceToChord(point: Point, chord: Chord): number {
  const [[dx, dy], [x, y]] = [offset(...chord), offset(chord[0], point)];
  const s = (x * dx + y * dy) / (dx * dx + dy * dy) || 0;
  return distance(point, along(chord, Math.min(Math.max(s, 0), 1)));
}

/** Positive on the left of a chord, and negative on its right. */
function sideOf(point: Point, chord: Chord): number {
  const [[dx, dy], [x, y]] = [offset(...chord), offset(chord[0], point)];
  return dx * y - dy * x;
}

/** How near two chords come, and where. */
function approach(a: Chord, b: Chord): { gap: number; place: Point } {
  const [first, second] = a.map((end) => sideOf(end, b));
  if (first * second < 0 && sideOf(b[0], a) * sideOf(b[1], a) < 0) {
    const place = along(a, first / (first - second));
    // Between chords on one line the signs are noise, and so is this point.
    if (distanceToChord(place, b) < 1e-9 * distance(...b)) return { gap: 0, place };
  }
  return [
    ...a.map((place) => ({ gap: distanceToChord(place, b), place })),
    ...b.map((place) => ({ gap: distanceToChord(place, a), place })),
  ].reduce((best, next) => (next.gap < best.gap ? next : best));
}

/** A point at which two arcs come within `tolerance`. */
function meeting(a: Arc, b: Arc, tolerance: number): Point | undefined {
  const { gap, place } = approach(chordOf(a), chordOf(b));
  const [bulgeA, bulgeB] = [bulgeOf(a), bulgeOf(b)];
  if (gap > bulgeA + bulgeB + tolerance) return undefined;
  if (bulgeA + bulgeB <= tolerance) return place;
  const [[first, second], other] = bulgeA > bulgeB ? [halvesOf(a), b] : [halvesOf(b), a];
  return meeting(first, other, tolerance) ?? meeting(second, other, tolerance);
}

/** The faces of a cusp touch at its tip, so this many halvings toward a joint must do. */
const JOINT_LEVELS = 6;

/** The same for an arc and the next, but for their joint. */
function meetingOfNeighbours(
  before: Arc,
  after: Arc,
  tolerance: number,
  levels = JOINT_LEVELS,
): Point | undefined {
  if (levels === 0) return undefined;
  const [[farBefore, nearBefore], [nearAfter, farAfter]] = [halvesOf(before), halvesOf(after)];
  return (
    meeting(farBefore, after, tolerance) ??
    meeting(nearBefore, farAfter, tolerance) ??
    meetingOfNeighbours(nearBefore, nearAfter, tolerance, levels - 1)
  );
}

/** Refuses loops that cross or touch, themselves or each other. Their panels must each turn by under π/4. */
export function checkApart(loops: readonly (readonly Panel[])[], tolerance: number): void {
  const panels = loops.flat();
  const successors = loops.flatMap((loop) => [...loop.slice(1), loop[0]]);
  const boxes = panels.map((panel) => boxOf(panel, tolerance));
  const index = new BoxIndex(boxes);
  function meetingOf(i: number, j: number): Point | undefined {
    if (successors[j] === panels[i]) return undefined;
    if (successors[i] !== panels[j])
      return i < j ? meeting(panels[i].arc, panels[j].arc, tolerance) : undefined;
    const turnsBack = Math.abs(panels[i].turnAfter) > Math.PI / 2;
    return turnsBack ? meetingOfNeighbours(panels[i].arc, panels[j].arc, tolerance) : undefined;
  }
  boxes.forEach((box, i) => {
    for (const j of index.meeting(box)) {
      const place = meetingOf(i, j);
      if (!place) continue;
      const [one, other] = [panels[i].curve, panels[j].curve];
      const name = loops.length === 1 ? "the curve" : `curves[${one}]`;
      const found = `${name} crosses or touches ${one === other ? "itself" : `curves[${other}]`} at ${showPoint(place)}`;
      throw badCurve(`${found}; expected simple closed curves that keep apart`);
    }
  });
}

/** The angle that an arc sweeps, seen from a point that is not on it. */
function sweptAngle(arc: Arc, point: Point): number {
  const chord = chordOf(arc);
  if (distanceToChord(point, chord) > bulgeOf(arc))
    return angleBetween(offset(point, chord[0]), offset(point, chord[1]));
  const [first, second] = halvesOf(arc);
  return sweptAngle(first, point) + sweptAngle(second, point);
}

export function encloses(loop: readonly Panel[], point: Point): boolean {
  return Math.abs(loop.reduce((total, { arc }) => total + sweptAngle(arc, point), 0)) > Math.PI;
}
