import { maxNorm } from "@farfield/linalg/internal";
import type { Point } from "../curves/arc.js";
import { differentiation, extrapolation, mapPanels, ORDER } from "../curves/legendre.js";
import type { Discretization } from "./discretization.js";

export interface Derivative {
  /** d/dt at the nodes of the panels. */
  readonly slopes: Float64Array;
  /** The steps of a function that is not continuous. */
  readonly jumps: readonly { readonly place: Point; readonly rise: number }[];
}

/** A step between two panels of at most this many `eps` is their error, and not the function's. */
const MISMATCH = 100;

/**
 * The derivative of a function that is known at the nodes of the panels. A mismatch at a joint is spread over the two
 * panels, so that the derivative integrates to the function's own differences.
 */
export function derivativeAlong({ panels, eps }: Discretization, values: Float64Array): Derivative {
  const slopes = mapPanels(differentiation(), values);
  const ends = mapPanels(extrapolation(), values);
  const largestMismatch = MISMATCH * eps * maxNorm(values);
  const jumps: Derivative["jumps"][number][] = [];
  for (let p = 0, first = 0; p < panels.length; p++) {
    if (panels[p].curve !== panels[first].curve) first = p;
    const next = panels[p + 1]?.curve === panels[p].curve ? p + 1 : first;
    const rise = ends[2 * next] - ends[2 * p + 1];
    if (Math.abs(rise) > largestMismatch) {
      jumps.push({ place: panels[p].finish, rise });
      continue;
    }
    for (let j = 0; j < ORDER; j++) {
      slopes[ORDER * p + j] += rise / 4;
      slopes[ORDER * next + j] += rise / 4;
    }
  }
  return { slopes, jumps };
}
