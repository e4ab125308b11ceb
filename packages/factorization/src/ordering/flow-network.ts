import { countsToStarts } from "@farfield/core/internal";
import type { Arena } from "./arena.js";

/** A network whose nodes hold some excess, which is to flow to the sinks. */
export class FlowNetwork {
  readonly excess: Int32Array;
  /** A lower bound on each node's distance to a sink along unsaturated arcs: the node count if there is no path. */
  readonly #heights: Int32Array;
  readonly #sinks: number[] = [];
  readonly #starts: Int32Array;
  /** While building, where each node's next arc goes. Later, its first arc that may still lead downhill. */
  readonly #cursors: Int32Array;
  readonly #heads: Int32Array;
  readonly #reverses: Int32Array;
  readonly #residuals: Int32Array;
  /** A ring of the nodes that have excess. */
  readonly #queue: Int32Array;
  #queueEnd = 0;

  /** `degrees` counts each node's arcs, in and out, and has one spare entry. It is overwritten. */
  constructor(degrees: Int32Array, arena: Arena) {
    const size = degrees.length - 1;
    this.#starts = countsToStarts(degrees);
    this.#cursors = this.#starts.slice(0, size);
    this.excess = arena.take(size).fill(0);
    this.#heights = arena.take(size);
    this.#queue = arena.take(size + 1);
    this.#heads = arena.take(this.#starts[size]);
    this.#reverses = arena.take(this.#starts[size]);
    this.#residuals = arena.take(this.#starts[size]);
  }

  addArc(from: number, to: number, capacity: number): void {
    const arc = this.#cursors[from]++;
    const reverse = this.#cursors[to]++;
    this.#heads[arc] = to;
    this.#heads[reverse] = from;
    this.#reverses[arc] = reverse;
    this.#reverses[reverse] = arc;
    this.#residuals[arc] = capacity;
    this.#residuals[reverse] = 0;
  }

  addSink(node: number): void {
    this.#sinks.push(node);
  }

  /** After `saturate`, these nodes are one side of a minimum cut. */
  reachesSink(node: number): boolean {
    return this.#heights[node] < this.#heights.length;
  }

  /** Sends as much as it can to the sinks, by pushing and relabelling (Goldberg and Tarjan 1988). */
  saturate(): void {
    for (this.#measureHeights(); this.#queueActive() > 0; this.#measureHeights()) {
      // Heights raised one node at a time soon go stale, and excess then wanders.
      let budget = this.#heights.length / 2;
      for (let next = 0; next !== this.#queueEnd && budget > 0; next = (next + 1) % this.#queue.length) {
        budget -= this.#discharge(this.#queue[next]);
      }
    }
  }

  #measureHeights(): void {
    const heights = this.#heights.fill(this.#heights.length);
    const queue = this.#queue;
    let count = 0;
    for (const sink of this.#sinks) heights[(queue[count++] = sink)] = 0;
    for (let next = 0; next < count; next++) {
      const node = queue[next];
      this.#cursors[node] = this.#starts[node];
      for (let arc = this.#starts[node], end = this.#starts[node + 1]; arc < end; arc++) {
        const other = this.#heads[arc];
        if (heights[other] < heights.length || this.#residuals[this.#reverses[arc]] === 0) continue;
        heights[other] = heights[node] + 1;
        queue[count++] = other;
      }
    }
  }

  #queueActive(): number {
    this.#queueEnd = 0;
    for (let node = 0; node < this.excess.length; node++) {
      if (this.excess[node] > 0 && this.#heights[node] > 0 && this.reachesSink(node))
        this.#queue[this.#queueEnd++] = node;
    }
    return this.#queueEnd;
  }

  /** Pushes a node's excess downhill, and returns how often it had to raise the node. */
  #discharge(node: number): number {
    const heights = this.#heights;
    const end = this.#starts[node + 1];
    let raises = 0;
    for (; this.reachesSink(node); raises++) {
      for (let arc = this.#cursors[node]; arc < end; arc++) {
        if (this.#residuals[arc] === 0 || heights[this.#heads[arc]] >= heights[node]) continue;
        this.#push(node, arc);
        this.#cursors[node] = arc;
        if (this.excess[node] === 0) return raises;
      }
      let lowest = heights.length - 1;
      for (let arc = (this.#cursors[node] = this.#starts[node]); arc < end; arc++) {
        if (this.#residuals[arc] > 0) lowest = Math.min(lowest, heights[this.#heads[arc]]);
      }
      heights[node] = lowest + 1;
    }
    return raises;
  }

  #push(node: number, arc: number): void {
    const head = this.#heads[arc];
    const amount = Math.min(this.excess[node], this.#residuals[arc]);
    if (this.excess[head] === 0 && this.#heights[head] > 0) {
      this.#queue[this.#queueEnd] = head;
      this.#queueEnd = (this.#queueEnd + 1) % this.#queue.length;
    }
    this.#residuals[arc] -= amount;
    this.#residuals[this.#reverses[arc]] += amount;
    this.excess[node] -= amount;
    this.excess[head] += amount;
  }
}
