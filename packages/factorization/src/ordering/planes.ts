import { select } from "@farfield/core/internal";
import type { Cutter } from "./dissection.js";
import type { WeightedGraph } from "./graph.js";
import { LEFT, RIGHT, SEPARATOR, SeparatorRefiner } from "./separator.js";

/** A point for each vertex, row by row, in 1 to 3 dimensions. */
export interface Coordinates {
  readonly dimension: number;
  readonly points: Float64Array;
}

/** An axis keeps its turn unless another's cut costs less than this share, so that neighbouring cuts line up. */
const OUT_OF_TURN = 0.8;
/** Once every axis has kept its turn, parts up to this size are cut with no look at the other axes. */
const TRUSTING_SIZE = 16_384;

/** Cuts at the median of one coordinate. The separator is the vertices from there on that touch earlier ones. */
export class Planes {
  readonly dimension: number;
  readonly #graph: WeightedGraph;
  readonly #points: Float64Array;
  readonly #keys: Float64Array;

  constructor(graph: WeightedGraph, { dimension, points }: Coordinates) {
    this.dimension = dimension;
    this.#graph = graph;
    this.#points = points;
    this.#keys = new Float64Array(graph.size);
  }

  cut(part: Int32Array, axis: number, sides: Uint8Array): void {
    const median = select(this.#gather(part, axis), part.length >> 1);
    this.#divide(part, axis, median, sides);
    separate(this.#graph, part, sides);
  }

  #gather(part: Int32Array, axis: number): Float64Array {
    const keys = this.#keys.subarray(0, part.length);
    for (let k = 0; k < part.length; k++) keys[k] = this.#points[this.dimension * part[k] + axis];
    return keys;
  }

  #divide(part: Int32Array, axis: number, median: number, sides: Uint8Array): void {
    for (let k = 0; k < part.length; k++) {
      sides[part[k]] = this.#points[this.dimension * part[k] + axis] < median ? LEFT : RIGHT;
    }
  }
}

/**
 * Unrefined planes, across the axes in turn: on a grid of 2^k - 1 points a side, the middle planes. A part that
 * no plane cuts, as when its points coincide, goes to the `fallback`.
 */
export function planeCutter(
  graph: WeightedGraph,
  coordinates: Coordinates,
  evenness: number,
  fallback: Cutter,
): Cutter {
  const planes = new Planes(graph, coordinates);
  const refiner = new SeparatorRefiner(0, evenness);
  const startingWith =
    (inTurn: number, streak: number): Cutter =>
    (part, sides) => {
      if (streak >= planes.dimension && part.length <= TRUSTING_SIZE) {
        planes.cut(part, inTurn, sides);
        if (isEven(part, sides)) return startingWith((inTurn + 1) % planes.dimension, streak);
      }
      let best = { axis: inTurn, cost: Infinity };
      // The axis in turn goes last, so that its cut is usually the one in place.
      for (let step = 1; step <= planes.dimension; step++) {
        const axis = (inTurn + step) % planes.dimension;
        planes.cut(part, axis, sides);
        const cost = refiner.load(graph, part, sides) * (axis === inTurn ? OUT_OF_TURN : 1);
        if (cost < best.cost) best = { axis, cost };
      }
      if (best.cost === Infinity) return fallback(part, sides);
      if (best.axis !== inTurn) planes.cut(part, best.axis, sides);
      return startingWith((best.axis + 1) % planes.dimension, best.axis === inTurn ? streak + 1 : 0);
    };
  return startingWith(0, 0);
}

/** Whether each half has an eighth of the part or more. */
function isEven(part: Int32Array, sides: Uint8Array): boolean {
  let [left, right] = [0, 0];
  for (let k = 0; k < part.length; k++) {
    if (sides[part[k]] === LEFT) left++;
    else if (sides[part[k]] === RIGHT) right++;
  }
  return 8 * Math.min(left, right) >= part.length;
}

function separate({ starts, neighbours }: WeightedGraph, part: Int32Array, sides: Uint8Array): void {
  for (let i = 0; i < part.length; i++) {
    const v = part[i];
    if (sides[v] === LEFT) continue;
    for (let k = starts[v]; k < starts[v + 1]; k++) {
      if (sides[neighbours[k]] === LEFT) sides[v] = SEPARATOR;
    }
  }
}
