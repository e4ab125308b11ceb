import { partOf, pointAt, traceAt, velocityAt, type Arc, type Point } from "./arc.js";
import type { Piece } from "./curve.js";
import { gaussRule, ORDER } from "./legendre.js";

/** A part of a piece, short enough for one Gauss rule. */
export interface Panel {
  readonly curve: number;
  readonly piece: Piece;
  /** Its ends in the parameter of the piece's arc. They descend where the curve was turned round. */
  readonly from: number;
  readonly to: number;
  readonly arc: Arc;
  readonly start: Point;
  readonly finish: Point;
  readonly length: number;
  /** The angles by which the curve turns at its ends: 0 but at corners. */
  readonly turnBefore: number;
  readonly turnAfter: number;
}

type PanelPlace = Pick<Panel, "curve" | "piece" | "from" | "to" | "turnBefore" | "turnAfter">;

/** By Simpson's rule, which is enough to size and compare panels. */
function lengthOf(arc: Arc): number {
  const speedAt = (t: number): number => Math.hypot(...velocityAt(arc, t));
  return (speedAt(-1) + 4 * speedAt(0) + speedAt(1)) / 3;
}

export function panelAt({ curve, piece, from, to, turnBefore, turnAfter }: PanelPlace): Panel {
  // Cut from the piece and not from a parent panel, so that rounding does not add up over the levels.
  const arc = partOf(piece.arc, from, to);
  const [start, finish] = [pointAt(arc, -1), pointAt(arc, 1)];
  return { curve, piece, from, to, arc, start, finish, length: lengthOf(arc), turnBefore, turnAfter };
}

/** Cuts a panel at ascending fractions of its parameter, between 0 and 1. */
export function cutPanel(panel: Panel, fractions: readonly number[]): Panel[] {
  if (fractions.length === 0) return [panel];
  const { curve, piece, from, to } = panel;
  const ends = [from, ...fractions.map((fraction) => from + fraction * (to - from)), to];
  return ends.slice(1).map((end, i) => {
    const turnBefore = i === 0 ? panel.turnBefore : 0;
    const turnAfter = i === fractions.length ? panel.turnAfter : 0;
    return panelAt({ curve, piece, from: ends[i], to: end, turnBefore, turnAfter });
  });
}

export function cutEvenly(panel: Panel, parts: number): Panel[] {
  const fractions = Array.from({ length: parts - 1 }, (_, i) => (i + 1) / parts);
  return cutPanel(panel, fractions);
}

export function touchesCorner({ turnBefore, turnAfter }: Panel): boolean {
  return turnBefore !== 0 || turnAfter !== 0;
}

/** γ and γ′ at some parameters, row by row. */
export interface Samples {
  readonly points: Float64Array;
  readonly velocities: Float64Array;
  /** The weights of the rule in the parameter. */
  readonly steps: Float64Array;
}

export function emptySamples(count: number): Samples {
  const [points, velocities] = [new Float64Array(2 * count), new Float64Array(2 * count)];
  return { points, velocities, steps: new Float64Array(count) };
}

const traced = new Float64Array(4);

export function setSample(
  { points, velocities, steps }: Samples,
  i: number,
  arc: Arc,
  t: number,
  step: number,
): void {
  traceAt(arc, t, traced);
  points[2 * i] = traced[0];
  points[2 * i + 1] = traced[1];
  velocities[2 * i] = traced[2];
  velocities[2 * i + 1] = traced[3];
  steps[i] = step;
}

export function samplePanels(panels: readonly Panel[], order = ORDER): Samples {
  const { nodes, weights } = gaussRule(order);
  const samples = emptySamples(order * panels.length);
  panels.forEach(({ arc }, p) => {
    for (let j = 0; j < order; j++) setSample(samples, order * p + j, arc, nodes[j], weights[j]);
  });
  return samples;
}

export interface Nodes {
  /** x0 y0 x1 y1 …, curve by curve, each with the region that the curves enclose on its left. */
  readonly points: Float64Array;
  /** Of length 1, and out of that region: so into a hole. */
  readonly normals: Float64Array;
  /** The length that each node stands for. */
  readonly weights: Float64Array;
}

export function nodesOf({ points, velocities, steps }: Samples): Nodes {
  const normals = new Float64Array(points.length);
  const weights = new Float64Array(steps.length);
  for (let i = 0; i < steps.length; i++) {
    const speed = Math.sqrt(velocities[2 * i] ** 2 + velocities[2 * i + 1] ** 2);
    normals[2 * i] = velocities[2 * i + 1] / speed;
    normals[2 * i + 1] = -velocities[2 * i] / speed;
    weights[i] = steps[i] * speed;
  }
  return { points, normals, weights };
}
