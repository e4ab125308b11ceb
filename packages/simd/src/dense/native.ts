// The addon takes a matrix as six plain arguments, which it reads much faster than the fields of a record.
import { conjugates, transposes, type Dense, type Form } from "./matrix.js";
import type { IndexOptions } from "./moves.js";
import type { DenseLoops } from "./twins.js";

type Entry = (...values: (ArrayBufferView | number | boolean)[]) => number;

export type DenseEntries = Record<
  | Exclude<keyof DenseLoops, "scatterAdd" | "gather" | "copy" | "swap">
  | "moveIndexed"
  | "moveEntries"
  | "advise",
  Entry
>;

function flags(a: Dense, form: Form = "plain"): number {
  return (a.complex ? 1 : 0) | (transposes(form) ? 2 : 0) | (conjugates(form) ? 4 : 0);
}

/** The addon's entries, with the signatures of their twins. */
// prettier-ignore
export function bindEntries(entries: DenseEntries): DenseLoops {
  function moveIndexed(
    spread: Dense, compact: Dense, rows: Int32Array, columns: Int32Array, options: IndexOptions, adds: boolean,
  ): void {
    const { lower = false, rowStart = 0, columnStart = 0, rowShift = 0, columnShift = 0 } = options;
    entries.moveIndexed(
      spread.data, spread.offset, spread.rows, spread.columns, spread.stride, flags(spread),
      compact.data, compact.offset, compact.rows, compact.columns, compact.stride, flags(compact),
      rows, rowStart, columns, columnStart, rowShift, columnShift, lower, adds,
    );
  }
  function moveEntries(a: Dense, b: Dense, form: Form, swaps: boolean): void {
    entries.moveEntries(
      a.data, a.offset, a.rows, a.columns, a.stride, flags(a),
      b.data, b.offset, b.rows, b.columns, b.stride, flags(b, form),
      swaps,
    );
  }
  return {
    product: (c, a, b, { alpha = 1, beta = 0, left, right, lower = false }) => entries.product(
      c.data, c.offset, c.rows, c.columns, c.stride, flags(c),
      a.data, a.offset, a.rows, a.columns, a.stride, flags(a, left),
      b.data, b.offset, b.rows, b.columns, b.stride, flags(b, right),
      alpha, beta, lower,
    ),
    substitute: (t, b, { triangle, side, form, unit = false }) => entries.substitute(
      t.data, t.offset, t.rows, t.columns, t.stride, flags(t, form),
      b.data, b.offset, b.rows, b.columns, b.stride, flags(b),
      triangle === "upper", side !== "right", unit,
    ),
    choleskyPanel: (a) => entries.choleskyPanel(a.data, a.offset, a.rows, a.columns, a.stride, flags(a)),
    scatterAdd: (to, from, rows, columns, options) => moveIndexed(to, from, rows, columns, options, true),
    gather: (to, from, rows, columns, options) => moveIndexed(from, to, rows, columns, options, false),
    copy: (to, from, form) => moveEntries(to, from, form, false),
    swap: (a, b, form) => moveEntries(a, b, form, true),
    swapRows: (a, partners, begin, end) =>
      entries.swapRows(a.data, a.offset, a.rows, a.columns, a.stride, flags(a), partners, begin, end),
    divide: (to, from, re, im) => entries.divide(
      to.data, to.offset, to.rows, to.columns, to.stride, flags(to),
      from.data, from.offset, from.rows, from.columns, from.stride, flags(from),
      re, im,
    ),
    largest: (a) => entries.largest(a.data, a.offset, a.rows, a.columns, a.stride, flags(a)),
    columnSquares: (a, squares, start) =>
      entries.columnSquares(a.data, a.offset, a.rows, a.columns, a.stride, flags(a), squares, start),
    reflect: (a, tau, squares, start) =>
      entries.reflect(a.data, a.offset, a.rows, a.columns, a.stride, flags(a), tau, squares, start),
    rotate: (a, rotations) => entries.rotate(a.data, a.offset, a.rows, a.columns, a.stride, flags(a), rotations),
  };
}
