import { FlatTriangle } from "../../mesh/flat-triangle.js";
import { dotAt, LAST, NEXT } from "../../mesh/vector.js";
import type { Panel } from "./panel.js";

const OVER_FOUR_PI = 1 / (4 * Math.PI);

/**
 * What a triangle's rule misses at a point x near it: integrals of G₀ = 1/(4πR) in closed form, less their sums over
 * the nodes. The rest of the Helmholtz kernel, G − G₀ = ik/4π − k²R/8π + …, is mild enough for the rule even on the
 * triangle itself, where it leaves a relative error near (kh)³/1000. So the defect is real, and the same for every k.
 */
export class Defect {
  /** Of ∫ λ_j G₀. */
  readonly single = new Float64Array(3);
  /** Of ∫ λ_j ∂G₀/∂n_y. */
  readonly double = new Float64Array(3);
  /** Of ∇ₓ ∫ G₀. */
  readonly gradient = new Float64Array(3);
  /** That integral itself. */
  readonly exactGradient = new Float64Array(3);

  readonly #flat = new FlatTriangle();
  /** ∇λ_j. */
  readonly #slopes = new Float64Array(9);
  readonly #offset = new Float64Array(3);
  #loaded = -1;

  /** Of ∫ G₀. */
  get potential(): number {
    return this.single[0] + this.single[1] + this.single[2];
  }

  /** At the point that begins at points[at]. A node at exactly that point is left out, as a sum leaves it out. */
  measure(panel: Panel, points: Float64Array, at: number): void {
    this.integrate(panel, points, at);
    this.#subtractNodes(panel, points, at);
  }

  /** Only the closed forms. */
  integrate(panel: Panel, points: Float64Array, at: number): void {
    if (panel.triangle !== this.#loaded) this.#load(panel);
    const flat = this.#flat;
    const slopes = this.#slopes;
    const offset = this.#offset;
    flat.evaluate(points[at], points[at + 1], points[at + 2]);
    for (let axis = 0; axis < 3; axis++) {
      offset[axis] = points[at + axis] - panel.corners[axis];
      this.gradient[axis] = this.exactGradient[axis] = OVER_FOUR_PI * flat.gradient[axis];
    }
    // λ_j(y) = λ_j(x) + ∇λ_j·(y − x), and along the plane (y − x)/R³ is the gradient of 1/R.
    const height = dotAt(offset, 0, panel.normal, 0);
    for (let j = 0; j < 3; j++) {
      const shape = (j === 0 ? 1 : 0) + dotAt(slopes, 3 * j, offset, 0);
      this.single[j] = OVER_FOUR_PI * (shape * flat.potential + dotAt(slopes, 3 * j, flat.moment, 0));
      this.double[j] =
        OVER_FOUR_PI * (shape * flat.solidAngle + height * dotAt(slopes, 3 * j, flat.gradient, 0));
    }
  }

  #load({ sampling, triangle, curls, normal }: Panel): void {
    this.#flat.load(sampling.surface, triangle);
    this.#loaded = triangle;
    for (let at = 0; at < 9; at += 3) {
      for (let axis = 0; axis < 3; axis++) {
        this.#slopes[at + axis] =
          curls[at + NEXT[axis]] * normal[LAST[axis]] - curls[at + LAST[axis]] * normal[NEXT[axis]];
      }
    }
  }

  #subtractNodes(panel: Panel, points: Float64Array, at: number): void {
    const nodes = panel.sampling.points;
    const offset = this.#offset;
    for (let q = 0; q < panel.nodes; q++) {
      const node = 3 * panel.node(q);
      for (let axis = 0; axis < 3; axis++) offset[axis] = points[at + axis] - nodes[node + axis];
      const squared = dotAt(offset, 0, offset, 0);
      if (squared === 0) continue;
      const potential = (OVER_FOUR_PI * panel.weight(q)) / Math.sqrt(squared);
      const slope = potential / squared;
      const dipole = slope * dotAt(offset, 0, panel.normal, 0);
      for (let j = 0; j < 3; j++) {
        this.single[j] -= potential * panel.shape(q, j);
        this.double[j] -= dipole * panel.shape(q, j);
        this.gradient[j] += slope * offset[j];
      }
    }
  }
}
