import { workArray } from "./arena.js";
import { clearDistances, dealComponents, searchBreadthFirst } from "./breadth-first.js";
import type { Graph, WeightedGraph } from "./graph.js";
import { cutCost, LEFT, OUTSIDE, RIGHT, SEPARATOR, type Tally } from "./separator.js";

/** A box in three dimensions has four pairs of opposite corners. */
const MOST_LANDMARKS = 4;

/** The vertices at one distance from a landmark, as a cut. */
interface Level {
  readonly distances: Int32Array;
  readonly level: number;
  readonly cost: number;
  /** The weights of LEFT, RIGHT and SEPARATOR. */
  readonly totals: readonly number[];
}

/**
 * Separators from the distances to a few landmarks on the rim of a graph. An edge changes a distance by at most
 * 1, so each level set separates the graph (George and Liu 1978), and each part of it too: one survey serves all
 * the cuts below it, and a cut reads no edges. On a lattice these are the diagonal planes, which have the fewest
 * vertices for their area.
 */
export class LevelSets {
  readonly #graph: WeightedGraph;
  readonly #evenness: number;
  /** For each landmark, the distance of each vertex, within the part that was surveyed last. */
  readonly #distances: Int32Array[] = [];
  readonly #fromInside: Int32Array;
  readonly #queue: Int32Array;
  readonly #levelWeights: Int32Array;
  readonly #radii = new Int32Array(MOST_LANDMARKS);

  constructor(graph: WeightedGraph, evenness: number) {
    this.#graph = graph;
    this.#evenness = evenness;
    this.#fromInside = workArray(graph.size);
    this.#queue = workArray(graph.size);
    this.#levelWeights = new Int32Array(graph.size);
  }

  /**
   * Picks landmarks in a part, measures the distances to them, and returns their number. If the part is
   * disconnected it returns 0 instead, and deals the components to LEFT and RIGHT.
   */
  survey(part: Int32Array, sides: Uint8Array): number {
    const queue = this.#queue;
    if (this.#measure(part, innerVertex(this.#graph, part), this.#fromInside) < part.length) {
      dealComponents(this.#graph, part, this.#fromInside, queue, sides);
      return 0;
    }
    const tips = this.#tips(part, sides);
    let count = 0;
    for (let next = queue[part.length - 1]; next >= 0; next = this.#nextLandmark(tips, count)) {
      const distances = (this.#distances[count] ??= workArray(this.#graph.size));
      this.#measure(part, next, distances);
      this.#radii[count] = distances[queue[part.length - 1]];
      if (++count === MOST_LANDMARKS) break;
    }
    return count;
  }

  /** Returns how many vertices it reached. */
  #measure(part: Int32Array, source: number, distances: Int32Array): number {
    clearDistances(part, distances);
    return searchBreadthFirst(this.#graph, source, distances, this.#queue);
  }

  /** The vertices from which no edge leads farther from the inside. Of a box, these are the corners. */
  #tips(part: Int32Array, sides: Uint8Array): number[] {
    const { starts, neighbours } = this.#graph;
    const distances = this.#fromInside;
    const tips = [];
    for (let i = 0; i < part.length; i++) {
      const v = part[i];
      let k = starts[v];
      for (; k < starts[v + 1]; k++) {
        if (distances[neighbours[k]] > distances[v] && sides[neighbours[k]] !== OUTSIDE) break;
      }
      if (k === starts[v + 1]) tips.push(v);
    }
    return tips;
  }

  /** A tip that is neither near an earlier landmark nor opposite one, or -1. */
  #nextLandmark(tips: readonly number[], count: number): number {
    let best = -1;
    let bestScore = 0;
    for (const tip of tips) {
      let novelty = Infinity;
      for (let l = 0; l < count; l++) {
        novelty = Math.min(novelty, this.#distances[l][tip], this.#radii[l] - this.#distances[l][tip]);
      }
      if (novelty * this.#fromInside[tip] <= bestScore) continue;
      bestScore = novelty * this.#fromInside[tip];
      best = tip;
    }
    return best;
  }

  /** Cuts a part at the cheapest level of the first `count` landmarks, and fills in the cut's tally. */
  cut(part: Int32Array, count: number, sides: Uint8Array, { totals, members }: Tally): void {
    const [best] = this.#distances
      .slice(0, count)
      .map((distances) => this.#cheapestLevel(part, distances))
      .sort((a, b) => a.cost - b.cost);
    totals.set(best.totals);
    members.length = 0;
    const size = cutAtLevel(part, best.distances, best.level, sides, this.#queue);
    for (let k = 0; k < size; k++) members.push(this.#queue[k]);
  }

  #cheapestLevel(part: Int32Array, distances: Int32Array): Level {
    const levelWeights = this.#levelWeights;
    const { first, total } = weighLevels(part, distances, this.#graph.weights, levelWeights);
    const best = { distances, level: first, cost: Infinity, totals: [0, 0, 0] };
    for (let level = first, nearer = 0; nearer < total; level++) {
      const separator = levelWeights[level];
      const farther = total - nearer - separator;
      const cost = cutCost(nearer, farther, separator, this.#evenness);
      if (cost < best.cost || level === first) {
        best.level = level;
        best.cost = cost;
        best.totals = [nearer, farther, separator];
      }
      levelWeights[level] = 0;
      nearer += separator;
    }
    return best;
  }
}

/** Adds up the weight at each distance. Returns the least distance, and the whole weight. */
function weighLevels(
  part: Int32Array,
  distances: Int32Array,
  weights: Int32Array,
  levelWeights: Int32Array,
): { first: number; total: number } {
  let first = distances[part[0]];
  let total = 0;
  for (let k = 0; k < part.length; k++) {
    const v = part[k];
    const level = distances[v];
    const weight = weights[v];
    levelWeights[level] += weight;
    total += weight;
    if (level < first) first = level;
  }
  return { first, total };
}

/** A vertex of the greatest degree, which is seldom on the rim. */
function innerVertex({ starts }: Graph, part: Int32Array): number {
  let best = part[part.length >> 1];
  for (let k = 0; k < part.length; k++) {
    if (starts[part[k] + 1] - starts[part[k]] > starts[best + 1] - starts[best]) best = part[k];
  }
  return best;
}

/** Lists the separator in `members`, and returns its length. */
function cutAtLevel(
  part: Int32Array,
  distances: Int32Array,
  level: number,
  sides: Uint8Array,
  members: Int32Array,
): number {
  let count = 0;
  for (let k = 0; k < part.length; k++) {
    const v = part[k];
    const distance = distances[v];
    sides[v] = distance < level ? LEFT : distance > level ? RIGHT : SEPARATOR;
    if (distance === level) members[count++] = v;
  }
  return count;
}
