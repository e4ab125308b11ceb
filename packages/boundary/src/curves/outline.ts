// From a caller's curves to a checked, oriented boundary, in the fewest panels that resolve its shape.
import { angleBetween, headingAt, velocityAt, type Arc } from "./arc.js";
import { boxAround, BoxIndex, type Box } from "./box-index.js";
import { boxOf, checkApart, encloses } from "./crossings.js";
import { checkCurves, COINCIDENT, type Curve } from "./curve.js";
import { tailsOf } from "./legendre.js";
import { cutEvenly, panelAt, samplePanels, touchesCorner, type Panel } from "./panel.js";

export interface Loop {
  /** They have the enclosed region on their left. */
  readonly panels: readonly Panel[];
  /** It has no corner, and its parameter is smooth all round. */
  readonly periodic: boolean;
  /** How many loops lie around it. One of odd depth is the rim of a hole. */
  readonly depth: number;
  /** The loop directly around it, or −1. */
  readonly parent: number;
}

export interface Outline {
  /** One for each curve, in the caller's order. */
  readonly loops: readonly Loop[];
  readonly box: Box;
  /** The largest coordinate, which sets the size of rounding errors. */
  readonly scale: number;
}

/** Of the largest coordinate. The outer nodes of a shorter panel would be only a few roundings from its ends. */
export const SHORTEST_PANEL = 2 ** -38;
/** How far a panel's direction may stray from that at its middle. */
const MOST_BEND = Math.PI / 8;
const LEAST_TURN = 1e-8;

export function canHalve({ length }: Panel, { scale }: Outline): boolean {
  return length >= 2 * SHORTEST_PANEL * scale;
}

const scaleOf = (box: Box): number => Math.max(...box.map(Math.abs));

/** The angle at a joint, or 0 if it may be the error of the arcs, which grows with their distance from the origin. */
function turnBetween(before: Arc, after: Arc): number {
  const turn = angleBetween(headingAt(before, 1), headingAt(after, -1));
  const noiseOf = (arc: Arc): number =>
    arc.length === 4 ? 0 : (SHORTEST_PANEL * Math.hypot(arc[0], arc[1])) / Math.hypot(arc[2], arc[3]);
  return Math.abs(turn) > Math.max(LEAST_TURN, noiseOf(before), noiseOf(after)) ? turn : 0;
}

function wholePanels({ pieces }: Curve, curve: number): Panel[] {
  const turns = pieces.map(({ arc }, i) => turnBetween(arc, pieces[(i + 1) % pieces.length].arc));
  return pieces.map((piece, i) =>
    panelAt({ curve, piece, from: -1, to: 1, turnBefore: turns.at(i - 1) as number, turnAfter: turns[i] }),
  );
}

/** The kernels have poles where the speed |γ′| has branch points, so resolving it resolves them. */
function isResolved(panel: Panel, eps: number): boolean {
  if (panel.arc.length === 4) return true;
  const { velocities, steps } = samplePanels([panel]);
  const middle = velocityAt(panel.arc, 0);
  const bends = steps.map((_, j) => angleBetween(middle, [velocities[2 * j], velocities[2 * j + 1]]));
  const speeds = steps.map((_, j) => Math.hypot(velocities[2 * j], velocities[2 * j + 1]));
  return bends.every((bend) => Math.abs(bend) <= MOST_BEND) && tailsOf(speeds)[0] <= eps * panel.length;
}

function resolve(panel: Panel, eps: number, shortest: number): Panel[] {
  if (panel.length < shortest || isResolved(panel, eps)) return [panel];
  return cutEvenly(panel, 2).flatMap((half) => resolve(half, eps, shortest));
}

function isCounterclockwise(loop: readonly Panel[]): boolean {
  const { points, velocities, steps } = samplePanels(loop);
  return (
    steps.reduce((area, step, j) => area + step * (points[2 * j] - points[0]) * velocities[2 * j + 1], 0) > 0
  );
}

function turnedRound(loop: readonly Panel[]): Panel[] {
  return loop
    .toReversed()
    .map(({ curve, piece, from, to, turnBefore, turnAfter }) =>
      panelAt({ curve, piece, from: to, to: from, turnBefore: -turnAfter, turnAfter: -turnBefore }),
    );
}

/** For each loop, those that lie around it. */
function surroundings(loops: readonly (readonly Panel[])[]): number[][] {
  const index = new BoxIndex(loops.map((loop) => boxAround(loop.map((panel) => boxOf(panel)))));
  return loops.map(([{ start }], i) =>
    index.meeting([...start, ...start]).filter((j) => j !== i && encloses(loops[j], start)),
  );
}

export function outlineOf(given: unknown, eps: number): Outline {
  const curves = checkCurves(given);
  const wholes = curves.map(wholePanels);
  const roughScale = scaleOf(boxAround(wholes.flat().map((panel) => boxOf(panel))));
  const chains = wholes.map((loop) =>
    loop.flatMap((panel) => resolve(panel, eps, SHORTEST_PANEL * roughScale)),
  );
  const box = boxAround(chains.flat().map((panel) => boxOf(panel)));
  const scale = scaleOf(box);
  checkApart(chains, (COINCIDENT / 16) * scale);

  const around = surroundings(chains);
  const loops = chains.map((chain, i): Loop => {
    const depth = around[i].length;
    return {
      panels: isCounterclockwise(chain) === (depth % 2 === 0) ? chain : turnedRound(chain),
      periodic: curves[i].seamless && !chain.some(touchesCorner),
      depth,
      parent: around[i].find((j) => around[j].length === depth - 1) ?? -1,
    };
  });
  return { loops, box, scale };
}
