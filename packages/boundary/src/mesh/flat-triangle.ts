import { cornersOf, longestSideFirst, type Corners, type TriangleMesh } from "./mesh.js";
import { cross, distance, dot, minus, norm, plusScaled, scaled, type Vector } from "./vector.js";

/** A point is on a plane or a line if it misses by less than this, relative to the coordinates. */
const ROUNDING = 8 * Number.EPSILON;

/**
 * ∫ 1/R along a segment, from a point at the squared distance `squaredOffset` from its line. The segment runs from
 * `s0` to `s0 + length`, measured from the point's foot, and its ends are `r0` and `r1` away. On the segment the
 * integral diverges, and this gives 0.
 */
export function segmentIntegral(
  length: number,
  s0: number,
  squaredOffset: number,
  r0: number,
  r1: number,
): number {
  // r0 + r1 − length = (r0 + s0) + (r1 − s1), and each half has a form that does not cancel.
  const s1 = s0 + length;
  const detour =
    (s0 < 0 ? squaredOffset / (r0 - s0) : r0 + s0) + (s1 > 0 ? squaredOffset / (r1 + s1) : r1 - s1);
  return detour > 0 ? Math.log1p((2 * length) / detour) : 0;
}

/**
 * Integrals of the static kernels over one flat triangle, in closed form at any point x, with R = |x − y| (Wilton and
 * others 1984; Graglia 1993). The divergence theorem leaves integrals along the three sides, and the solid angle.
 *
 * All is computed in a frame on the longest side, in forms that do not cancel near a side or a corner. So a result
 * errs by no more than rounding the coordinates would change it, for slivers too. Evaluating allocates nothing.
 */
export class FlatTriangle {
  /** ∫ 1/R dy. This and the next three are results of `evaluate`. */
  potential = 0;
  /** ∫ (y − x)/R dy. */
  readonly moment = new Float64Array(3);
  /** ∇ₓ ∫ 1/R dy. In the plane it is the principal value. On a side it diverges, and that side is left out. */
  readonly gradient = new Float64Array(3);
  /** ∫ n·(x − y)/R³ dy, which is positive on the side of the normal, and 0 in the plane. */
  solidAngle = 0;

  area = 0;
  normal: Vector = [0, 0, 1];

  // In the frame (along, across, normal), the corners are (0, 0), (base, 0) and (apex, height).
  #origin: Vector = [0, 0, 0];
  #along: Vector = [1, 0, 0];
  #across: Vector = [0, 1, 0];
  #base = 0;
  #apex = 0;
  #height = 0;
  #rounding = 0;
  /** For each side: its start (2 numbers), its direction (2) and its length. */
  readonly #sides = new Float64Array(15);

  // The latest point in that frame, with its distances from the corners and the integrals of 1/R along the sides.
  #u = 0;
  #v = 0;
  #h = 0;
  readonly #distances = new Float64Array(4);
  readonly #sideIntegrals = new Float64Array(3);

  load(mesh: TriangleMesh, t: number): this {
    return this.loadCorners(cornersOf(mesh, t));
  }

  loadCorners(corners: Corners): this {
    const [origin, end, tip] = longestSideFirst(corners);
    const base = distance(origin, end);
    const along = scaled(minus(end, origin), 1 / base);
    const toApex = minus(tip, origin);
    const apex = dot(toApex, along);
    // For a sliver, one projection leaves an error that is large beside the height.
    const roughRise = plusScaled(toApex, -apex, along);
    const rise = plusScaled(roughRise, -dot(roughRise, along), along);
    const height = norm(rise);

    this.#origin = origin;
    this.#along = along;
    this.#across = scaled(rise, 1 / height);
    this.normal = cross(along, this.#across);
    this.area = (base * height) / 2;
    this.#base = base;
    this.#apex = apex;
    this.#height = height;
    this.#rounding = ROUNDING * (norm(origin) + base);
    this.#setSide(0, 0, 0, base, 0);
    this.#setSide(1, base, 0, apex - base, height);
    this.#setSide(2, apex, height, -apex, -height);
    return this;
  }

  #setSide(k: number, u: number, v: number, du: number, dv: number): void {
    const length = Math.sqrt(du * du + dv * dv);
    const sides = this.#sides;
    sides[5 * k] = u;
    sides[5 * k + 1] = v;
    sides[5 * k + 2] = du / length;
    sides[5 * k + 3] = dv / length;
    sides[5 * k + 4] = length;
  }

  /** ∫ 1/R dy = Σ p ∫ 1/R ds − hΩ, for a point at the height h whose foot is p inside each side. */
  potentialAt(x: number, y: number, z: number): number {
    this.#locate(x, y, z);
    const distances = this.#distances;
    const h = this.#h;
    let sum = 0;
    for (let k = 0; k < 3; k++) {
      const p = this.#inset(k);
      const length = this.#sides[5 * k + 4];
      const integral = segmentIntegral(length, this.#start(k), p * p + h * h, distances[k], distances[k + 1]);
      this.#sideIntegrals[k] = integral;
      sum += p * integral;
    }
    this.solidAngle = h === 0 ? 0 : this.#solidAngleOffPlane();
    return sum - h * this.solidAngle;
  }

  /** Sets `potential`, `moment`, `gradient` and `solidAngle`. */
  evaluate(x: number, y: number, z: number): this {
    this.potential = this.potentialAt(x, y, z);
    const sides = this.#sides;
    const h = this.#h;
    let momentU = 0;
    let momentV = 0;
    let gradientU = 0;
    let gradientV = 0;
    for (let k = 0; k < 3; k++) {
      const length = sides[5 * k + 4];
      const sumOfDistances = this.#distances[k] + this.#distances[k + 1];
      const sumOfEnds = 2 * this.#start(k) + length;
      const ofInverse = this.#sideIntegrals[k];
      // s1 r1 − s0 r0, in a form that does not cancel far away.
      const ends = (length / 2) * (sumOfDistances + sumOfEnds ** 2 / sumOfDistances);
      const ofDistance = ((this.#inset(k) ** 2 + h * h) * ofInverse + ends) / 2;
      const outwardU = sides[5 * k + 3];
      const outwardV = -sides[5 * k + 2];
      momentU += outwardU * ofDistance;
      momentV += outwardV * ofDistance;
      gradientU -= outwardU * ofInverse;
      gradientV -= outwardV * ofInverse;
    }
    this.#toSpace(this.moment, momentU, momentV, -h * this.potential);
    this.#toSpace(this.gradient, gradientU, gradientV, -this.solidAngle);
    return this;
  }

  #locate(x: number, y: number, z: number): void {
    const dx = x - this.#origin[0];
    const dy = y - this.#origin[1];
    const dz = z - this.#origin[2];
    const u = dx * this.#along[0] + dy * this.#along[1] + dz * this.#along[2];
    const v = dx * this.#across[0] + dy * this.#across[1] + dz * this.#across[2];
    const h = this.#snapped(dx * this.normal[0] + dy * this.normal[1] + dz * this.normal[2]);
    this.#u = u;
    this.#v = v;
    this.#h = h;
    const distances = this.#distances;
    distances[0] = distances[3] = Math.sqrt(u * u + v * v + h * h);
    distances[1] = Math.sqrt((u - this.#base) ** 2 + v * v + h * h);
    distances[2] = Math.sqrt((u - this.#apex) ** 2 + (v - this.#height) ** 2 + h * h);
  }

  #snapped(offset: number): number {
    return Math.abs(offset) > this.#rounding ? offset : 0;
  }

  /** Where side k starts along its line, from the point's foot. */
  #start(k: number): number {
    const sides = this.#sides;
    return (sides[5 * k] - this.#u) * sides[5 * k + 2] + (sides[5 * k + 1] - this.#v) * sides[5 * k + 3];
  }

  /** How far the point's foot is inside the line of side k. */
  #inset(k: number): number {
    const sides = this.#sides;
    const p = (sides[5 * k] - this.#u) * sides[5 * k + 3] - (sides[5 * k + 1] - this.#v) * sides[5 * k + 2];
    return this.#snapped(p);
  }

  /** tan(Ω/2) = 2·area·h / (abc + c a·b + a b·c + b c·a) for the vectors to the corners (Van Oosterom and Strackee 1983). */
  #solidAngleOffPlane(): number {
    const u = this.#u;
    const v = this.#v;
    const h = this.#h;
    const a = this.#distances[0];
    const b = this.#distances[1];
    const s0 = -u;
    const s1 = this.#base - u;
    const squaredOffset = v * v + h * h;
    // Beside the base the first two vectors are nearly opposite, and both of these sums would cancel.
    const isBeside = s0 * s1 < 0;
    const product = isBeside ? (squaredOffset * (s0 * s0 + b * b)) / (a * b - s0 * s1) : a * b + s0 * s1;
    const mixed = isBeside ? (squaredOffset * (s0 * s0 - s1 * s1)) / (s0 * b - s1 * a) : s0 * b + s1 * a;
    const denominator =
      this.#distances[2] * (product + squaredOffset) +
      (this.#apex - u) * mixed +
      (squaredOffset - v * this.#height) * (a + b);
    return 2 * Math.atan2(2 * this.area * h, denominator);
  }

  #toSpace(vector: Float64Array, u: number, v: number, h: number): void {
    for (let axis = 0; axis < 3; axis++) {
      vector[axis] = u * this.#along[axis] + v * this.#across[axis] + h * this.normal[axis];
    }
  }
}
