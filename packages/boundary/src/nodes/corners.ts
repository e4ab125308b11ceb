// Doubles cannot halve the panels at a corner for ever. The error that the last ones leave is local, so it need not
// refuse a whole solution, but only the targets that it reaches.
import { FarfieldError } from "@farfield/core";
import { distance, type Point } from "../curves/arc.js";
import { BoxIndex, type Box } from "../curves/box-index.js";
import { showPoint } from "../show-point.js";

/** A corner, seen from a panel that ends there and is too short to halve. */
export interface StuckCorner {
  readonly place: Point;
  /** The panel's. */
  readonly length: number;
  /** The panel's, as a verdict measures it. */
  readonly error: number;
}

/**
 * The error of a field at the corner itself, over that of the panel, as measured at angles from 14° to 90°. That of a
 * charge is small because its net error vanishes.
 */
const AT_CORNER = { value: 2, charge: 0.008 };
/** The error peaks between the corner and the first node. Beyond this much of the panel it falls as 1/r or faster. */
const PEAK_WIDTH = 0.003;

/** A target this close to a corner, relative to the corner's coordinates, is the corner but for rounding. */
const ROUNDING = 4 * Number.EPSILON;

/**
 * Throws for targets at which a field does not meet its `eps`. With `onCorner`, the rows of those that are a corner
 * itself go there instead.
 */
export type TargetCheck = (targets: Float64Array, onCorner?: (row: number) => void) => void;

/** `size` is what `eps` is relative to, and `integrated` is as in the criterion of the verdict. */
export function cornerCheck(
  corners: readonly StuckCorner[],
  { eps, size, integrated }: { eps: number; size: number; integrated?: boolean },
): TargetCheck {
  const zones = corners.flatMap(({ place, length, error: ofPanel }) => {
    const error = ((integrated ? AT_CORNER.charge : AT_CORNER.value) * ofPanel) / size;
    return error > eps ? { place, error, reach: (PEAK_WIDTH * length * error) / eps } : [];
  });
  if (zones.length === 0) return () => undefined;
  const index = new BoxIndex(
    zones.map(({ place: [x, y], reach }): Box => [x - reach, y - reach, x + reach, y + reach]),
  );
  return (targets, onCorner) => {
    for (let at = 0; at < targets.length; at += 2) {
      const target: Point = [targets[at], targets[at + 1]];
      for (const { place, reach, error } of index.meeting([...target, ...target]).map((k) => zones[k])) {
        if (distance(target, place) > reach) continue;
        if (onCorner && distance(target, place) <= ROUNDING * Math.hypot(...place)) {
          onCorner(at / 2);
          break;
        }
        const found = `row ${at / 2} of targets is within ${reach.toExponential(0)} of the corner at ${showPoint(place)}`;
        const cause = `where double precision leaves an error of about ${error.toExponential(0)}`;
        const message = `eps is ${eps}, but ${found}, ${cause}; expected a larger eps, or targets farther from the corner`;
        throw new FarfieldError("UNREACHABLE_TOLERANCE", message);
      }
    }
  };
}
