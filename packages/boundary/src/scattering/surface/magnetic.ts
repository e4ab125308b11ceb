// The near part of the magnetic field equation.
import { gaussLegendre, triangleRule } from "@farfield/quadrature";
import { sharedCorners } from "../../mesh/mesh.js";
import { dotAt, LAST, NEXT } from "../../mesh/vector.js";
import { Defect } from "./defect.js";
import { EdgeShapes } from "./edge-shapes.js";
import { panelRule, type Panel, type PanelRule } from "./panel.js";

/**
 * A rule for a function with a logarithm along any side. The triangle is cut in three at its centroid, and in each
 * part the distance from the side is the cube of a Gauss node.
 */
function gradedRule(): PanelRule {
  const along = gaussLegendre(3, { interval: [0, 1] });
  const inward = gaussLegendre(5, { interval: [0, 1] });
  const shapes: number[] = [];
  const weights: number[] = [];
  for (let side = 0; side < 3; side++) {
    inward.nodes.forEach((root, a) => {
      const depth = root ** 3;
      along.nodes.forEach((s, b) => {
        const node = [depth / 3, depth / 3, depth / 3];
        node[NEXT[side]] += (1 - depth) * s;
        node[LAST[side]] += (1 - depth) * (1 - s);
        shapes.push(...node);
        weights.push(2 * (1 - depth) * root ** 2 * inward.weights[a] * along.weights[b]);
      });
    });
  }
  return { shapes: Float64Array.from(shapes), weights: Float64Array.from(weights) };
}

/**
 * Corrects −⟨f_i, n × ∇ × S f_j⟩ between two different triangles. Since ∇G is parallel to x − y, the curl of S f_j is
 * ∇∫G × f_j(x). That has a logarithm at the source's sides, which nothing cancels where the surface bends. So a
 * triangle that touches the source is tested with a finer rule.
 */
export class MagneticCorrection {
  readonly #defect = new Defect();
  readonly #tests = new EdgeShapes();
  readonly #sources = new EdgeShapes();
  readonly #point = new Float64Array(3);
  readonly #atCorner = panelRule(triangleRule(6));
  readonly #atSide = gradedRule();
  /** The real block, row by row. */
  readonly #block = new Float64Array(9);

  between(tested: Panel, source: Panel): Float64Array {
    const defect = this.#defect;
    const point = this.#point;
    const shared = sharedCorners(tested.sampling.surface, tested.triangle, source.triangle);
    this.#block.fill(0);
    for (let q = 0; q < tested.nodes; q++) {
      for (let axis = 0; axis < 3; axis++) point[axis] = tested.sampling.points[3 * tested.node(q) + axis];
      defect.measure(source, point, 0);
      this.#add(tested, source, tested.weight(q), defect.gradient);
      if (shared > 0) this.#add(tested, source, -tested.weight(q), defect.exactGradient);
    }
    if (shared > 0) this.#integrate(tested, source, shared === 1 ? this.#atCorner : this.#atSide);
    return this.#block;
  }

  #integrate(tested: Panel, source: Panel, { shapes, weights }: PanelRule): void {
    const point = this.#point;
    for (let q = 0; q < weights.length; q++) {
      point.fill(0);
      for (let at = 0; at < 9; at++) point[at % 3] += shapes[3 * q + Math.floor(at / 3)] * tested.corners[at];
      this.#defect.integrate(source, point, 0);
      this.#add(tested, source, tested.area * weights[q], this.#defect.exactGradient);
    }
  }

  /** −f_i·n × (g × f_j) = (f_i × n)·(f_j × g), at the present point. */
  #add(tested: Panel, source: Panel, weight: number, gradient: Float64Array): void {
    this.#tests.at(tested, this.#point, 0);
    this.#sources.at(source, this.#point, 0);
    const left = this.#tests.crossedWith(tested.normal);
    const right = this.#sources.crossedWith(gradient);
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++) this.#block[3 * i + j] += weight * dotAt(left, 3 * i, right, 3 * j);
    }
  }
}
