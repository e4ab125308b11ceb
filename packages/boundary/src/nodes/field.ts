// An integral over the curves at targets anywhere: a fast sum over all nodes, in which the terms of the panels near
// a target are replaced by a graded rule.
import type { Job, Numbers } from "@farfield/core";
import type { Steps } from "@farfield/core/internal";
import { rowsAt } from "@farfield/core/internal";
import { toCoordinates } from "@farfield/tree/internal";
import { velocityAt, type Point } from "../curves/arc.js";
import { BoxIndex } from "../curves/box-index.js";
import { COINCIDENT } from "../curves/curve.js";
import { lagrangeBasis, mapPanels, ORDER, resampling } from "../curves/legendre.js";
import { samplePanels, type Samples } from "../curves/panel.js";
import type { Discretization } from "./discretization.js";
import { footOf, isNear, nearZoneOf, Source, visitNear } from "./near-rule.js";

/** The point of the curves that is about the nearest to a target. */
export interface Nearest {
  readonly density: Float64Array;
  readonly velocity: Point;
  /** The target is on the curve, to rounding. */
  readonly touches: boolean;
}

/**
 * A kernel with a pole magnifies the rounding of the nodes by the inverse of the distance. So a field also integrates
 * the density 1, whose integral is a whole number, and takes away that sum's error times the nearest density.
 */
export interface Field {
  /** At the nodes of the panels. */
  readonly density: Float64Array;
  /** The numbers in a density, in the sums at a target, and in its result. */
  readonly widths: { readonly density: number; readonly sums: number; readonly result: number };
  /** The plain sums at all targets, row by row. */
  sum(samples: Samples, density: Float64Array, targets: Float64Array): Steps<Float64Array>;
  /** Adds one node's term to the sums at a target. */
  add(sums: Float64Array, source: Source, density: Float64Array): void;
  finish(result: Float64Array, sums: Float64Array, nearest: Nearest): void;
}

/**
 * A term that is taken back out of the fast sum must not be large, or its rounding would stay. So a target within
 * this much of a node's weight from that node is served by a Gauss rule of another order.
 */
const CLEARANCE = 1 / 32;
const ORDERS = [ORDER, ORDER + 1, ORDER + 3, ORDER + 6];

/** A field with its density at the nodes of one Gauss rule. */
class SampledField {
  readonly samples: Samples;
  readonly density: Float64Array;
  readonly #source = new Source();
  readonly #values: Float64Array;
  readonly #basis = new Float64Array(ORDER);
  readonly #lagrange = lagrangeBasis();

  constructor(
    private readonly nodes: Discretization,
    private readonly zones: BoxIndex,
    private readonly field: Field,
    private readonly order: number,
  ) {
    this.samples = samplePanels(nodes.panels, order);
    this.density =
      order === ORDER ? field.density : mapPanels(resampling(order), field.density, field.widths.density);
    this.#values = new Float64Array(field.widths.density);
  }

  isClear(x: number, y: number): boolean {
    const { points, velocities, steps } = this.samples;
    return this.#nearPanels(x, y).every((panel) => {
      for (let j = this.order * panel; j < this.order * (panel + 1); j++) {
        const least = (CLEARANCE * steps[j]) ** 2 * (velocities[2 * j] ** 2 + velocities[2 * j + 1] ** 2);
        if ((x - points[2 * j]) ** 2 + (y - points[2 * j + 1]) ** 2 < least) return false;
      }
      return true;
    });
  }

  /** Mends the plain sums at one target, and writes its result. */
  complete(result: Float64Array, sums: Float64Array, x: number, y: number): void {
    const { nodes, field } = this;
    let nearest = { panel: -1, t: 0, distance: Infinity };
    for (const panel of this.#nearPanels(x, y)) {
      const { arc } = nodes.panels[panel];
      const foot = footOf(arc, x, y);
      if (foot.distance < nearest.distance) nearest = { panel, ...foot };
      this.#subtractPlainTerms(sums, panel, x, y);
      visitNear(arc, x, y, foot, (source) => field.add(sums, source, this.#densityAt(panel, source.t)));
    }
    const panel = nearest.panel >= 0 ? nearest.panel : this.zones.near(x, y);
    field.finish(result, sums, {
      density: this.#densityAt(panel, nearest.t),
      velocity: velocityAt(nodes.panels[panel].arc, nearest.t),
      touches: nearest.distance <= COINCIDENT * nodes.outline.scale,
    });
  }

  #nearPanels(x: number, y: number): number[] {
    return this.zones.meeting([x, y, x, y]).filter((panel) => isNear(this.nodes.panels[panel], x, y));
  }

  #densityAt(panel: number, t: number): Float64Array {
    const { density } = this.field;
    const values = this.#values;
    const basis = this.#lagrange(t, this.#basis);
    for (let part = 0, width = values.length; part < width; part++) {
      let total = 0;
      for (let j = 0; j < ORDER; j++) total += basis[j] * density[width * (ORDER * panel + j) + part];
      values[part] = total;
    }
    return values;
  }

  #subtractPlainTerms(sums: Float64Array, panel: number, x: number, y: number): void {
    const { points, velocities, steps } = this.samples;
    const [source, values] = [this.#source, this.#values];
    for (let j = this.order * panel; j < this.order * (panel + 1); j++) {
      source.rx = x - points[2 * j];
      source.ry = y - points[2 * j + 1];
      if (source.rx === 0 && source.ry === 0) continue;
      source.dx = velocities[2 * j];
      source.dy = velocities[2 * j + 1];
      source.dt = -steps[j];
      for (let part = 0; part < values.length; part++) values[part] = this.density[values.length * j + part];
      this.field.add(sums, source, values);
    }
  }
}

export function checkTargets(given: Numbers): Float64Array {
  return toCoordinates("targets", given, 2);
}

export function* evaluateField(
  nodes: Discretization,
  field: Field,
  targets: Float64Array,
): Steps<Float64Array> {
  const { sums: sumWidth, result: width } = field.widths;
  const results = new Float64Array((width * targets.length) / 2);
  const zones = new BoxIndex(nodes.panels.map(nearZoneOf));
  let waiting = Array.from({ length: targets.length / 2 }, (_, i) => i);
  for (const order of ORDERS) {
    if (waiting.length === 0) break;
    const sampled = new SampledField(nodes, zones, field, order);
    const isServed = waiting.map(
      (i) => order === ORDERS.at(-1) || sampled.isClear(targets[2 * i], targets[2 * i + 1]),
    );
    const served = waiting.filter((_, k) => isServed[k]);
    waiting = waiting.filter((_, k) => !isServed[k]);
    if (served.length === 0) continue;

    const points = rowsAt(targets, 2, served);
    const sums = yield* field.sum(sampled.samples, sampled.density, points);
    served.forEach((i, k) => {
      const result = results.subarray(width * i, width * (i + 1));
      sampled.complete(
        result,
        sums.subarray(sumWidth * k, sumWidth * (k + 1)),
        points[2 * k],
        points[2 * k + 1],
      );
    });
  }
  return results;
}

export function fieldJob(nodes: Discretization, field: Field, targets: Float64Array): Job<Float64Array> {
  return { name: "evaluateOnPlane", steps: () => evaluateField(nodes, field, targets) };
}
