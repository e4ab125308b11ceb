// Kernels made of two functions f and g of the distance r = |d|, where d is the target less the source. A charge q
// gives the potential f q and the gradient g q d. A force s, in the Stokeslet, gives the velocity f s + g (d·s) d.
import { eachRange, type Pairs } from "../pairs.js";
import type { ElementarySeries } from "../polynomials.js";

/**
 * The f of each form, in space and in the plane:
 *
 *     yukawa    exp(−κr)/r      K₀(κr)            0 at r = 0
 *     stokes    1/r             −log r            0 at r = 0
 *     plummer   1/√(r² + ε²)    −log √(r² + ε²)
 *     gauss     exp(−r²/δ)      the same          also on the line
 */
export const RADIAL_FORMS = { yukawa: 0, stokes: 1, plummer: 2, gauss: 3 } as const;

/** Polynomials of one length, lowest power first, one after another. Only Yukawa's kernel in the plane reads them. */
export interface BesselSeries {
  /** A, B, A′ and B′ in t = x²/4 ≤ 1, where K₀(x) = B − A log √t. */
  readonly ascending: Float64Array;
  /** √x eˣ K₀(x) and √x eˣ K₁(x) in 4/x − 1, for x > 2. */
  readonly descending: Float64Array;
}

export interface RadialKernel extends ElementarySeries, BesselSeries {
  readonly form: number;
  readonly dim: number;
  /** κ, ε or 1/δ. */
  readonly parameter: number;
  /** `dim` for the Stokeslet, whose strengths are as wide. Otherwise 1, or 1 + `dim` with the gradient. */
  readonly fieldWidth: number;
}

type Ends = Pick<Pairs, "targets" | "sources" | "strengths">;

export type RadialSums = RadialKernel & Omit<Pairs, "strengthWidth">;

export interface RadialMatrix extends RadialKernel, Ends {
  /** `fieldWidth` numbers for each target. */
  readonly weights: Float64Array;
  /** Receives a column for each source. */
  readonly entries: Float64Array;
}

/** Of the pair at hand: d, and then f and g. */
const d = new Float64Array(3);
const parts = new Float64Array(2);
const field = new Float64Array(4);

/** Polynomial k of the `count` in a table. */
function evaluateSeries(table: Float64Array, count: number, k: number, x: number): number {
  const length = table.length / count;
  let sum = 0;
  for (let n = length - 1; n >= 0; n--) sum = sum * x + table[k * length + n];
  return sum;
}

function setParts(f: number, g: number): void {
  parts[0] = f;
  parts[1] = g;
}

function yukawaInPlane({ parameter, ascending, descending }: RadialKernel, r: number): void {
  const x = parameter * r;
  if (x > 2) {
    const envelope = Math.exp(-x) / Math.sqrt(x);
    const k1 = envelope * evaluateSeries(descending, 2, 1, 4 / x - 1);
    return setParts(envelope * evaluateSeries(descending, 2, 0, 4 / x - 1), (-parameter * k1) / r);
  }
  const t = (x * x) / 4;
  const log = Math.log(x / 2);
  const a = evaluateSeries(ascending, 4, 0, t);
  const slope = evaluateSeries(ascending, 4, 3, t) - log * evaluateSeries(ascending, 4, 2, t);
  setParts(evaluateSeries(ascending, 4, 1, t) - log * a, 0.5 * parameter * parameter * slope - a / (r * r));
}

function findParts(args: RadialKernel & Ends, i: number, j: number): void {
  const { form, dim, parameter, targets, sources } = args;
  let r2 = form === RADIAL_FORMS.plummer ? parameter * parameter : 0;
  for (let k = 0; k < dim; k++) {
    d[k] = targets[dim * i + k] - sources[dim * j + k];
    r2 += d[k] * d[k];
  }
  if (form === RADIAL_FORMS.gauss) {
    const f = Math.exp(-parameter * r2);
    return setParts(f, -2 * parameter * f);
  }
  if (r2 === 0) return setParts(0, 0);
  const r = Math.sqrt(r2);
  if (form !== RADIAL_FORMS.yukawa) {
    const sign = form === RADIAL_FORMS.stokes ? 1 : -1;
    return dim === 3 ? setParts(1 / r, sign / (r * r2)) : setParts(-Math.log(r), sign / r2);
  }
  if (dim === 2) return yukawaInPlane(args, r);
  const f = Math.exp(-parameter * r) / r;
  setParts(f, (-f * (1 + parameter * r)) / r2);
}

/** Adds to row `to` of `fields` what row `from` of the strengths gives at the offset sign·d. */
function addField(
  args: RadialKernel & Ends,
  from: number,
  sign: number,
  fields: Float64Array,
  to: number,
): void {
  const { form, dim, fieldWidth, strengths } = args;
  const at = to * fieldWidth;
  if (form !== RADIAL_FORMS.stokes) {
    fields[at] += parts[0] * strengths[from];
    for (let k = 1; k < fieldWidth; k++) fields[at + k] += sign * parts[1] * strengths[from] * d[k - 1];
    return;
  }
  let along = 0;
  for (let k = 0; k < dim; k++) along += strengths[from * dim + k] * d[k];
  for (let k = 0; k < dim; k++)
    fields[at + k] += parts[0] * strengths[from * dim + k] + parts[1] * along * d[k];
}

function addRange(args: RadialSums, i: number, begin: number, end: number): void {
  const { vectors, fields, mutual } = args;
  for (let j = begin; j < end; j++) {
    findParts(args, i, j);
    for (let v = 0; v < vectors; v++) {
      addField(args, j * vectors + v, 1, fields, i * vectors + v);
      if (mutual) addField(args, i * vectors + v, -1, fields, j * vectors + v);
    }
  }
}

/** Adds the fields of the listed sources at each target. */
export function radialSums(args: RadialSums): void {
  eachRange(args, addRange);
}

/** Entry (i, j) is the dot product of target i's weights with the field that source j gives there. */
export function radialMatrix(args: RadialMatrix): void {
  const { dim, fieldWidth, weights, entries } = args;
  const [rows, columns] = [args.targets, args.sources].map((points) => Math.floor(points.length / dim));
  for (let j = 0; j < columns; j++) {
    for (let i = 0; i < rows; i++) {
      findParts(args, i, j);
      for (let k = 0; k < fieldWidth; k++) field[k] = 0;
      addField(args, j, 1, field, 0);
      let entry = 0;
      for (let k = 0; k < fieldWidth; k++) entry += weights[i * fieldWidth + k] * field[k];
      entries[j * rows + i] = entry;
    }
  }
}
