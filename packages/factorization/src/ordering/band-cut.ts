import { Arena } from "./arena.js";
import { FlowNetwork } from "./flow-network.js";
import type { WeightedGraph } from "./graph.js";
import { LEFT, OUTSIDE, RIGHT, SEPARATOR } from "./separator.js";

/** On each side the band weighs this many separators, but no more than a share of the side, to keep the balance. */
const WIDTH = 3;
const GREATEST_SHARE = 0.35;
const UNLIMITED = 2 ** 30;

/**
 * Replaces a separator by the lightest one in a band around it, which is a minimum cut (Ashcraft and Liu 1998).
 * That moves whole faces at once, where moves of single vertices are stuck.
 */
export class BandCut {
  readonly #graph: WeightedGraph;
  readonly #arena = new Arena();
  /** One more than each vertex's place in the band, or 0. */
  readonly #places: Int32Array;

  constructor(graph: WeightedGraph) {
    this.#graph = graph;
    this.#places = new Int32Array(graph.size);
  }

  /** `totals` are the weights of the cut's three sets. */
  improve(part: Int32Array, totals: Int32Array, sides: Uint8Array): void {
    this.#arena.reset();
    // Of equal cuts, the flow finds that nearest the sinks. So they go on the heavier side.
    const sinkSide = totals[LEFT] > totals[RIGHT] ? LEFT : RIGHT;
    const band = this.#growBand(part, totals, sides);
    const isSource = this.#arena.take(band.length).fill(0);
    const network = this.#buildNetwork(band, sides, sinkSide, isSource);
    network.saturate();
    for (let b = 0; b < band.length; b++) {
      this.#places[band[b]] = 0;
      if (!network.reachesSink(2 * b + 1)) sides[band[b]] = sinkSide ^ 1;
      else sides[band[b]] = isSource[b] || !network.reachesSink(2 * b) ? SEPARATOR : sinkSide;
    }
  }

  #growBand(part: Int32Array, totals: Int32Array, sides: Uint8Array): Int32Array {
    const { starts, neighbours, weights } = this.#graph;
    const band = this.#arena.take(part.length);
    const room = [LEFT, RIGHT].map((side) =>
      Math.floor(Math.min(WIDTH * totals[SEPARATOR], GREATEST_SHARE * totals[side])),
    );
    let count = 0;
    for (let k = 0; k < part.length; k++) {
      if (sides[part[k]] !== SEPARATOR) continue;
      band[count] = part[k];
      this.#places[part[k]] = ++count;
    }
    for (let b = 0; b < count; b++) {
      for (let k = starts[band[b]]; k < starts[band[b] + 1]; k++) {
        const u = neighbours[k];
        if (sides[u] >= SEPARATOR || this.#places[u] > 0 || room[sides[u]] < weights[u]) continue;
        room[sides[u]] -= weights[u];
        band[count] = u;
        this.#places[u] = ++count;
      }
    }
    return band.subarray(0, count);
  }

  /** Vertex b of the band is an arc, as wide as its weight, from node 2b to node 2b + 1. Edges have no limit. */
  #buildNetwork(band: Int32Array, sides: Uint8Array, sinkSide: number, isSource: Int32Array): FlowNetwork {
    const { starts, neighbours, weights } = this.#graph;
    const network = new FlowNetwork(this.#nodeDegrees(band), this.#arena);
    for (let b = 0; b < band.length; b++) {
      const v = band[b];
      let isSink = false;
      network.addArc(2 * b, 2 * b + 1, weights[v]);
      for (let k = starts[v]; k < starts[v + 1]; k++) {
        const u = neighbours[k];
        if (this.#places[u] > 0) network.addArc(2 * b + 1, 2 * this.#places[u] - 2, UNLIMITED);
        else if (sides[u] === sinkSide) isSink = true;
        else if (sides[u] !== OUTSIDE) isSource[b] = 1;
      }
      if (isSink) network.addSink(2 * b + 1);
      if (isSource[b]) network.excess[2 * b] = weights[v];
    }
    return network;
  }

  #nodeDegrees(band: Int32Array): Int32Array {
    const { starts, neighbours } = this.#graph;
    const degrees = this.#arena.take(2 * band.length + 1);
    for (let b = 0; b < band.length; b++) {
      let degree = 1;
      for (let k = starts[band[b]]; k < starts[band[b] + 1]; k++)
        if (this.#places[neighbours[k]] > 0) degree++;
      degrees[2 * b] = degrees[2 * b + 1] = degree;
    }
    return degrees;
  }
}
