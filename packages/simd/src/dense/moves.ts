import {
  addToEntry,
  conjugates,
  imaginaryAt,
  realAt,
  setEntry,
  transposes,
  type Dense,
  type Form,
} from "./matrix.js";

/** to = form(from). */
export function copy(to: Dense, from: Dense, form: Form): void {
  for (let j = 0; j < to.columns; j++) {
    for (let i = 0; i < to.rows; i++)
      setEntry(to, i, j, realAt(from, i, j, form), imaginaryAt(from, i, j, form));
  }
}

/** Exchanges A and form(B). */
export function swap(a: Dense, b: Dense, form: Form): void {
  for (let j = 0; j < a.columns; j++) {
    for (let i = 0; i < a.rows; i++) {
      const re = realAt(a, i, j);
      const im = imaginaryAt(a, i, j, conjugates(form) ? "conjugate" : "plain");
      setEntry(a, i, j, realAt(b, i, j, form), imaginaryAt(b, i, j, form));
      if (transposes(form)) setEntry(b, j, i, re, im);
      else setEntry(b, i, j, re, im);
    }
  }
}

/** Exchanges rows i and `partners[i]`, for each i from `begin` to before `end` in turn. */
export function swapRows(a: Dense, partners: Int32Array, begin: number, end: number): void {
  for (let j = 0; j < a.columns; j++) {
    for (let i = begin; i < end; i++) {
      const re = realAt(a, i, j);
      const im = imaginaryAt(a, i, j);
      setEntry(a, i, j, realAt(a, partners[i], j), imaginaryAt(a, partners[i], j));
      setEntry(a, partners[i], j, re, im);
    }
  }
}

/** Row i of the compact matrix stands for row `rows[rowStart + i] - rowShift`, and likewise for columns. */
export interface IndexOptions {
  /** Only the entries of the compact matrix with i ≥ j take part. */
  readonly lower?: boolean;
  readonly rowStart?: number;
  readonly columnStart?: number;
  readonly rowShift?: number;
  readonly columnShift?: number;
}

function eachIndexed(
  compact: Dense,
  rows: Int32Array,
  columns: Int32Array,
  { lower = false, rowStart = 0, columnStart = 0, rowShift = 0, columnShift = 0 }: IndexOptions,
  visit: (i: number, j: number, row: number, column: number) => void,
): void {
  for (let j = 0; j < compact.columns; j++) {
    for (let i = lower ? j : 0; i < compact.rows; i++) {
      visit(i, j, rows[rowStart + i] - rowShift, columns[columnStart + j] - columnShift);
    }
  }
}

/** to[rows[i], columns[j]] += from[i, j]. */
export function scatterAdd(
  to: Dense,
  from: Dense,
  rows: Int32Array,
  columns: Int32Array,
  options: IndexOptions,
): void {
  eachIndexed(from, rows, columns, options, (i, j, row, column) => {
    addToEntry(to, row, column, realAt(from, i, j), imaginaryAt(from, i, j));
  });
}

/** to[i, j] = from[rows[i], columns[j]]. */
export function gather(
  to: Dense,
  from: Dense,
  rows: Int32Array,
  columns: Int32Array,
  options: IndexOptions,
): void {
  eachIndexed(to, rows, columns, options, (i, j, row, column) => {
    setEntry(to, i, j, realAt(from, row, column), imaginaryAt(from, row, column));
  });
}
