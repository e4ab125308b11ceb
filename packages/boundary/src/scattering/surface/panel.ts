// One triangle of a surface with its quadrature nodes, as the formulations see it.
import { triangleRule, type Rule } from "@farfield/quadrature";
import { nodesOnTriangles } from "../../mesh/mesh.js";
import type { Surface } from "../../mesh/surface.js";
import { LAST, NEXT } from "../../mesh/vector.js";

/** A rule for any triangle. */
export interface PanelRule {
  /** The barycentric coordinates λ₀ λ₁ λ₂ of each node. */
  readonly shapes: Float64Array;
  /** They add up to 1. */
  readonly weights: Float64Array;
}

export function panelRule({ nodes, weights }: Rule): PanelRule {
  const shapes = new Float64Array(3 * weights.length);
  for (let q = 0; q < weights.length; q++) {
    const [u, v] = nodes.subarray(2 * q);
    shapes.set([1 - u - v, u, v], 3 * q);
  }
  return { shapes, weights: weights.map((weight) => 2 * weight) };
}

/** A surface with one rule on all its triangles. */
export interface Sampling {
  readonly surface: Surface;
  readonly rule: PanelRule;
  /** The nodes, triangle after triangle. */
  readonly points: Float64Array;
}

export function sample(surface: Surface, degree: number): Sampling {
  const rule = triangleRule(degree);
  return { surface, rule: panelRule(rule), points: nodesOnTriangles(surface, rule) };
}

/** A cursor over the triangles, which allocates nothing as it moves. */
export class Panel {
  readonly sampling: Sampling;
  /** Nodes on each triangle. */
  readonly nodes: number;
  triangle = -1;
  area = 0;
  /** Whether it belongs to a closed component. */
  closed = false;
  /** v₀ v₁ v₂. */
  readonly corners = new Float64Array(9);
  readonly normal = new Float64Array(3);
  /** n × ∇λ_j for each corner j. */
  readonly curls = new Float64Array(9);

  constructor(sampling: Sampling) {
    this.sampling = sampling;
    this.nodes = sampling.rule.weights.length;
  }

  load(triangle: number): this {
    if (triangle === this.triangle) return this;
    const { vertices, triangles, normals, areas, components, componentOf } = this.sampling.surface;
    const { corners, normal, curls } = this;
    this.triangle = triangle;
    this.area = areas[triangle];
    this.closed = components[componentOf[triangle]].closed;
    const scale = 0.5 / this.area;
    for (let axis = 0; axis < 3; axis++) {
      normal[axis] = normals[3 * triangle + axis];
      for (let j = 0; j < 3; j++) corners[3 * j + axis] = vertices[3 * triangles[3 * triangle + j] + axis];
      for (let j = 0; j < 3; j++) {
        curls[3 * j + axis] = scale * (corners[3 * NEXT[j] + axis] - corners[3 * LAST[j] + axis]);
      }
    }
    return this;
  }

  /** The number of its node q among all nodes. */
  node(q: number): number {
    return this.nodes * this.triangle + q;
  }

  weight(q: number): number {
    return this.area * this.sampling.rule.weights[q];
  }

  /** λ_j at node q. */
  shape(q: number, j: number): number {
    return this.sampling.rule.shapes[3 * q + j];
  }

  /**
   * The largest term w / 4πR² that one of its nodes puts into a gradient at the point that begins at points[at]. The
   * whole integral is near ½, so this is the factor by which subtracting that term magnifies the error of a sum.
   */
  largestTerm(points: Float64Array, at: number): number {
    const nodes = this.sampling.points;
    let largest = 0;
    for (let q = 0; q < this.nodes; q++) {
      let squared = 0;
      for (let axis = 0; axis < 3; axis++)
        squared += (points[at + axis] - nodes[3 * this.node(q) + axis]) ** 2;
      largest = Math.max(largest, this.weight(q) / (4 * Math.PI * squared));
    }
    return largest;
  }
}

/** Visits each triangle in turn, with one cursor. */
export function forEachPanel(sampling: Sampling, visit: (panel: Panel) => void): void {
  const panel = new Panel(sampling);
  for (let t = 0; t < sampling.surface.areas.length; t++) visit(panel.load(t));
}
