import type { Cutter } from "./dissection.js";
import type { WeightedGraph } from "./graph.js";
import { LevelSets } from "./level-sets.js";
import { Multilevel } from "./multilevel.js";
import { Planes, type Coordinates } from "./planes.js";
import { SEPARATOR, SeparatorRefiner } from "./separator.js";

export interface BisectionOptions {
  /** See `cutCost`. */
  readonly evenness: number;
  /** With these, planes are among the candidates. */
  readonly coordinates?: Coordinates;
  /** Leave a connected component whole unless it is a lattice, and no thin one. */
  readonly onlyLattices?: boolean;
}

/** What the cuts above a part have found. */
interface Findings {
  /** How many landmarks have distances in the part. */
  readonly landmarks: number;
  /** Dearer methods were tried, and lost to a lattice's plane. */
  readonly isSettled: boolean;
}

/**
 * Cuts each part with the best of several candidates, cheapest first, and stops once more search would cost
 * more than it could save: level sets of the landmarks above, those of new landmarks, planes, and multilevel
 * bisection. On a lattice it seldom needs more than the first.
 */
export function bestCutter(graph: WeightedGraph, options: BisectionOptions): Cutter {
  const bisector = new Bisector(graph, options);
  const knowing =
    (above: Findings): Cutter =>
    (part, weight, sides) => {
      const findings = bisector.cut(part, weight, sides, above);
      return findings && knowing(findings);
    };
  return knowing({ landmarks: 0, isSettled: false });
}

class Bisector {
  readonly #graph: WeightedGraph;
  readonly #options: BisectionOptions;
  readonly #refiner: SeparatorRefiner;
  readonly #levelSets: LevelSets;
  readonly #planes?: Planes;
  #multilevel?: Multilevel;

  // The best cut so far of the current part.
  readonly #bestSides: Uint8Array;
  #bestCost = Infinity;
  #bestSeparator = 0;

  constructor(graph: WeightedGraph, options: BisectionOptions) {
    this.#graph = graph;
    this.#options = options;
    this.#refiner = new SeparatorRefiner(graph.size, options.evenness);
    this.#levelSets = new LevelSets(graph, options.evenness);
    this.#planes = options.coordinates && new Planes(graph, options.coordinates);
    this.#bestSides = new Uint8Array(graph.size);
  }

  cut(part: Int32Array, weight: number, sides: Uint8Array, above: Findings): Findings | undefined {
    this.#bestCost = Infinity;
    let { landmarks } = above;
    let isLattice = landmarks > 0 && this.#tryLevelSet(part, weight, landmarks, sides);
    if (isLattice && (above.isSettled || !this.#outweighs(part, 1000))) return above;

    if (!isLattice && landmarks > 0) this.#keepIfBest(part, sides);
    if (!isLattice) {
      landmarks = this.#levelSets.survey(part, sides);
      if (landmarks === 0) return { landmarks: above.landmarks, isSettled: above.isSettled };
      isLattice = this.#tryLevelSet(part, weight, landmarks, sides);
    }
    this.#keepIfBest(part, sides);
    const isThin = 16 * this.#bestSeparator ** 2 < weight;
    if (this.#options.onlyLattices && above.landmarks === 0 && (!isLattice || isThin)) return undefined;

    const levelCost = this.#bestCost;
    const isDear = this.#outweighs(part, 1000);
    if (isDear || !isLattice) this.#tryPlanes(part, sides);
    if (isDear || (!isLattice && this.#outweighs(part, this.#planes ? 1000 : 10)))
      this.#tryMultilevel(part, weight, sides);
    if (this.#bestCost === Infinity) return undefined;
    copySides(part, this.#bestSides, sides);
    return { landmarks, isSettled: above.isSettled || (isLattice && isDear && this.#bestCost === levelCost) };
  }

  /** Whether the cube of the latest cut's cost, a measure of its front's work, is over `ratio` times the part's edges. */
  #outweighs(part: Int32Array, ratio: number): boolean {
    const edges = (part.length * this.#graph.neighbours.length) / this.#graph.size;
    return Math.min(this.#bestCost, this.#refiner.cost) ** 3 > ratio * edges;
  }

  /** Returns whether the cut looks like a lattice's diagonal plane: no edges within it, and nothing to refine. */
  #tryLevelSet(part: Int32Array, weight: number, landmarks: number, sides: Uint8Array): boolean {
    this.#levelSets.cut(part, weight, landmarks, sides);
    const unrefined = this.#refiner.load(this.#graph, part, sides);
    const isLoose = this.#refiner.joinedShare(this.#graph, sides) < 0.1;
    const refined = this.#refiner.refine(this.#graph, sides, isLoose ? 0.25 : 1);
    return isLoose && unrefined < Infinity && refined > 0.97 * unrefined - 1.5;
  }

  #tryPlanes(part: Int32Array, sides: Uint8Array): void {
    for (let axis = 0; this.#planes !== undefined && axis < this.#planes.dimension; axis++) {
      this.#planes.cut(part, axis, sides);
      this.#refiner.load(this.#graph, part, sides);
      this.#refiner.refine(this.#graph, sides, 1);
      this.#keepIfBest(part, sides);
    }
  }

  #tryMultilevel(part: Int32Array, weight: number, sides: Uint8Array): void {
    this.#multilevel ??= new Multilevel(this.#graph, this.#options.evenness);
    this.#multilevel.cut(part, weight, sides);
    this.#refiner.load(this.#graph, part, sides);
    this.#keepIfBest(part, sides);
  }

  #keepIfBest(part: Int32Array, sides: Uint8Array): void {
    if (this.#refiner.cost >= this.#bestCost) return;
    this.#bestCost = this.#refiner.cost;
    this.#bestSeparator = this.#refiner.totals[SEPARATOR];
    copySides(part, sides, this.#bestSides);
  }
}

function copySides(part: Int32Array, from: Uint8Array, to: Uint8Array): void {
  for (let k = 0; k < part.length; k++) to[part[k]] = from[part[k]];
}
