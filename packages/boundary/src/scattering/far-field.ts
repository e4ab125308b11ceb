// The far-field pattern of point sources of the Helmholtz kernel, and the power in a pattern.
import { signatureOf, type Radiators } from "@farfield/fmm/internal";
import { addComplexScaled } from "@farfield/linalg/internal";
import { sphereRule, type Rule } from "@farfield/quadrature";
import { toDirections, type Scattering } from "./scattering.js";

/**
 * F(d) = c Σ (q − ik d·p) exp(−ik d·y) along unit directions, where c is 1/4π in space and exp(iπ/4) / √(8πk) in
 * the plane. The cost is the sources times the directions.
 */
export function farFieldOf(radiators: Radiators, directions: Float64Array): Float64Array {
  const { dim, wavenumber } = radiators;
  const inPlane = 1 / Math.sqrt(16 * Math.PI * wavenumber);
  const [cRe, cIm] = dim === 3 ? [1 / (4 * Math.PI), 0] : [inPlane, inPlane];
  const pattern = new Float64Array((2 * directions.length) / dim);
  addComplexScaled(pattern, cRe, cIm, signatureOf(radiators, directions));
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
