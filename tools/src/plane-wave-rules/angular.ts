import type { RadialRule } from "./radial.js";
import { cornerStart, gradientShare, halfWidth, heights, importance } from "./region.js";

/**
 * A node's waves w/M Σ_j exp(iλ(x cos α_j + y sin α_j)) on a square grid: the value, and its derivatives in x
 * and y, at each point. For an even M the sum is real and even in x and y, so one quadrant is enough.
 */
function ringOnGrid(axis: Float64Array, lambda: number, weight: number, angles: number): Float64Array {
  const ring = new Float64Array(3 * axis.length ** 2);
  for (let j = 0; 4 * j + 2 <= angles; j++) {
    const alpha = (2 * Math.PI * (j + 0.5)) / angles;
    const kx = lambda * Math.cos(alpha);
    const ky = lambda * Math.sin(alpha);
    const mirrorImages = 4 * j + 2 === angles ? 2 : 4;
    const amplitude = (weight * mirrorImages) / angles;
    const cosY = axis.map((y) => Math.cos(ky * y));
    const sinY = axis.map((y) => Math.sin(ky * y));
    axis.forEach((x, row) => {
      const cosX = amplitude * Math.cos(kx * x);
      const sinX = amplitude * Math.sin(kx * x);
      for (let i = 0, at = 3 * row * axis.length; i < axis.length; i++, at += 3) {
        ring[at] += cosX * cosY[i];
        ring[at + 1] -= kx * sinX * cosY[i];
        ring[at + 2] -= ky * cosX * sinY[i];
      }
    });
  }
  return ring;
}

/** The error of a rule on the sampled planes, to which rings are added one at a time. */
class ErrorField {
  /** The error of the potential and of its gradient: four numbers a point, plane after plane. */
  readonly #errors: Float64Array;
  /** The squared weights of those two errors at each point. */
  readonly #weights: Float64Array;

  /** Starts as the error of the empty rule. */
  constructor(axis: Float64Array) {
    this.#errors = new Float64Array(4 * heights.length * axis.length ** 2);
    this.#weights = new Float64Array(this.#errors.length / 2);
    let point = 0;
    for (const z of heights) {
      for (const x of axis) {
        for (const y of axis) {
          const r = Math.sqrt(x * x + y * y + z * z);
          const weight = importance(z, Math.min(x, y) > cornerStart) * r;
          this.#errors.set([-1 / r, x / r ** 3, y / r ** 3, z / r ** 3], 4 * point);
          this.#weights.set([weight ** 2, (weight * r * gradientShare) ** 2], 2 * point++);
        }
      }
    }
  }

  add(lambda: number, ring: Float64Array): void {
    const errors = this.#errors;
    let at = 0;
    for (const z of heights) {
      const decay = Math.exp(-lambda * z);
      for (let i = 0; i < ring.length; i += 3, at += 4) {
        errors[at] += decay * ring[i];
        errors[at + 1] += decay * ring[i + 1];
        errors[at + 2] += decay * ring[i + 2];
        errors[at + 3] -= lambda * decay * ring[i];
      }
    }
  }

  /** The largest weighted error if `ring` were added, or Infinity as soon as that is seen to pass `limit`. */
  largestWith(lambda: number, ring: Float64Array, limit = Infinity): number {
    const errors = this.#errors;
    const weights = this.#weights;
    let largest = 0;
    let point = 0;
    for (const z of heights) {
      const decay = Math.exp(-lambda * z);
      for (let i = 0; i < ring.length; i += 3, point++) {
        const u = errors[4 * point] + decay * ring[i];
        const gx = errors[4 * point + 1] + decay * ring[i + 1];
        const gy = errors[4 * point + 2] + decay * ring[i + 2];
        const gz = errors[4 * point + 3] - lambda * decay * ring[i];
        const potential = weights[2 * point] * u * u;
        const gradient = weights[2 * point + 1] * (gx * gx + gy * gy + gz * gz);
        if (potential > largest) largest = potential;
        if (gradient > largest) largest = gradient;
      }
      if (largest > limit * limit) return Infinity;
    }
    return Math.sqrt(largest);
  }
}

/** A grid of about `density` points to the shortest wave, with a line where the corners start. */
function createAxis({ nodes }: RadialRule, density: number): Float64Array {
  const waves = (halfWidth * nodes[nodes.length - 1]) / (2 * Math.PI);
  const steps = 8 * Math.ceil((density * (waves + 2)) / 8);
  return Float64Array.from({ length: steps + 1 }, (_, i) => (halfWidth * i) / steps);
}

function fieldOf(axis: Float64Array, { nodes, weights }: RadialRule, angles: readonly number[]): ErrorField {
  const field = new ErrorField(axis);
  nodes.forEach((lambda, k) => {
    field.add(lambda, ringOnGrid(axis, lambda, weights[k], angles[k]));
  });
  return field;
}

/** The largest weighted error of the full discrete rule, on a finer grid than its angles were chosen on. */
export function measureError(rule: RadialRule, angles: readonly number[]): number {
  const axis = createAxis(rule, 16);
  return fieldOf(axis, rule, angles).largestWith(0, new Float64Array(3 * axis.length ** 2));
}

/**
 * Even numbers of angles, few in sum, that keep the rule's error under `tolerance`. It starts from more than
 * enough, and under a limit that rises to the tolerance takes two angles from every node that can spare them,
 * so that the cheapest savings come first.
 */
export function chooseAngles(rule: RadialRule, tolerance: number): number[] {
  const { nodes, weights } = rule;
  const axis = createAxis(rule, 7);
  const angles = Array.from(nodes, (lambda) => {
    // The error of M angles is about J_M(λρ), which dies within a few cube roots past M = λρ.
    const phase = lambda * halfWidth * Math.SQRT2;
    const digits = Math.max(3 - Math.log10(tolerance) - lambda * Math.LOG10E, 1);
    return 2 * Math.ceil((phase + 1.8 * digits ** (2 / 3) * Math.cbrt(phase)) / 2 + 2);
  });
  const field = fieldOf(axis, rule, angles);
  const changeOf = (k: number): Float64Array => {
    const present = ringOnGrid(axis, nodes[k], weights[k], angles[k]);
    return ringOnGrid(axis, nodes[k], weights[k], angles[k] - 2).map((value, i) => value - present[i]);
  };
  const changes = angles.map((_, k) => changeOf(k));

  for (const share of [0.03, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1]) {
    const limit = rule.error + share * (tolerance - rule.error);
    for (let saved = true; saved;) {
      saved = false;
      for (let k = 0; k < angles.length; k++) {
        if (angles[k] === 2 || field.largestWith(nodes[k], changes[k], limit) > limit) continue;
        field.add(nodes[k], changes[k]);
        angles[k] -= 2;
        changes[k] = changeOf(k);
        saved = true;
      }
    }
  }
  return angles;
}
