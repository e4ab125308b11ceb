// Between points and expansions. The loops know only plain sums of waves, so dipoles and gradients are three further
// sets of coefficients, one degree longer, which the rules for derivatives relate to the expansion.
import { memoize, type TaskContext } from "@farfield/core/internal";
import { addScaled } from "@farfield/linalg/internal";
import { loops, type SphericalWaves } from "@farfield/simd";
import type { Complex } from "@farfield/special";
import { complex } from "@farfield/special/internal";
import { derivative, recurrenceOf, termCount } from "../../laplace/solid-harmonics.js";
import { batchesOf } from "../../lists.js";
import type { PointGroups, Points, Shape } from "../../operators.js";
import { couplings } from "./waves.js";

/** The numbers in the sets that are made at a time, so that these stay in the cache. */
const NUMBERS_AT_ONCE = 2 ** 15;

/** The entries of the matrix D along one axis, with the degree of each one's row. */
interface Derivative {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly degrees: Int32Array;
  readonly values: Float64Array;
}

const derivativesOf = memoize(16, (degree: number): Derivative[] =>
  [0, 1, 2].map((axis) => {
    const matrix = derivative(degree, axis);
    const [rows, columns] = [new Int32Array(matrix.rows), new Int32Array(matrix.columns)];
    return { rows, columns, degrees: rows.map(Math.sqrt), values: new Float64Array(matrix.values) };
  }),
);

/** Adds sign (D − w Dᵀ) `from` to `to`, or the transpose of that matrix times it. */
function addDerivative(
  { rows, columns, degrees, values }: Derivative,
  w: Float64Array,
  { sign, isTransposed }: { readonly sign: number; readonly isTransposed: boolean },
  from: Float64Array,
  to: Float64Array,
): void {
  const [first, second] = isTransposed ? [columns, rows] : [rows, columns];
  for (let e = 0; e < values.length; e++) {
    const i = 2 * first[e];
    const j = 2 * second[e];
    const entry = sign * values[e];
    const re = entry * w[2 * degrees[e]];
    const im = entry * w[2 * degrees[e] + 1];
    to[i] += entry * from[j];
    to[i + 1] += entry * from[j + 1];
    to[j] -= re * from[i] - im * from[i + 1];
    to[j + 1] -= re * from[i + 1] + im * from[i];
  }
}

/** Groups whose boxes are all of one level. */
export interface WaveGroups extends PointGroups {
  readonly degree: number;
  /** The expansion of a row and a vector. */
  readonly expansionAt: (row: number, vector: number) => Float64Array;
}

/** Some groups with a table of sets of their own. */
interface Batch {
  readonly waves: SphericalWaves;
  /** For each group and vector: its expansion, and its one or four sets. */
  readonly entries: readonly { readonly expansion: Float64Array; readonly sets: Float64Array[] }[];
}

export class WavePoints {
  readonly #wavenumber: Complex;
  readonly #shape: Shape;
  readonly #context: TaskContext;

  constructor(wavenumber: Complex, shape: Shape, context: TaskContext) {
    this.#wavenumber = wavenumber;
    this.#shape = shape;
    this.#context = context;
  }

  /** Adds the sources' moments in the regular waves, for a multipole, or the outgoing ones, for a local. */
  form(level: WaveGroups, irregular: boolean, sources: Points): void {
    const powers = this.#shape.strengthWidth > 2 ? [0, 1, 1, 1] : [0];
    const differentiate = this.#differentiator(level, irregular ? -1 : 1, irregular);
    for (const { waves, entries } of this.#batches(level, irregular, powers, sources)) {
      loops().sphericalMoments(waves);
      for (const { expansion, sets } of entries) {
        for (let set = 1; set < sets.length; set++) differentiate(set - 1, sets[set], sets[0]);
        addScaled(expansion, 1, sets[0]);
      }
    }
  }

  /** Adds the fields of expansions in the regular waves, for a local, or the outgoing ones, for a multipole. */
  evaluate(level: WaveGroups, irregular: boolean, targets: Points): void {
    const powers = this.#shape.fieldWidth > 2 ? [1, 2, 2, 2] : [1];
    const differentiate = this.#differentiator(level, irregular ? -1 : 1, !irregular);
    for (const { waves, entries } of this.#batches(level, irregular, powers, targets)) {
      for (const { expansion, sets } of entries) {
        sets[0].set(expansion);
        for (let set = 1; set < sets.length; set++) differentiate(set - 1, sets[0], sets[set]);
      }
      loops().sphericalValues(waves);
    }
  }

  #differentiator(
    { degree, frames }: WaveGroups,
    sign: number,
    isTransposed: boolean,
  ): (axis: number, from: Float64Array, to: Float64Array) => void {
    const w = couplings(complex.times(this.#wavenumber, frames[3]), degree + 1);
    const form = { sign, isTransposed };
    let derivatives: Derivative[] | undefined;
    return (axis, from, to) =>
      addDerivative((derivatives ??= derivativesOf(degree + 1))[axis], w, form, from, to);
  }

  /** Each set's terms are divided by its power of the side. The sets of each batch start at zero. */
  *#batches(level: WaveGroups, irregular: boolean, powers: number[], points: Points): Generator<Batch> {
    const { vectors } = this.#shape;
    const order = level.degree + (powers.length > 1 ? 1 : 0);
    const setSize = 2 * termCount(order);
    const groupSize = vectors * powers.length * setSize;
    const common = {
      ...this.#wavenumber,
      order,
      irregular,
      recurrence: recurrenceOf(order),
      powers: Int32Array.from({ length: vectors * powers.length }, (_, set) => powers[set % powers.length]),
      points: points.positions,
      values: points.values,
    };
    const atOnce = Math.ceil(NUMBERS_AT_ONCE / groupSize);
    const table = this.#context.scratch("expansions.sets", atOnce * groupSize);
    const setsOf = Array.from({ length: atOnce * vectors }, (_, entry) =>
      powers.map((_, set) => table.subarray((entry * powers.length + set) * setSize).subarray(0, setSize)),
    );
    for (const { groups, frames, boxes } of batchesOf(level, 3, atOnce)) {
      const entries = [];
      for (let g = 0; g < boxes.length; g++) {
        for (let v = 0; v < vectors; v++)
          entries.push({ expansion: level.expansionAt(boxes[g], v), sets: setsOf[g * vectors + v] });
      }
      yield { waves: { ...common, groups, frames, coefficients: table.fill(0) }, entries };
    }
  }
}
