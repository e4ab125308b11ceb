// What the solvers ask of a quadrature on closed curves.
import type { Numbers } from "@farfield/core";
import { invalidArgument, toValues } from "@farfield/core/internal";
import type { Point } from "../curves/arc.js";
import type { Outline } from "../curves/outline.js";
import type { Nodes, Panel } from "../curves/panel.js";
import { showPoint } from "../show-point.js";
import type { StuckCorner } from "./corners.js";
import type { Corrections } from "./corrections.js";
import type { LaplaceKernel } from "./laplace-kernels.js";

/** A quadrature on closed curves. */
export interface CurveNodes extends Nodes {
  /** Curve k has the nodes from `starts[k]` up to `starts[k + 1]`. */
  readonly starts: Int32Array;
}

/** How to judge whether nodes resolve a function. */
export interface Criterion {
  /** The error that may be left, in the units of the values. */
  readonly allowed: number;
  /** The numbers at each node. The default is 1. */
  readonly width?: number;
  /** Only its integral matters, as with a charge. So a panel's error counts in proportion to its length. */
  readonly integrated?: boolean;
  /** The first degree that a panel's basis lacks. */
  readonly terms?: number;
}

export interface Verdict {
  /** The largest error, leaving out the panels that doubles cannot halve. */
  readonly error: number;
  readonly place: Point;
  /** The share of the nodes at which the error is more than is allowed. */
  readonly share: number;
  /** The corners among the panels that were left out. */
  readonly corners: readonly StuckCorner[];
  readonly refine: () => Discretization;
}

export interface Discretization extends CurveNodes {
  /** The accuracy that the nodes were made for, which the sums over them must keep. */
  readonly eps: number;
  readonly outline: Outline;
  /** The panels on which functions are integrated for targets off the curves. */
  readonly panels: readonly Panel[];
  /** From values at the nodes, `width` at each, to those at the nodes of the panels. */
  toPanels(values: Float64Array, width: number): Float64Array;
  /** d/ds. */
  differentiate(values: Float64Array): Float64Array;
  /** For densities that vanish on all curves but those `carrying` one. The double layer's diagonal is left open. */
  corrections(kernel: LaplaceKernel, carrying?: (curve: number) => boolean): Corrections;
  judge(values: Float64Array, criterion: Criterion): Verdict;
}

/** A function on the curves, or its values at the nodes. `curve` is an index into the list of curves. */
export type CurveData = ((x: number, y: number, nx: number, ny: number, curve: number) => number) | Numbers;

/** A value for each node, from one for each curve. */
export function spreadOverCurves(
  { starts, weights }: CurveNodes,
  valueOn: (curve: number) => number,
): Float64Array {
  const values = new Float64Array(weights.length);
  for (let curve = 0; curve < starts.length - 1; curve++)
    values.fill(valueOn(curve), starts[curve], starts[curve + 1]);
  return values;
}

/** A copy of the values at the nodes. */
export function valuesAt(nodes: CurveNodes, name: string, data: CurveData): Float64Array {
  const { points, normals, weights } = nodes;
  if (typeof data !== "function") return toValues(name, data, weights.length, "one for each node").slice();
  return spreadOverCurves(nodes, (curve) => curve).map((curve, i) => {
    const value = data(points[2 * i], points[2 * i + 1], normals[2 * i], normals[2 * i + 1], curve);
    if (Number.isFinite(value)) return value;
    throw invalidArgument(
      `${name} at ${showPoint([points[2 * i], points[2 * i + 1]])}`,
      value,
      "a finite number",
    );
  });
}
