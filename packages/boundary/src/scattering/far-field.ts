// The far-field pattern of point sources of the Helmholtz kernel, and the power in a pattern.
import { sphereRule, type Rule } from "@farfield/quadrature";
import { toDirections, type Scattering } from "./scattering.js";

/** Sources as `sum` takes them, with complex strengths. */
export interface Radiators {
  readonly dim: number;
  readonly wavenumber: number;
  readonly sources: Float64Array;
  readonly charges?: Float64Array;
  readonly dipoles?: Float64Array;
}

/** Σ (q − ik d·p) exp(−ik d·y) for one direction d. */
function planeWaveSum(radiators: Radiators, direction: Float64Array): [number, number] {
  const { dim, wavenumber, sources, charges, dipoles } = radiators;
  const wave = direction.map((component) => -wavenumber * component);
  let sumRe = 0;
  let sumIm = 0;
  for (let j = 0; dim * j < sources.length; j++) {
    let re = charges ? charges[2 * j] : 0;
    let im = charges ? charges[2 * j + 1] : 0;
    let phase = 0;
    for (let axis = 0, at = dim * j; axis < dim; axis++, at++) {
      phase += wave[axis] * sources[at];
      if (!dipoles) continue;
      re -= wave[axis] * dipoles[2 * at + 1];
      im += wave[axis] * dipoles[2 * at];
    }
    const cos = Math.cos(phase);
    const sin = Math.sin(phase);
    sumRe += re * cos - im * sin;
    sumIm += re * sin + im * cos;
  }
  return [sumRe, sumIm];
}

/**
 * F(d) = c Σ (q − ik d·p) exp(−ik d·y) along unit directions, where c is 1/4π in space and exp(iπ/4) / √(8πk) in
 * the plane. The cost is the sources times the directions.
 */
export function farFieldOf(radiators: Radiators, directions: Float64Array): Float64Array {
  const { dim, wavenumber } = radiators;
  const inPlane = 1 / Math.sqrt(16 * Math.PI * wavenumber);
  const [cRe, cIm] = dim === 3 ? [1 / (4 * Math.PI), 0] : [inPlane, inPlane];
  const pattern = new Float64Array((2 * directions.length) / dim);
  for (let i = 0; dim * i < directions.length; i++) {
    const [re, im] = planeWaveSum(radiators, directions.subarray(dim * i, dim * (i + 1)));
    pattern[2 * i] = cRe * re - cIm * im;
    pattern[2 * i + 1] = cRe * im + cIm * re;
  }
  return pattern;
}

/**
 * A rule over all directions that integrates |F|² to `eps`, for sources within `size` / k of some point. Beyond
 * the degree `size` and an excess, the harmonics of F fall faster than any power. In |F|² they come squared.
 */
export function directionRule(dim: number, size: number, eps: number): Rule {
  const excess = 1.8 * (Math.log10(1 / eps) / 2) ** (2 / 3) * Math.cbrt(size);
  const degree = 2 * Math.ceil(size + excess) + 4;
  if (dim === 3) return sphereRule(degree);
  const count = degree + 1;
  const nodes = new Float64Array(2 * count);
  for (let j = 0; j < count; j++) {
    nodes[2 * j] = Math.cos((2 * Math.PI * j) / count);
    nodes[2 * j + 1] = Math.sin((2 * Math.PI * j) / count);
  }
  return { nodes, weights: new Float64Array(count).fill((2 * Math.PI) / count) };
}

/** ∫ |F|², from the pattern at the nodes of a rule. F may have several components. */
export function powerOf(pattern: Float64Array, { weights }: Rule): number {
  const width = pattern.length / weights.length;
  return pattern.reduce((total, part, at) => total + weights[Math.floor(at / width)] * part * part, 0);
}

/** The far field of radiators in the plane that lie within a box of this diagonal. */
export function patternInPlane(
  radiators: Radiators,
  diagonal: number,
  eps: number,
): Pick<Scattering, "farField" | "crossSection"> {
  return {
    farField: (directions) => farFieldOf(radiators, toDirections("directions", directions, 2)),
    crossSection() {
      const rule = directionRule(2, (radiators.wavenumber * diagonal) / 2, eps);
      return powerOf(farFieldOf(radiators, rule.nodes), rule);
    },
  };
}
