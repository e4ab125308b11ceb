// What scattering by surfaces, by curves and by media have in common.
import type { Job, Numbers } from "@farfield/core";
import {
  checkEps,
  checkFinite,
  checkPositive,
  invalidArgument,
  toFloat64,
  toPoints,
} from "@farfield/core/internal";
import { checkLimits, type CheckedLimits, type IterationLimits } from "../iterate.js";
import { FINEST_SUM } from "../sum-options.js";

/** The incident wave is exp(ik d·x), with the time factor exp(−iωt). */
export interface ScatterOptions extends IterationLimits {
  /** k = 2π / wavelength, above 0. */
  readonly wavenumber: number;
  /** d, where the wave goes, of any length. The default is along x. */
  readonly direction?: Numbers;
  /** The relative error allowed in sums and iterations. The default is 1e-6, and the least 1e-12. */
  readonly eps?: number;
}

/** A solved problem. Its fields are complex: one number at each point, or three for an electric field. */
export interface Scattering {
  /** Complex ones. */
  readonly unknowns: number;
  readonly iterations: number;
  /** The relative residual that was reached. */
  readonly residual: number;
  /** The scattered field at points given row by row. Add the incident wave for the total field. */
  evaluate(targets: Numbers): Float64Array;
  /** `evaluate` as a job, for a pool. */
  evaluateJob(targets: Numbers): Job<Float64Array>;
  /**
   * The pattern F along directions given row by row, of any length. Far from the origin, the scattered field tends
   * to F exp(ikr) / r in space, and to F exp(ikr) / √r in the plane.
   */
  farField(directions: Numbers): Float64Array;
  /** The integral of |F|² over all directions: an area in space, and a length in the plane. */
  crossSection(): number;
}

export const SCATTER_KEYS = ["wavenumber", "direction", "eps", "maxIterations", "onIteration"];

export interface CheckedScatterOptions extends CheckedLimits {
  readonly wavenumber: number;
  /** Of length 1. */
  readonly direction: Float64Array;
  readonly eps: number;
}

/** Vectors given row by row, each scaled to length 1. */
export function toDirections(name: string, given: unknown, dim: number): Float64Array {
  const directions = new Float64Array(toPoints(name, given, dim));
  checkFinite(name, directions);
  for (let at = 0; at < directions.length; at += dim) {
    const length = Math.hypot(...directions.subarray(at, at + dim));
    const label = directions.length === dim ? name : `row ${at / dim} of ${name}`;
    if (length === 0) throw invalidArgument(`the length of ${label}`, 0, "a vector that points somewhere");
    for (let axis = 0; axis < dim; axis++) directions[at + axis] /= length;
  }
  return directions;
}

/** One vector, scaled to length 1. */
export function toDirection(name: string, given: unknown, dim: number): Float64Array {
  const { length } = toFloat64(name, given);
  if (length !== dim) throw invalidArgument(`the number of components of ${name}`, length, `${dim}`);
  return toDirections(name, given, dim);
}

/** Fills in the defaults. The caller checks for unknown keys, since it has keys of its own. */
export function checkScatterOptions(options: ScatterOptions, dim: number): CheckedScatterOptions {
  const { wavenumber, direction = [1, 0, 0].slice(0, dim), eps = 1e-6 } = options;
  return {
    wavenumber: checkPositive("wavenumber", wavenumber),
    direction: toDirection("direction", direction, dim),
    eps: checkEps(eps, FINEST_SUM),
    ...checkLimits(options),
  };
}

/** exp(ik d·x) at each point. */
export function incidentWave(
  { wavenumber, direction }: Pick<CheckedScatterOptions, "wavenumber" | "direction">,
  points: Float64Array,
): Float64Array {
  const dim = direction.length;
  const values = new Float64Array((2 * points.length) / dim);
  for (let i = 0; dim * i < points.length; i++) {
    let along = 0;
    for (let axis = 0; axis < dim; axis++) along += direction[axis] * points[dim * i + axis];
    values[2 * i] = Math.cos(wavenumber * along);
    values[2 * i + 1] = Math.sin(wavenumber * along);
  }
  return values;
}
