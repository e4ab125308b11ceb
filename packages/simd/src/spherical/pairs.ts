import { eachRange, type Pairs } from "../pairs.js";
import type { PhaseSeries } from "../polynomials.js";

/** The wavenumber k, with Im k ≥ 0. */
export interface Wavenumber {
  readonly re: number;
  readonly im: number;
}

/** Strengths and fields are complex, and their widths are 2, or 8 with a dipole or a gradient. */
export type SphericalPairs = Pairs & Wavenumber & PhaseSeries;

/** Of the pair at hand: the unit vector e to the target, and the complex f = exp(ikr)/r, f′, f′/r and f″ − f′/r. */
const e = new Float64Array(3);
const [f, slope, across, along] = [0, 1, 2, 3].map(() => new Float64Array(2));

function findKernel({ re, im }: Wavenumber, r: number): void {
  const size = Math.exp(-im * r) / r;
  f[0] = size * Math.cos(re * r);
  f[1] = size * Math.sin(re * r);
  slope[0] = -(im + 1 / r) * f[0] - re * f[1];
  slope[1] = -(im + 1 / r) * f[1] + re * f[0];
  across[0] = slope[0] / r;
  across[1] = slope[1] / r;
  along[0] = (im * im - re * re) * f[0] + 2 * re * im * f[1] - 3 * across[0];
  along[1] = (im * im - re * re) * f[1] - 2 * re * im * f[0] - 3 * across[1];
}

/** Adds `weight` times the complex product of `factor` and the strength at `from` to the field at `to`. */
function addTerm(args: SphericalPairs, to: number, from: number, factor: Float64Array, weight: number): void {
  const { fields, strengths } = args;
  fields[to] += weight * (factor[0] * strengths[from] - factor[1] * strengths[from + 1]);
  fields[to + 1] += weight * (factor[0] * strengths[from + 1] + factor[1] * strengths[from]);
}

/** Adds to a row of the fields what a row of the strengths gives in the direction sign·e from it. */
function addField(args: SphericalPairs, fieldRow: number, strengthRow: number, sign: number): void {
  const { strengthWidth, fieldWidth } = args;
  const [potential, charge] = [fieldRow * fieldWidth, strengthRow * strengthWidth];
  const dipoleAxes = strengthWidth / 2 - 1;
  addTerm(args, potential, charge, f, 1);
  for (let b = 0; b < dipoleAxes; b++) addTerm(args, potential, charge + 2 + 2 * b, slope, -sign * e[b]);
  for (let a = 0; a < fieldWidth / 2 - 1; a++) {
    const gradient = potential + 2 + 2 * a;
    addTerm(args, gradient, charge, slope, sign * e[a]);
    for (let b = 0; b < dipoleAxes; b++) addTerm(args, gradient, charge + 2 + 2 * b, along, -e[a] * e[b]);
    if (dipoleAxes > 0) addTerm(args, gradient, charge + 2 + 2 * a, across, -1);
  }
}

function addRange(args: SphericalPairs, i: number, begin: number, end: number): void {
  const { targets, sources, vectors, mutual } = args;
  for (let j = begin; j < end; j++) {
    for (let a = 0; a < 3; a++) e[a] = targets[3 * i + a] - sources[3 * j + a];
    const r = Math.sqrt(e[0] * e[0] + e[1] * e[1] + e[2] * e[2]);
    if (r === 0) continue;
    for (let a = 0; a < 3; a++) e[a] /= r;
    findKernel(args, r);
    for (let v = 0; v < vectors; v++) {
      addField(args, i * vectors + v, j * vectors + v, 1);
      if (mutual) addField(args, j * vectors + v, i * vectors + v, -1);
    }
  }
}

/** Adds the fields of the listed sources y ≠ x at each target x, for the kernel exp(ikr)/r. */
export function sphericalPairs(args: SphericalPairs): void {
  eachRange(args, addRange);
}
