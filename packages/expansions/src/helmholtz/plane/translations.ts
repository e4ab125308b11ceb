// By Graf's addition theorem every translation is a convolution, b_l = Σ_n T_(n−l) a_n, where the T are the waves at
// the new centre as seen from the old. Small boxes apply it as a matrix, whose entries carry the scales of both series.
// Large ones go to the far-field signature Σ a_n exp(−inθ), on which it is diagonal (Rokhlin 1990).
import type { TaskContext } from "@farfield/core/internal";
import { product, smoothLength, transformAxis, view } from "@farfield/linalg/internal";
import { loops } from "@farfield/simd";
import { numberRows } from "../../lists.js";

const SERIES_AT_ONCE = 128;

/** The series of one level in a table, as far as the term `degree`. */
export interface SeriesTable {
  readonly table: Float64Array;
  readonly degree: number;
  /** Where the term 0 of a row's series for one vector lies. */
  readonly middleOf: (row: number, vector: number) => number;
}

/** Pairs of rows that one convolution joins. */
export interface Shift {
  /** The T, as far as the sum of both degrees on each side. */
  readonly waves: Float64Array;
  readonly sources: Int32Array;
  readonly targets: Int32Array;
}

export interface Ends {
  readonly from: SeriesTable;
  readonly to: SeriesTable;
  readonly vectors: number;
}

/** The factor of T_(n−l) in entry (l, n), from |l|, |n| and |n − l|. */
export type Weight = (l: number, n: number, gap: number) => number;

function copyRun(from: Float64Array, begin: number, length: number, to: Float64Array, at: number): void {
  for (let k = 0; k < length; k++) to[at + k] = from[begin + k];
}

function addRun(from: Float64Array, begin: number, length: number, to: Float64Array, at: number): void {
  for (let k = 0; k < length; k++) to[at + k] += from[begin + k];
}

function fillMatrix(
  waves: Float64Array,
  weight: Weight,
  from: number,
  to: number,
  entries: Float64Array,
): void {
  for (let n = -from, at = 0; n <= from; n++) {
    for (let l = -to, wave = 2 * (n + from + 2 * to); l <= to; l++, wave -= 2) {
      const factor = weight(Math.abs(l), Math.abs(n), Math.abs(n - l));
      entries[at++] = factor * waves[wave];
      entries[at++] = factor * waves[wave + 1];
    }
  }
}

/** Costs 32 flops times the product of the degrees, for each pair and vector. */
export function shiftByMatrix(shift: Shift, weight: Weight, ends: Ends, { scratch }: TaskContext): void {
  const { waves, sources, targets } = shift;
  const { from, to, vectors } = ends;
  const [rows, columns] = [2 * to.degree + 1, 2 * from.degree + 1];
  const matrix = view(scratch("helmholtz.matrix", 2 * rows * columns), 0, rows, columns, true);
  fillMatrix(waves, weight, from.degree, to.degree, matrix.data);
  const input = scratch("helmholtz.from", 2 * columns * SERIES_AT_ONCE);
  const output = scratch("helmholtz.to", 2 * rows * SERIES_AT_ONCE);
  const startOf = ({ middleOf, degree }: SeriesTable, boxes: Int32Array, series: number): number =>
    middleOf(boxes[Math.floor(series / vectors)], series % vectors) - 2 * degree;

  for (let first = 0; first < sources.length * vectors; first += SERIES_AT_ONCE) {
    const count = Math.min(SERIES_AT_ONCE, sources.length * vectors - first);
    for (let k = 0; k < count; k++)
      copyRun(from.table, startOf(from, sources, first + k), 2 * columns, input, 2 * columns * k);
    product(view(output, 0, rows, count, true), matrix, view(input, 0, columns, count, true));
    for (let k = 0; k < count; k++)
      addRun(output, 2 * rows * k, 2 * rows, to.table, startOf(to, targets, first + k));
  }
}

/** Lays the terms around `middle` on a circle, with the negative ones at its end. */
function wrapSeries(table: Float64Array, middle: number, degree: number, circle: Float64Array): void {
  copyRun(table, middle, 2 * degree + 2, circle, 0);
  copyRun(table, middle - 2 * degree, 2 * degree, circle, circle.length - 2 * degree);
}

function addUnwrapped(circle: Float64Array, table: Float64Array, middle: number, degree: number): void {
  addRun(circle, 0, 2 * degree + 2, table, middle);
  addRun(circle, circle.length - 2 * degree, 2 * degree, table, middle - 2 * degree);
}

/**
 * For series with no scale. Each box is transformed once, however many shifts it takes part in. The directions are
 * enough for no term to alias, so between levels the transforms interpolate and filter exactly. For n terms it costs
 * O(n) for each pair, and O(n log n) for each box.
 */
export function shiftSignatures(shifts: readonly Shift[], ends: Ends, { scratch }: TaskContext): void {
  const { from, to, vectors } = ends;
  const reach = from.degree + to.degree;
  const length = smoothLength(2 * reach + 1);
  const circles = (name: string, count: number): Float64Array => scratch(name, 2 * length * count).fill(0);
  const circleOf = (all: Float64Array, k: number): Float64Array =>
    all.subarray(2 * length * k, 2 * length * (k + 1));
  function transform(all: Float64Array, inverse: boolean, scale = 1): void {
    transformAxis({ from: all, to: all, length, inner: 1, inverse, scale });
  }

  const diagonals = circles("helmholtz.matrix", shifts.length);
  shifts.forEach(({ waves }, s) => wrapSeries(waves, 2 * reach, reach, circleOf(diagonals, s)));
  transform(diagonals, true, 1 / length);
  const sources = numberRows(shifts, "sources");
  const targets = numberRows(shifts, "targets");
  const places = shifts.map((shift) => ({
    fromRows: shift.sources.map((row) => sources.numbers[row]),
    toRows: shift.targets.map((row) => targets.numbers[row]),
  }));

  for (let v = 0; v < vectors; v++) {
    const sent = circles("helmholtz.from", sources.rows.length);
    sources.rows.forEach((row, k) =>
      wrapSeries(from.table, from.middleOf(row, v), from.degree, circleOf(sent, k)),
    );
    transform(sent, false);
    const received = circles("helmholtz.to", targets.rows.length);
    places.forEach((rows, s) => {
      loops().addDiagonalProducts({ diagonal: circleOf(diagonals, s), from: sent, to: received, ...rows });
    });
    transform(received, true);
    targets.rows.forEach((row, k) =>
      addUnwrapped(circleOf(received, k), to.table, to.middleOf(row, v), to.degree),
    );
  }
}
