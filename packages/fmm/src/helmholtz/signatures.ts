// The diagonal form, direction by direction, as Rokhlin (1992) and Coifman, Rokhlin and Wandzura (1993) write it:
//
//   exp(ik|X + d|)/|X + d| ≈ (ik/4π) ∫ exp(ik s·d) T(kX, s·X/X) ds,   T(κ, t) = Σ i^l (2l + 1) h_l(κ) P_l(t).
import { transferSeries, type Points, type Shape } from "@farfield/expansions/internal";
import type { Rule } from "@farfield/quadrature";
import type { Complex } from "@farfield/special";
import { complex } from "@farfield/special/internal";

/**
 * T(κ, ·) up to the term l = `terms`. With a window it goes on to twice as many, which fade as cos², and is then small
 * but near t = 1 (Coifman, Rokhlin and Wandzura 1994, equation 4).
 */
export function transferFunction(
  kappa: number,
  terms: number,
  hasWindow = false,
): (cosine: number) => Complex {
  const series = transferSeries({ re: kappa, im: 0 }, 1, hasWindow ? 2 * terms : terms).map((term, l) => {
    const taper = Math.cos((Math.PI * Math.max(l - terms, 0)) / (2 * Math.max(terms, 1))) ** 2;
    return complex.multiply(term, { re: 0, im: -taper / kappa });
  });
  return (cosine) => {
    let [re, im] = [0, 0];
    for (let l = 0, legendre = 1, older = 0; l < series.length; l++) {
      re += series[l].re * legendre;
      im += series[l].im * legendre;
      const next = ((2 * l + 1) * cosine * legendre - l * older) / (l + 1);
      older = legendre;
      legendre = next;
    }
    return { re, im };
  };
}

/** Plane waves of a real wavenumber, along the nodes of a rule on the sphere. A signature is complex, node by node. */
export interface PlaneWaves {
  readonly wavenumber: number;
  readonly rule: Rule;
}

function dot(a: ArrayLike<number>, i: number, b: ArrayLike<number>, j: number): number {
  return a[3 * i] * b[3 * j] + a[3 * i + 1] * b[3 * j + 1] + a[3 * i + 2] * b[3 * j + 2];
}

/** Sources as `sum` takes them, with complex strengths. */
export interface Radiators {
  readonly dim: number;
  readonly wavenumber: number;
  readonly sources: Float64Array;
  readonly charges?: Float64Array;
  readonly dipoles?: Float64Array;
}

function signatureAlong(radiators: Radiators, direction: Float64Array): [re: number, im: number] {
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

/** Σ (q − ik s·p) exp(−ik s·y) along each of the unit directions s. The cost is the sources times the directions. */
export function signatureOf(radiators: Radiators, directions: Float64Array): Float64Array {
  const { dim } = radiators;
  const signature = new Float64Array((2 * directions.length) / dim);
  for (let s = 0; dim * s < directions.length; s++)
    signature.set(signatureAlong(radiators, directions.subarray(dim * s, dim * (s + 1))), 2 * s);
  return signature;
}

/** The values of a transfer function at some of the nodes. */
export interface Transfer {
  readonly nodes: Int32Array;
  readonly values: Float64Array;
}

export interface Truncation {
  readonly terms: number;
  readonly hasWindow: boolean;
  /** The nodes where T is under this fraction of its largest value are left out. */
  readonly cutoff: number;
}

/** T for a target's centre at `offset` from its source's. */
export function transferOf(
  { wavenumber, rule }: PlaneWaves,
  offset: readonly number[],
  truncation: Truncation,
): Transfer {
  const distance = Math.hypot(...offset);
  const transfer = transferFunction(wavenumber * distance, truncation.terms, truncation.hasWindow);
  const all = Array.from(rule.weights, (_, s) => transfer(dot(rule.nodes, s, offset, 0) / distance));
  const sizes = all.map(({ re, im }) => Math.sqrt(re * re + im * im));
  const least = truncation.cutoff * sizes.reduce((largest, size) => Math.max(largest, size));
  const nodes = new Int32Array(all.keys()).filter((s) => sizes[s] >= least);
  const values = new Float64Array(2 * nodes.length).map((_, at) => all[nodes[at >> 1]][at & 1 ? "im" : "re"]);
  return { nodes, values };
}

export function addTransfer(
  { nodes, values }: Transfer,
  outgoing: Float64Array,
  incoming: Float64Array,
): void {
  for (let k = 0; k < nodes.length; k++) {
    const at = 2 * nodes[k];
    incoming[at] += values[2 * k] * outgoing[at] - values[2 * k + 1] * outgoing[at + 1];
    incoming[at + 1] += values[2 * k] * outgoing[at + 1] + values[2 * k + 1] * outgoing[at];
  }
}

/** Adds (ik/4π) ∫ exp(ik s·x) g(s) ds, and its gradient if the shape has one, for targets at x from their centre. */
export function addIncoming(
  waves: PlaneWaves,
  incoming: Float64Array,
  targets: Points,
  { fieldWidth }: Pick<Shape, "fieldWidth">,
): void {
  const { wavenumber, rule } = waves;
  const { positions, values } = targets;
  for (let s = 0; s < rule.weights.length; s++) {
    const weight = (wavenumber * rule.weights[s]) / (4 * Math.PI);
    const amplitude = { re: -weight * incoming[2 * s + 1], im: weight * incoming[2 * s] };
    for (let i = 0, at = 0; at < values.length; i++, at += fieldWidth) {
      const { re, im } = complex.multiply(
        amplitude,
        complex.cis(wavenumber * dot(rule.nodes, s, positions, i)),
      );
      values[at] += re;
      values[at + 1] += im;
      for (let axis = 0; 2 * axis + 2 < fieldWidth; axis++) {
        values[at + 2 * axis + 2] -= wavenumber * rule.nodes[3 * s + axis] * im;
        values[at + 2 * axis + 3] += wavenumber * rule.nodes[3 * s + axis] * re;
      }
    }
  }
}
