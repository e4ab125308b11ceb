import { IntList } from "@farfield/core/internal";
import type { WeightedGraph } from "./graph.js";
import { Heap } from "./heap.js";

// Where a cut puts a vertex. No edge joins LEFT to RIGHT.
export const LEFT = 0;
export const RIGHT = 1;
export const SEPARATOR = 2;
/** In the separator of an earlier cut, as every neighbour of the part being cut is. */
export const OUTSIDE = 3;

/** A cut whose lighter side has less than this share of the other's weight is no cut. */
const LEAST_BALANCE = 0.02;
const MOST_PASSES = 10;
/** The most moves that a pass makes with no gain. */
const MOST_PATIENCE = 300;
/** A pass also ends once the cut is this much dearer than its best, and a few vertices more. */
const STEEPEST_CLIMB = 1.25;

/**
 * What a cut costs, from the weights of its three sets: the separator's, times (total² / 4·left·right) to the
 * power `evenness`. With 1 that is the ratio cut. Greater powers insist on equal halves.
 */
export function cutCost(left: number, right: number, separator: number, evenness: number): number {
  if (Math.min(left, right) <= LEAST_BALANCE * Math.max(left, right)) return Infinity;
  const total = left + right + separator;
  const imbalance = (total * total) / (4 * left * right);
  return (separator + 0.5) * (evenness === 1 ? imbalance : imbalance ** evenness);
}

/** What refinement needs to know of a cut. */
export interface Tally {
  /** The weights of LEFT, RIGHT and SEPARATOR. */
  readonly totals: Int32Array;
  /** Every vertex of the separator. During a pass, also those that have left it. */
  readonly members: IntList;
}

/**
 * Improves vertex separators by the one-sided variant (Karypis and Kumar 1998) of the method of Fiduccia and
 * Mattheyses (1982). A pass moves separator vertices to one side, best first, and each move pulls the vertex's
 * neighbours on the other side into the separator. It goes on uphill for a while, and returns to its best state.
 */
export class SeparatorRefiner implements Tally {
  readonly totals = new Int32Array(3);
  readonly members = new IntList();
  readonly #evenness: number;
  readonly #heap: Heap;
  /** The vertices that changed their set since the best state, in order. */
  readonly #changes = new IntList();

  constructor(capacity: number, evenness: number) {
    this.#evenness = evenness;
    this.#heap = new Heap(capacity);
  }

  get cost(): number {
    return cutCost(this.totals[LEFT], this.totals[RIGHT], this.totals[SEPARATOR], this.#evenness);
  }

  /** The share of the separator's vertices that have a neighbour in it. */
  joinedShare({ starts, neighbours }: WeightedGraph, sides: Uint8Array): number {
    const { items, length } = this.members;
    let joined = 0;
    for (let i = 0; i < length; i++) {
      let k = starts[items[i]];
      while (k < starts[items[i] + 1] && sides[neighbours[k]] !== SEPARATOR) k++;
      if (k < starts[items[i] + 1]) joined++;
    }
    return joined / Math.max(1, length);
  }

  /** Takes up the cut of a part, and returns its cost. */
  load({ weights }: WeightedGraph, part: Int32Array, sides: Uint8Array): number {
    this.totals.fill(0);
    this.members.length = 0;
    this.#tally(weights, part, sides);
    return this.cost;
  }

  #tally(weights: Int32Array, part: Int32Array, sides: Uint8Array): void {
    const { totals } = this;
    for (let k = 0; k < part.length; k++) {
      const v = part[k];
      const side = sides[v];
      totals[side] += weights[v];
      if (side === SEPARATOR) this.members.push(v);
    }
  }

  /**
   * Improves the loaded cut in place until neither direction gains, and returns its cost. A pass gives up after
   * `effort` fruitless moves for each vertex of the separator.
   */
  refine(graph: WeightedGraph, sides: Uint8Array, effort = 2): number {
    let cost = this.cost;
    let side = this.totals[LEFT] < this.totals[RIGHT] ? LEFT : RIGHT;
    for (let pass = 0, idle = 0; idle < 2 && pass < MOST_PASSES; pass++, side ^= 1) {
      const patience = Math.min(effort * this.members.length, MOST_PATIENCE);
      this.#queueMembers(graph, sides, side);
      const improved = this.#advance(graph, sides, side, patience);
      this.#undoChanges(graph, sides, side);
      idle = improved < 0.999 * cost ? 0 : idle + 1;
      cost = improved;
    }
    return cost;
  }

  #queueMembers(graph: WeightedGraph, sides: Uint8Array, side: number): void {
    const { items, length } = this.members;
    this.#heap.clear();
    for (let k = 0; k < length; k++) this.#queue(graph, sides, side, items[k], 0);
  }

  /** The key is the growth of the separator if v moves. Its fraction breaks ties, in favour of recent changes. */
  #queue(
    { starts, neighbours, weights }: WeightedGraph,
    sides: Uint8Array,
    side: number,
    v: number,
    tie: number,
  ): void {
    let growth = -weights[v];
    for (let k = starts[v]; k < starts[v + 1]; k++) {
      if (sides[neighbours[k]] === (side ^ 1)) growth += weights[neighbours[k]];
    }
    this.#heap.offer(v, growth + tie);
  }

  #advance(graph: WeightedGraph, sides: Uint8Array, side: number, patience: number): number {
    const { starts, neighbours, weights } = graph;
    let best = this.cost;
    for (let sinceBest = 0, moves = 1; sinceBest < patience && this.#heap.length > 0; sinceBest++, moves++) {
      const v = this.#heap.pop();
      this.#put(sides, v, side, weights[v]);
      this.#changes.push(v);
      for (let k = starts[v]; k < starts[v + 1]; k++) {
        if (sides[neighbours[k]] === (side ^ 1))
          this.#pull(graph, sides, side, neighbours[k], 1 / (moves + 1) - 0.75);
      }
      const cost = this.cost;
      if (cost > STEEPEST_CLIMB * best + 3) break;
      if (cost >= best) continue;
      best = cost;
      sinceBest = this.#changes.length = 0;
    }
    return best;
  }

  #pull(graph: WeightedGraph, sides: Uint8Array, side: number, v: number, tie: number): void {
    const { starts, neighbours, weights } = graph;
    this.#put(sides, v, SEPARATOR, weights[v]);
    this.#changes.push(v);
    this.members.push(v);
    this.#queue(graph, sides, side, v, tie);
    for (let k = starts[v]; k < starts[v + 1]; k++) {
      const u = neighbours[k];
      if (sides[u] === SEPARATOR) this.#heap.offer(u, this.#heap.keyOf(u) - weights[v]);
    }
  }

  #undoChanges({ weights }: WeightedGraph, sides: Uint8Array, side: number): void {
    while (this.#changes.length > 0) {
      const v = this.#changes.items[--this.#changes.length];
      this.#put(sides, v, sides[v] === side ? SEPARATOR : side ^ 1, weights[v]);
    }
    const { items, length } = this.members;
    let kept = 0;
    for (let k = 0; k < length; k++) if (sides[items[k]] === SEPARATOR) items[kept++] = items[k];
    this.members.length = kept;
  }

  #put(sides: Uint8Array, v: number, side: number, weight: number): void {
    this.totals[sides[v]] -= weight;
    this.totals[side] += weight;
    sides[v] = side;
  }
}
