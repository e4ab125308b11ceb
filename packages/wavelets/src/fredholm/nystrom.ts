/**
 * A Nyström quadrature for ∫ K(x, t) f(t) dt: Gauss-Legendre panels, one for each leaf of the basis. On a panel near a
 * singularity of K(x, ·), the weights are the integrals of K against the Lagrange polynomials of the panel's nodes.
 * Either way the error is that of interpolating f on the panels.
 */
import { invalidArgument } from "@farfield/core/internal";
import { gaussLegendre } from "@farfield/quadrature";
import type { Interval } from "@farfield/quadrature/internal";
import { splitIntoLeaves } from "../alpert/cells.js";
import { integrateThrough, singularRule } from "./singular-rule.js";

export interface Panels {
  /** Ascending. */
  readonly points: Float64Array;
  readonly weights: Float64Array;
  readonly interval: Interval;
  readonly panelOfPoint: readonly Panel[];
}

interface Panel {
  readonly low: number;
  readonly high: number;
  /** The index of its first point. */
  readonly start: number;
  readonly rule: PanelRule;
}

/** A rule on [-1, 1]. The Lagrange polynomial of node j is `leading[j]` times Π (y - yᵢ) over the other nodes. */
interface PanelRule {
  readonly nodes: Float64Array;
  readonly weights: Float64Array;
  readonly leading: Float64Array;
}

export interface SingularKernel {
  readonly kernel: (x: number, t: number) => number;
  /** Ascending. */
  readonly singularities: (x: number) => Float64Array;
}

/** Beyond this many panel lengths from a singularity, m Gauss nodes have an error of 3.7⁻²ᵐ. */
const NEAR = 0.5;
/** A singularity up to this many lengths outside a panel is too close for tanh-sinh, unless the path goes through it. */
const TOUCHING = 0.002;

function panelRule(count: number): PanelRule {
  const { nodes, weights } = gaussLegendre(count);
  const leading = nodes.map(
    (y) => 1 / nodes.reduce((all, other) => (other === y ? all : all * (y - other)), 1),
  );
  return { nodes, weights, leading };
}

/** `size` points in panels of k to 2k, whose lengths are in proportion to those counts. */
export function gaussPanels(interval: Interval, size: number, k: number): Panels {
  const [a, b] = interval;
  const edge = (index: number): number => (index === size ? b : a + (b - a) * (index / size));
  const starts = splitIntoLeaves(size, k);
  const [points, weights] = [new Float64Array(size), new Float64Array(size)];
  const rules: PanelRule[] = [];
  const panelOfPoint: Panel[] = [];
  for (let i = 0; i + 1 < starts.length; i++) {
    const [start, count] = [starts[i], starts[i + 1] - starts[i]];
    const rule = (rules[count] ??= panelRule(count));
    const panel = { low: edge(start), high: edge(start + count), start, rule };
    const halfLength = (panel.high - panel.low) / 2;
    for (let j = 0; j < count; j++) {
      points[start + j] = panel.low + halfLength * (1 + rule.nodes[j]);
      weights[start + j] = halfLength * rule.weights[j];
      panelOfPoint.push(panel);
    }
  }
  if (points.some((x, i) => i > 0 && x <= points[i - 1])) {
    throw invalidArgument("size", size, `few enough points to be distinct doubles in [${a}, ${b}]`);
  }
  return { points, weights, interval, panelOfPoint };
}

/** Adds `term` times Π (y - yᵢ) over i ≠ j to each `sums[j]`, with no division by a difference that may vanish. */
function addNodeProducts(
  sums: Float64Array,
  room: Float64Array,
  nodes: Float64Array,
  y: number,
  term: number,
): void {
  for (let j = 0, before = term; j < nodes.length; j++) {
    room[j] = before;
    before *= y - nodes[j];
  }
  for (let j = nodes.length - 1, after = 1; j >= 0; j--) {
    sums[j] += room[j] * after;
    after *= y - nodes[j];
  }
}

function isWithin(lengths: number, { low, high }: Panel, t: number): boolean {
  return t >= low - lengths * (high - low) && t <= high + lengths * (high - low);
}

/**
 * For any x, the function j ↦ wⱼ(x) such that ∫ K(x, t) f(t) dt ≈ Σ wⱼ(x) f(xⱼ). It is fastest when the j of a panel
 * come together. `tolerance` is the error allowed in the weights of a row.
 */
export function nystromWeights(
  { points, weights, interval: [a, b], panelOfPoint }: Panels,
  { kernel, singularities }: SingularKernel,
  tolerance: number,
): (x: number) => (j: number) => number {
  const [first, last] = [panelOfPoint[0], panelOfPoint[points.length - 1]];
  const leastGap = 8 * Number.EPSILON * Math.max(Math.abs(a), Math.abs(b));
  const mostGap = Math.max(leastGap, Math.min((first.high - first.low) / 1e5, tolerance * (b - a)));
  // No panel has more nodes than the last.
  const mostNodes = last.rule.nodes.length;
  const rule = singularRule(mostNodes, tolerance, [leastGap, mostGap]);
  const [sums, room] = [new Float64Array(mostNodes), new Float64Array(mostNodes)];

  function integrate(x: number, places: Float64Array, panel: Panel): number[] {
    const { low, high, rule: own } = panel;
    const stops = [low, ...Array.from(places).filter((t) => isWithin(TOUCHING, panel, t)), high];
    const scale = 2 / (high - low);
    const add = (t: number, term: number): void =>
      addNodeProducts(sums, room, own.nodes, (t - low) * scale - 1, term);
    sums.fill(0);
    integrateThrough(rule, (t) => kernel(x, t), stops, add);
    return Array.from(own.leading, (leading, j) => leading * sums[j]);
  }

  return (x) => {
    const places = singularities(x);
    let current: Panel | undefined;
    let corrected: number[] | undefined;
    return (j) => {
      const panel = panelOfPoint[j];
      if (panel !== current) {
        current = panel;
        corrected = isNear(panel, places) ? integrate(x, places, panel) : undefined;
      }
      return corrected ? corrected[j - panel.start] : weights[j] * kernel(x, points[j]);
    };
  };
}

function isNear(panel: Panel, places: Float64Array): boolean {
  for (let i = 0; i < places.length; i++) if (isWithin(NEAR, panel, places[i])) return true;
  return false;
}
