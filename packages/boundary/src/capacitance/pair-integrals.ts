import { triangleRule, type Rule } from "@farfield/quadrature";
import { FlatTriangle, segmentIntegral } from "../mesh/flat-triangle.js";
import { cornersOf, type Corners, type TriangleMesh } from "../mesh/mesh.js";
import type { Balls } from "../mesh/near-pairs.js";
import { distance, dot, minus, pointAt, scaled, type Vector } from "../mesh/vector.js";
import { AdaptiveMeans, onTriangle, type Field } from "./means.js";

/** The highest degree of a rule that is applied to a whole triangle with no check. */
const MOST_DEGREE = 14;
/** The longer rule of an adaptive pair, whose value is taken, errs by far less than the shorter. */
const ADAPTIVE_SLACK = 10;

/** The mean of 1/R over a segment. */
class Segment implements Field {
  readonly #start: Vector;
  readonly #direction: Vector;
  readonly #length: number;

  constructor(start: Vector, end: Vector) {
    this.#start = start;
    this.#length = distance(start, end);
    this.#direction = scaled(minus(end, start), 1 / this.#length);
  }

  potentialAt(x: number, y: number, z: number): number {
    const [direction, length] = [this.#direction, this.#length];
    const toStart = minus(this.#start, [x, y, z]);
    const s = dot(toStart, direction);
    const offset = minus(toStart, scaled(direction, s));
    const squared = dot(offset, offset);
    const [r0, r1] = [Math.sqrt(squared + s * s), Math.sqrt(squared + (s + length) ** 2)];
    return segmentIntegral(length, s, squared, r0, r1) / length;
  }
}

/** The mean of 1/|x − y| over a triangle, twice. It is 4/3 of the sides' means from their opposite corners. */
function selfMean([a, b, c]: Corners): number {
  const sides = [
    new Segment(b, c).potentialAt(...a),
    new Segment(c, a).potentialAt(...b),
    new Segment(a, b).potentialAt(...c),
  ];
  return (4 / 3) * (sides[0] + sides[1] + sides[2]);
}

/**
 * The mean of 1/|x − y| over x in one triangle and y in another: the potential coefficient of a Galerkin method with
 * constant densities. The inner integral is in closed form. For triangles that touch, 1/R is homogeneous about a
 * common vertex, which reduces the outer one to sides that are away from the singularity (Lenoir and Salles 2012).
 */
export class PairIntegrals {
  readonly #mesh: TriangleMesh & Balls;
  readonly #tolerance: number;
  readonly #means: AdaptiveMeans;
  /** By degree. */
  readonly #rules: Rule[] = [];
  readonly #source = new FlatTriangle();
  #sourceIndex = -1;
  readonly #other = new FlatTriangle();

  /** `tolerance` is the relative error allowed in each mean. */
  constructor(mesh: TriangleMesh & Balls, tolerance: number) {
    this.#mesh = mesh;
    this.#tolerance = tolerance;
    this.#means = new AdaptiveMeans(ADAPTIVE_SLACK * tolerance);
  }

  /** It is fastest if `source` is the larger of the two, and stays the same from call to call. */
  mean(source: number, target: number): number {
    const mesh = this.#mesh;
    if (source === target) return selfMean(cornersOf(mesh, source));
    if (source !== this.#sourceIndex) this.#source.load(mesh, source);
    this.#sourceIndex = source;

    const { centroids, radii } = mesh;
    const clearance = distance(pointAt(centroids, source), pointAt(centroids, target)) - radii[source];
    const degree = this.#degreeFor(radii[target] / clearance);
    if (degree > MOST_DEGREE) return this.#closeMean(source, target);
    const rule = (this.#rules[degree] ??= triangleRule(degree));
    return onTriangle(this.#source, cornersOf(mesh, target), rule) / this.#source.area;
  }

  /** By experiment, degree p errs by (0.6 ratio)^(p + 1)/100 if the radius is `ratio` of the way to the source. */
  #degreeFor(ratio: number): number {
    if (!(ratio > 0 && ratio < 0.9)) return Infinity;
    return Math.max(2, Math.ceil(Math.log(100 * this.#tolerance) / Math.log(0.6 * ratio)) - 1);
  }

  #closeMean(source: number, target: number): number {
    const { vertices, triangles } = this.#mesh;
    const [first, second] = [source, target].map((t) => [
      triangles[3 * t],
      triangles[3 * t + 1],
      triangles[3 * t + 2],
    ]);
    const shared = first.filter((vertex) => second.includes(vertex));
    const sharedFirst = (corners: number[]): Corners => {
      const [a, b, c] = [...shared, ...corners.filter((vertex) => !shared.includes(vertex))];
      return [pointAt(vertices, a), pointAt(vertices, b), pointAt(vertices, c)];
    };
    if (shared.length === 0)
      return this.#means.overTriangle(this.#source, sharedFirst(second)) / this.#source.area;
    this.#other.load(this.#mesh, target);
    return shared.length === 1
      ? this.#meanAtVertex(sharedFirst(first), sharedFirst(second))
      : this.#meanAtEdge(sharedFirst(first), sharedFirst(second));
  }

  /** For abc and ade, scaling about a gives 3 ⟨abc, ade⟩ = 2 ⟨bc, ade⟩ + 2 ⟨abc, de⟩, where ⟨,⟩ is the mean. */
  #meanAtVertex([, b, c]: Corners, [, d, e]: Corners): number {
    const [source, other] = [this.#source, this.#other];
    return (
      (2 / 3) *
      (this.#means.overSegment(other, b, c) / other.area +
        this.#means.overSegment(source, d, e) / source.area)
    );
  }

  /** For abc and abd, scaling about b goes on: 2 ⟨bc, abd⟩ = ⟨c, abd⟩ + 2 ⟨bc, ad⟩, and the same with c and d exchanged. */
  #meanAtEdge([a, b, c]: Corners, [, , d]: Corners): number {
    const [source, other] = [this.#source, this.#other];
    const ofCorners = other.potentialAt(...c) / other.area + source.potentialAt(...d) / source.area;
    const ofSides =
      this.#means.overSegment(new Segment(a, d), b, c) + this.#means.overSegment(new Segment(a, c), b, d);
    return (ofCorners + 2 * ofSides) / 3;
  }
}
