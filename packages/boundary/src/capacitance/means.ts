// Adaptive means over a segment and over a triangle. They run for millions of pairs of triangles, most of which are
// done at the first try, so they use far shorter rules than the quadrature package's `integrate`.
import { memoize } from "@farfield/core/internal";
import { gaussLegendre, triangleRule, type Rule } from "@farfield/quadrature";
import { longestSideFirst, type Corners } from "../mesh/mesh.js";
import { midpoint, type Vector } from "../mesh/vector.js";

/** A function of a point in space. */
export interface Field {
  potentialAt(x: number, y: number, z: number): number;
}

/** Rounding may keep two rules from agreeing on a piece, however small. */
const SMALLEST_SHARE = 2 ** -30;

const segmentRuleOf = memoize(8, (size: number) => gaussLegendre(size, { interval: [0, 1] }));
const triangleRuleOf = memoize(16, (degree: number) => triangleRule(degree));

function onSegment(field: Field, a: Vector, b: Vector, { nodes, weights }: Rule): number {
  let sum = 0;
  for (let q = 0; q < weights.length; q++) {
    const s = nodes[q];
    sum +=
      weights[q] *
      field.potentialAt(a[0] + s * (b[0] - a[0]), a[1] + s * (b[1] - a[1]), a[2] + s * (b[2] - a[2]));
  }
  return sum;
}

/** The mean over a triangle by one rule. */
export function onTriangle(field: Field, [a, b, c]: Corners, { nodes, weights }: Rule): number {
  let sum = 0;
  for (let q = 0; q < weights.length; q++) {
    const u = nodes[2 * q];
    const v = nodes[2 * q + 1];
    const x = a[0] + u * (b[0] - a[0]) + v * (c[0] - a[0]);
    const y = a[1] + u * (b[1] - a[1]) + v * (c[1] - a[1]);
    const z = a[2] + u * (b[2] - a[2]) + v * (c[2] - a[2]);
    sum += weights[q] * field.potentialAt(x, y, z);
  }
  return 2 * sum;
}

/** Cutting the longest side shortens a sliver without making it thinner. */
function halves(corners: Corners): [Corners, Corners] {
  const [a, b, c] = longestSideFirst(corners);
  const middle = midpoint(a, b);
  return [
    [a, middle, c],
    [middle, b, c],
  ];
}

/** Means of positive fields. A piece is halved until a short rule agrees with a longer one, whose value is taken. */
export class AdaptiveMeans {
  readonly #tolerance: number;
  readonly #segmentRules: readonly Rule[];
  readonly #triangleRules: readonly Rule[];

  /** `tolerance` is relative, and bounds the error of the short rules. */
  constructor(tolerance: number) {
    const isFine = tolerance < 1e-6;
    this.#tolerance = tolerance;
    this.#segmentRules = (isFine ? [7, 10] : [4, 6]).map((size) => segmentRuleOf(size));
    this.#triangleRules = (isFine ? [10, 13] : [5, 8]).map((degree) => triangleRuleOf(degree));
  }

  overSegment(field: Field, a: Vector, b: Vector, share = 1): number {
    const mean = onSegment(field, a, b, this.#segmentRules[1]);
    if (this.#agree(onSegment(field, a, b, this.#segmentRules[0]), mean, share)) return mean;
    const middle = midpoint(a, b);
    return (
      (this.overSegment(field, a, middle, share / 2) + this.overSegment(field, middle, b, share / 2)) / 2
    );
  }

  overTriangle(field: Field, corners: Corners, share = 1): number {
    const mean = onTriangle(field, corners, this.#triangleRules[1]);
    if (this.#agree(onTriangle(field, corners, this.#triangleRules[0]), mean, share)) return mean;
    const [first, second] = halves(corners);
    return (this.overTriangle(field, first, share / 2) + this.overTriangle(field, second, share / 2)) / 2;
  }

  /** Each piece may use the whole tolerance, since the longer rule leaves a wide margin. */
  #agree(rough: number, mean: number, share: number): boolean {
    return share <= SMALLEST_SHARE || !(Math.abs(rough - mean) * share > this.#tolerance * mean);
  }
}
