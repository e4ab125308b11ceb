// Laplace's boundary problems as equations of the second kind. With s = 1 outside the curves and −1 inside:
//
//   Dirichlet   u = D σ + S η σ      (s/2 + D + S η) σ = f
//   Neumann     u = s (D u − S g)    (−s/2 + D) u = S g
//
// Both have a bounded unknown, even at a corner. D alone cannot carry a flux out of a hole, so η is s / radius on
// the curves that the domain surrounds, and 0 on the others.
import { FarfieldError } from "@farfield/core";
import type { Steps } from "@farfield/core/internal";
import { addScaled, dot, sumOf } from "@farfield/linalg/internal";
import { spreadOverCurves, type Discretization } from "../nodes/discretization.js";
import { scaleRows } from "../rows.js";
import { planLayers, type Densities, type Layers } from "./layers.js";

export type Condition = "dirichlet" | "neumann";

export interface Setting {
  readonly side: "interior" | "exterior";
  readonly condition: Condition;
  readonly partitions?: number;
}

/** Terms of rank one: entry (i, j) gains left[i] right[j] if both nodes are in the same group, other than −1. */
export interface Completion {
  readonly groups: Float64Array;
  readonly left: Float64Array;
  readonly right: Float64Array;
}

/** The matrix jump + D + S η + completion. */
export interface Operator {
  readonly nodes: Discretization;
  readonly layers: Layers;
  readonly jump: number;
  /** η, unless it is 0 everywhere. */
  readonly coupling?: Float64Array;
  readonly completion?: Completion;
}

/** u = S single + D double + constant. */
export interface Representation extends Densities {
  readonly constant: number;
}

export interface Equation extends Operator {
  /** The right-hand side, unless it is the data. The solution will cancel the mean of `offsets` in each region. */
  rightSide?(data: Float64Array, offsets?: Float64Array): Steps<Float64Array>;
  represent(unknowns: Float64Array, data: Float64Array): Representation;
}

/** For each node, the sum over its group. */
function groupSums(groups: Float64Array, terms: Float64Array): Float64Array {
  const sums: number[] = [];
  groups.forEach((group, j) => (sums[group + 1] = (sums[group + 1] ?? 0) + terms[j]));
  return groups.map((group) => (group < 0 ? 0 : sums[group + 1]));
}

function completionTimes({ groups, left, right }: Completion, x: Float64Array): Float64Array {
  return scaleRows(groupSums(groups, scaleRows(x, right)), left);
}

export function* multiply(
  { layers, jump, coupling, completion }: Operator,
  x: Float64Array,
): Steps<Float64Array> {
  const product = yield* layers.apply({ single: coupling && scaleRows(x, coupling), double: x });
  addScaled(product, jump, x);
  if (completion) addScaled(product, 1, completionTimes(completion, x));
  return product;
}

const signOf = (side: Setting["side"]): number => (side === "exterior" ? 1 : -1);

/** Whether the domain surrounds a curve, and is not enclosed by it. */
function isSurrounded({ outline }: Discretization, side: Setting["side"], curve: number): boolean {
  return (outline.loops[curve].depth % 2 === 0) === (side === "exterior");
}

/** For each node, the curve that encloses its region of the domain, or −1 if that region is unbounded. */
function regionsOf(nodes: Discretization, side: Setting["side"]): Float64Array {
  const { loops } = nodes.outline;
  return spreadOverCurves(nodes, (curve) => (isSurrounded(nodes, side, curve) ? loops[curve].parent : curve));
}

/** Outside, a bounded solution has no net charge. So the mean m of σ leaves the single layer, and is u at infinity. */
function* dirichletEquation(nodes: Discretization, { side, partitions }: Setting): Steps<Equation> {
  const { weights, starts, outline } = nodes;
  const singleOn = (curve: number): boolean => isSurrounded(nodes, side, curve);
  const layers = yield* planLayers(nodes, { partitions, singleOn });
  const radiusOf = (curve: number): number =>
    sumOf(weights.subarray(starts[curve], starts[curve + 1])) / (2 * Math.PI);
  const coupling = outline.loops.some((_, curve) => singleOn(curve))
    ? spreadOverCurves(nodes, (curve) => (singleOn(curve) ? signOf(side) / radiusOf(curve) : 0))
    : undefined;

  let completion: Completion | undefined;
  if (coupling && side === "exterior") {
    const total = dot(coupling, weights);
    const left = (yield* layers.apply({ single: coupling })).map((potential) => 1 - potential);
    completion = { groups: left.map(() => 0), left, right: weights.map((w, j) => (w * coupling[j]) / total) };
  }
  return {
    nodes,
    layers,
    jump: signOf(side) / 2,
    coupling,
    completion,
    represent(density) {
      const constant = completion ? dot(completion.right, density) : 0;
      return { double: density, single: coupling?.map((eta, j) => eta * (density[j] - constant)), constant };
    },
  };
}

/** In a bounded region u is known only up to a constant. The completion gives it mean 0 on that region's boundary. */
function* neumannEquation(nodes: Discretization, { side, partitions }: Setting): Steps<Equation> {
  const { weights } = nodes;
  const sign = signOf(side);
  const layers = yield* planLayers(nodes, { partitions });
  const groups = regionsOf(nodes, side);
  const right = groupSums(groups, weights).map((length, j) => (length > 0 ? weights[j] / length : 0));
  const completion = { groups, left: weights.map(() => -sign), right };
  return {
    nodes,
    layers,
    jump: -sign / 2,
    completion,
    *rightSide(data, offsets) {
      const potential = yield* layers.apply({ single: data });
      if (offsets) addScaled(potential, -1, completionTimes(completion, offsets));
      return potential;
    },
    represent: (values, data) => ({
      single: data.map((slope) => -sign * slope),
      double: values.map((value) => sign * value),
      constant: 0,
    }),
  };
}

export function equationOn(nodes: Discretization, setting: Setting): Steps<Equation> {
  return (setting.condition === "dirichlet" ? dirichletEquation : neumannEquation)(nodes, setting);
}

/** A flux of this many `eps` of the whole may be the quadrature's. */
const FLUX_SLACK = 10;

/** Refuses Neumann data that pour something into a bounded region. `sourceSlopes` carry off a source's output. */
export function checkFlux(
  nodes: Discretization,
  side: Setting["side"],
  slopes: Float64Array,
  sourceSlopes?: Float64Array,
): void {
  const groups = regionsOf(nodes, side);
  const integralOf = (values: Float64Array): Float64Array =>
    groupSums(groups, scaleRows(values, nodes.weights));
  const owed = sourceSlopes ?? slopes.map(() => 0);
  const [found, expected] = [integralOf(slopes), integralOf(owed)];
  const sizes = integralOf(slopes.map((slope, j) => Math.abs(slope) + Math.abs(owed[j])));
  const bad = found.findIndex((flux, j) => Math.abs(flux - expected[j]) > FLUX_SLACK * nodes.eps * sizes[j]);
  if (bad < 0) return;
  const [flux, wanted] = [found[bad], expected[bad]].map((value) => Number(value.toPrecision(6)));
  const region = nodes.outline.loops.length === 1 ? "the region" : `the region within curves[${groups[bad]}]`;
  const reason = sourceSlopes ? "which is minus the integral of source" : "or there is no solution";
  const message = `neumann has a flux of ${flux} out of ${region}; expected ${wanted}, ${reason}`;
  throw new FarfieldError("INVALID_ARGUMENT", message);
}
