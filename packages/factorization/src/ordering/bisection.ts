import { BandCut } from "./band-cut.js";
import type { Cutter } from "./dissection.js";
import type { WeightedGraph } from "./graph.js";
import { LevelSets } from "./level-sets.js";
import { Multilevel } from "./multilevel.js";
import { Planes, type Coordinates } from "./planes.js";
import { SeparatorRefiner } from "./separator.js";

// How much work a cut's front must have, for each edge of its part, before a method repays its time.
const WORTH_MULTILEVEL = 30;
const WORTH_A_FLOW = 500;
/** For multilevel bisection beside flat level sets or planes, which it seldom beats by much. */
const WORTH_A_SECOND_OPINION = 1000;
/** Halving a mesh shrinks its separators by about this much. */
const SHRINKAGE = 0.6;

export interface BisectionOptions {
  /** See `cutCost`. */
  readonly evenness: number;
  /** With these, planes take the place of most multilevel bisections. */
  readonly coordinates?: Coordinates;
  /** Leave a connected component whole unless it is a lattice, and no thin one. */
  readonly onlyLattices?: boolean;
}

/**
 * What a level set looks like. A diagonal plane of a five- or seven-point lattice has no edges within it, and is
 * "flat" if refinement gains nothing, or else "bent", as it is around a hole. All others are "irregular".
 */
type Texture = "flat" | "bent" | "irregular";

/** What the cuts above a part have found. */
interface Findings {
  /** How many landmarks have distances in the part. It is 0 before a component's first cut. */
  readonly landmarks: number;
  readonly texture: Texture;
  /** Whether dearer methods were tried, and lost to a flat level set. */
  readonly isSettled: boolean;
  /** The cost of the latest cut. */
  readonly cost: number;
}

/**
 * Cuts each part with the best of several refined candidates, and stops once more search would cost more than it
 * could save. From cheap to dear they are level sets of the landmarks above, those of new landmarks, planes, and
 * multilevel bisection. A lattice seldom needs more than the first.
 */
export function bestCutter(graph: WeightedGraph, options: BisectionOptions): Cutter {
  const bisector = new Bisector(graph, options);
  const knowing =
    (above: Findings): Cutter =>
    (part, sides) => {
      const findings = bisector.cut({ vertices: part, sides }, above);
      return findings && knowing(findings);
    };
  return knowing({ landmarks: 0, texture: "flat", isSettled: false, cost: Infinity });
}

interface Part {
  readonly vertices: Int32Array;
  readonly sides: Uint8Array;
}

class Bisector {
  readonly #graph: WeightedGraph;
  readonly #options: BisectionOptions;
  readonly #refiner: SeparatorRefiner;
  readonly #levelSets: LevelSets;
  readonly #planes?: Planes;
  #multilevel?: Multilevel;
  #bandCut?: BandCut;

  // The best cut so far of the current part.
  readonly #bestSides: Uint8Array;
  #bestCost = Infinity;
  #isBestInPlace = false;

  constructor(graph: WeightedGraph, options: BisectionOptions) {
    this.#graph = graph;
    this.#options = options;
    this.#refiner = new SeparatorRefiner(graph.size, options.evenness);
    this.#levelSets = new LevelSets(graph, options.evenness);
    this.#planes = options.coordinates && new Planes(graph, options.coordinates);
    this.#bestSides = new Uint8Array(graph.size);
  }

  cut(part: Part, above: Findings): Findings | undefined {
    this.#bestCost = Infinity;
    this.#isBestInPlace = false;
    let { landmarks, texture } = above;
    if (texture === "irregular") {
      // Level sets would seldom win, so they are only the last resort.
      this.#tryDearMethods(part, SHRINKAGE * above.cost);
      if (this.#bestCost < Infinity) return this.#finish(part, above);
    } else if (landmarks > 0) {
      texture = this.#tryLevelSet(part, landmarks);
    }
    if (landmarks === 0 || texture !== "flat") {
      landmarks = this.#levelSets.survey(part.vertices, part.sides);
      if (landmarks === 0) return above;
      texture = this.#tryLevelSet(part, landmarks);
    }

    const levelCost = this.#bestCost;
    const isWideLattice = texture === "flat" && 16 * levelCost ** 2 > part.vertices.length;
    if (this.#options.onlyLattices && above.landmarks === 0 && !isWideLattice) return undefined;
    const isWorthMore =
      texture !== "flat" || (!above.isSettled && this.#outweighs(part, levelCost, WORTH_A_SECOND_OPINION));
    if (isWorthMore) this.#tryDearMethods(part, levelCost);
    const isSettled = above.isSettled || (texture === "flat" && isWorthMore && this.#bestCost === levelCost);
    return this.#finish(part, { ...above, landmarks, texture, isSettled });
  }

  /** Leaves the best cut in `sides`. */
  #finish(part: Part, findings: Findings): Findings | undefined {
    if (this.#bestCost === Infinity) return undefined;
    if (findings.texture !== "flat" && this.#outweighs(part, this.#bestCost, WORTH_A_FLOW))
      this.#tryBand(part);
    this.#restoreBest(part);
    return { ...findings, cost: this.#bestCost };
  }

  /** Whether a cut's front, whose work goes as the cube of its cost, is over `ratio` times the part's edges. */
  #outweighs({ vertices }: Part, cost: number, ratio: number): boolean {
    return cost ** 3 > (ratio * vertices.length * this.#graph.neighbours.length) / this.#graph.size;
  }

  #tryLevelSet(part: Part, landmarks: number): Texture {
    const { vertices, sides } = part;
    this.#setBestAside(part);
    this.#levelSets.cut(vertices, landmarks, sides, this.#refiner);
    const unrefined = this.#refiner.cost;
    const isLoose = unrefined < Infinity && this.#refiner.joinedShare(this.#graph, sides) < 0.1;
    const refined = this.#refiner.refine(this.#graph, sides, isLoose ? 0.25 : 1);
    this.#judge();
    if (!isLoose) return "irregular";
    // The vertex or so that refinement trims at the ends of a short cut is no sign of a bend.
    return refined > 0.97 * unrefined - 1.5 ? "flat" : "bent";
  }

  #tryDearMethods(part: Part, expectedCost: number): void {
    const { vertices, sides } = part;
    for (let axis = 0; this.#planes !== undefined && axis < this.#planes.dimension; axis++) {
      this.#setBestAside(part);
      this.#planes.cut(vertices, axis, sides);
      this.#refiner.load(this.#graph, vertices, sides);
      this.#refiner.refine(this.#graph, sides, 1);
      this.#judge();
    }
    const isWorthMultilevel = this.#planes
      ? this.#outweighs(part, this.#bestCost, WORTH_A_SECOND_OPINION)
      : this.#outweighs(part, expectedCost, WORTH_MULTILEVEL);
    if (!isWorthMultilevel) return;
    this.#multilevel ??= new Multilevel(this.#graph, this.#options.evenness);
    this.#setBestAside(part);
    this.#multilevel.cut(vertices, sides);
    this.#refiner.load(this.#graph, vertices, sides);
    this.#judge();
  }

  #tryBand(part: Part): void {
    const { vertices, sides } = part;
    this.#restoreBest(part);
    this.#refiner.load(this.#graph, vertices, sides);
    this.#setBestAside(part);
    this.#bandCut ??= new BandCut(this.#graph);
    this.#bandCut.improve(vertices, this.#refiner.totals, sides);
    this.#refiner.load(this.#graph, vertices, sides);
    this.#judge();
  }

  #restoreBest({ vertices, sides }: Part): void {
    if (!this.#isBestInPlace) copySides(vertices, this.#bestSides, sides);
    this.#isBestInPlace = true;
  }

  /** Makes room for another candidate. */
  #setBestAside({ vertices, sides }: Part): void {
    if (this.#isBestInPlace) copySides(vertices, sides, this.#bestSides);
  }

  /** Takes the cut that the refiner holds as a candidate. */
  #judge(): void {
    this.#isBestInPlace = this.#refiner.cost < this.#bestCost;
    if (this.#isBestInPlace) this.#bestCost = this.#refiner.cost;
  }
}

function copySides(vertices: Int32Array, from: Uint8Array, to: Uint8Array): void {
  for (let k = 0; k < vertices.length; k++) to[vertices[k]] = from[vertices[k]];
}
