// Quadrature over a panel for a target on it or near it. The rule is graded toward the point nearest the target, so
// it serves any kernel that is singular only there, at a cost logarithmic in the distance.
import { memoize } from "@farfield/core/internal";
import { gaussLog, type Rule } from "@farfield/quadrature";
import { expandAbout, traceAt, type Arc } from "../curves/arc.js";
import type { Box } from "../curves/box-index.js";
import { gaussRule, ORDER } from "../curves/legendre.js";
import type { Panel } from "../curves/panel.js";

/** A node of a rule, as a target sees it. One object serves node after node. */
export class Source {
  /** The panel's parameter, and the rule's weight in it. */
  t = 0;
  dt = 0;
  /** The target minus γ(t). */
  rx = 0;
  ry = 0;
  /** γ′(t). The normal times the speed is (dy, −dx). */
  dx = 0;
  dy = 0;
}

export const speedOf = ({ dx, dy }: Source): number => Math.sqrt(dx * dx + dy * dy);

/** n·r times the speed, for the normal n at the source. */
export const heightOf = ({ rx, ry, dx, dy }: Source): number => rx * dy - ry * dx;

export type Visit = (source: Source) => void;

/**
 * The sum of the distances to a panel's ends, over its length, beyond which its own nodes are exact to rounding.
 * That is the Bernstein ellipse of ρ = 3.2, which leaves some room for a bent panel.
 */
const NEAR_ZONE = 1.75;

export function isNear({ start, finish, length }: Panel, x: number, y: number): boolean {
  const toStart = Math.sqrt((x - start[0]) ** 2 + (y - start[1]) ** 2);
  return toStart + Math.sqrt((x - finish[0]) ** 2 + (y - finish[1]) ** 2) < NEAR_ZONE * length;
}

export function nearZoneOf({ start, finish, length }: Panel): Box {
  const [x, y, reach] = [(start[0] + finish[0]) / 2, (start[1] + finish[1]) / 2, (NEAR_ZONE * length) / 2];
  return [x - reach, y - reach, x + reach, y + reach];
}

/** A point of a panel that is about the nearest to a target. */
export interface Foot {
  readonly t: number;
  readonly distance: number;
}

const traced = new Float64Array(4);

/** By Gauss-Newton steps inside a bracket, until they are small beside the distance. */
export function footOf(arc: Arc, x: number, y: number): Foot {
  let [low, t, high] = [-1, 0, 1];
  for (;;) {
    const [px, py, dx, dy] = traceAt(arc, t, traced);
    const distance = Math.sqrt((x - px) ** 2 + (y - py) ** 2);
    const speed = Math.sqrt(dx * dx + dy * dy);
    let next = t + ((x - px) * dx + (y - py) * dy) / speed ** 2;
    if (next === t) return { t, distance };
    if (next > t) low = t;
    else high = t;
    if (!(next > low && next < high)) next = (low + high) / 2;
    const step = Math.abs(next - t);
    if (step * speed <= distance / 32 || step < Number.EPSILON) return { t, distance };
    t = next;
  }
}

const unitRule = memoize(1, () => {
  const { nodes, weights } = gaussRule(ORDER);
  return { nodes: nodes.map((t) => (1 + t) / 2), weights: weights.map((w) => w / 2) };
});
const logRule = memoize(1, () => gaussLog(ORDER));

/** With a singularity at 0, a Gauss rule of 16 nodes on [a, 4a] errs by 3^−32. */
const GRADING = 4;
/** The innermost interval: no use is shorter, and around a node none longer is exact to rounding. */
const NARROWEST = 2 ** -48;
const WIDEST = 0.4;

/** A panel expanded about one of its points, with the target at (rx, ry) from there. */
interface View {
  readonly series: Arc;
  readonly t: number;
  readonly rx: number;
  readonly ry: number;
}

const source = new Source();

/** Visits the nodes of a rule on [0, 1], moved to the offsets from `inner` to `outer` of the view's parameter. */
function visitInterval(
  view: View,
  { nodes, weights }: Rule,
  inner: number,
  outer: number,
  visit: Visit,
): void {
  for (let j = 0; j < nodes.length; j++) {
    const tau = inner + (outer - inner) * nodes[j];
    traceAt(view.series, tau, traced);
    source.t = view.t + tau;
    source.dt = Math.abs(outer - inner) * weights[j];
    source.rx = view.rx - traced[0];
    source.ry = view.ry - traced[1];
    source.dx = traced[2];
    source.dy = traced[3];
    visit(source);
  }
}

/** Covers each side of the view's point with `first` out to `width`, and then with ever longer Gauss rules. */
function visitGraded(view: View, first: Rule, width: number, visit: Visit): void {
  const gauss = unitRule();
  for (const side of [-1, 1]) {
    const reach = 1 - side * view.t;
    for (let inner = 0, outer = width; inner < reach; inner = outer, outer *= GRADING) {
      visitInterval(view, inner === 0 ? first : gauss, side * inner, side * Math.min(outer, reach), visit);
    }
  }
}

/** Visits the nodes of a rule over the arc for the target (x, y), whose foot on it is known. */
export function visitNear(arc: Arc, x: number, y: number, { t, distance }: Foot, visit: Visit): void {
  const series = expandAbout(arc, t);
  const view = { series, t, rx: x - series[0], ry: y - series[1] };
  const [, , dx, dy, ddx = 0, ddy = 0] = series.fill(0, 0, 2);
  // How far the singularity is in the parameter. The second estimate holds where the speed vanishes.
  const gap = Math.min(distance / Math.hypot(dx, dy), Math.sqrt(distance / Math.hypot(ddx, ddy)));
  visitGraded(view, unitRule(), Math.max(1.25 * gap || 0, NARROWEST), visit);
}

/** The same for the target γ(t). The rule is exact for a logarithm there, and gives a pole's principal value. */
export function visitAround(arc: Arc, t: number, visit: Visit): void {
  const view = { series: expandAbout(arc, t).fill(0, 0, 2), t, rx: 0, ry: 0 };
  visitGraded(view, logRule(), Math.min(1 - Math.abs(t), WIDEST), visit);
}
