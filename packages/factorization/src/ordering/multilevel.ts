import { fillWithIndices, seededRandom } from "@farfield/core/internal";
import { Arena } from "./arena.js";
import { searchBreadthFirst } from "./breadth-first.js";
import { contract, matchHeavyEdges, type CoarseGraph } from "./coarsening.js";
import { weightOf } from "./dissection.js";
import type { WeightedGraph } from "./graph.js";
import { LEFT, OUTSIDE, RIGHT, SEPARATOR, SeparatorRefiner } from "./separator.js";

const COARSEST_SIZE = 60;
/** How many cuts of the coarsest graph are tried. */
const FIRST_CUTS = 4;
/** Coarsening has stalled, as it does around hubs, if it keeps more than this share of the vertices. */
const STALLED = 0.9;

/**
 * Multilevel bisection (Karypis and Kumar 1998): contract the graph again and again, cut the smallest, and
 * refine the separator on each finer graph in turn.
 */
export class Multilevel {
  readonly #graph: WeightedGraph;
  readonly #refiner: SeparatorRefiner;
  readonly #random = seededRandom(1);
  readonly #arena = new Arena();
  readonly #indices: Int32Array;
  readonly #localOf: Int32Array;

  constructor(graph: WeightedGraph, evenness: number) {
    this.#graph = graph;
    this.#refiner = new SeparatorRefiner(graph.size, evenness);
    this.#indices = fillWithIndices(new Int32Array(graph.size));
    this.#localOf = new Int32Array(graph.size);
  }

  /** Cuts a part. */
  cut(part: Int32Array, sides: Uint8Array): void {
    this.#arena.reset();
    const local = this.#bisect(this.#extract(part, sides), weightOf(this.#graph, part));
    for (let k = 0; k < part.length; k++) sides[part[k]] = local[k];
  }

  #extract(part: Int32Array, sides: Uint8Array): CoarseGraph {
    const whole = this.#graph;
    const size = part.length;
    let edgeCount = 0;
    for (let v = 0; v < size; v++) {
      this.#localOf[part[v]] = v;
      edgeCount += whole.starts[part[v] + 1] - whole.starts[part[v]];
    }
    const starts = this.#arena.take(size + 1);
    const weights = this.#arena.take(size);
    const neighbours = this.#arena.take(edgeCount);
    let end = (starts[0] = 0);
    for (let v = 0; v < size; v++) {
      for (let k = whole.starts[part[v]]; k < whole.starts[part[v] + 1]; k++) {
        if (sides[whole.neighbours[k]] !== OUTSIDE) neighbours[end++] = this.#localOf[whole.neighbours[k]];
      }
      starts[v + 1] = end;
      weights[v] = whole.weights[part[v]];
    }
    return { size, starts, neighbours, weights, edgeWeights: this.#arena.take(end).fill(1) };
  }

  #bisect(graph: CoarseGraph, weight: number): Uint8Array {
    if (graph.size <= COARSEST_SIZE) return this.#firstCut(graph, weight);
    const mates = matchHeavyEdges(graph, (2 * weight) / COARSEST_SIZE, this.#random, this.#arena);
    const { coarse, coarseOf } = contract(graph, mates, this.#arena);
    if (coarse.size > STALLED * graph.size) return this.#firstCut(graph, weight);
    const coarseSides = this.#bisect(coarse, weight);
    const sides = this.#takeSides(graph.size);
    project(coarseSides, coarseOf, sides);
    return this.#refine(graph, sides);
  }

  #firstCut(graph: CoarseGraph, weight: number): Uint8Array {
    let best = this.#grow(graph, weight);
    for (let k = 1, least = this.#refiner.cost; k < FIRST_CUTS; k++) {
      const sides = this.#grow(graph, weight);
      if (this.#refiner.cost >= least) continue;
      best = sides;
      least = this.#refiner.cost;
    }
    return best;
  }

  /** Grows LEFT breadth first from a random vertex until, with its rim, it has half of the weight. */
  #grow(graph: CoarseGraph, weight: number): Uint8Array {
    const { size, starts, neighbours, weights } = graph;
    const queue = this.#arena.take(size);
    const reached = searchBreadthFirst(
      graph,
      Math.floor(this.#random() * size),
      this.#arena.take(size).fill(-1),
      queue,
    );
    const sides = this.#takeSides(size).fill(RIGHT);
    for (let head = 0, left = 0, right = weight - weights[queue[0]]; head < reached && left < right; head++) {
      const v = queue[head];
      sides[v] = LEFT;
      left += weights[v];
      for (let k = starts[v]; k < starts[v + 1]; k++) {
        if (sides[neighbours[k]] !== RIGHT) continue;
        sides[neighbours[k]] = SEPARATOR;
        right -= weights[neighbours[k]];
      }
    }
    return this.#refine(graph, sides);
  }

  #refine(graph: CoarseGraph, sides: Uint8Array): Uint8Array {
    this.#refiner.load(graph, this.#indices.subarray(0, graph.size), sides);
    this.#refiner.refine(graph, sides);
    return sides;
  }

  #takeSides(size: number): Uint8Array {
    const { buffer, byteOffset } = this.#arena.take(Math.ceil(size / 4));
    return new Uint8Array(buffer, byteOffset, size);
  }
}

function project(coarseSides: Uint8Array, coarseOf: Int32Array, sides: Uint8Array): void {
  for (let v = 0; v < sides.length; v++) sides[v] = coarseSides[coarseOf[v]];
}
