// Matrices as the algorithms see them: column by column, as views that share their numbers. Nothing here is checked.
import { adviseHugePages, denseLoops, placeOf, transposes, type Dense, type Form } from "@farfield/simd";

export {
  adviseHugePages,
  imaginaryAt,
  placeOf,
  realAt,
  setEntry,
  widthOf,
  type Dense,
  type Form,
} from "@farfield/simd";

export function view(
  data: Float64Array,
  offset: number,
  rows: number,
  columns: number,
  complex: boolean,
  stride = rows,
): Dense {
  return { data, offset, rows, columns, stride, complex };
}

/** The part of `a` that starts at entry (row, column), with no copy. */
export function block(a: Dense, row: number, column: number, rows: number, columns: number): Dense {
  return view(a.data, placeOf(a, row, column), rows, columns, a.complex, a.stride);
}

export function zeros(rows: number, columns: number, complex: boolean): Dense {
  return view(
    adviseHugePages(new Float64Array((complex ? 2 : 1) * rows * columns)),
    0,
    rows,
    columns,
    complex,
  );
}

export function identity(rows: number, columns: number, complex: boolean): Dense {
  const a = zeros(rows, columns, complex);
  for (let i = 0; i < Math.min(rows, columns); i++) a.data[placeOf(a, i, i)] = 1;
  return a;
}

export function clear(a: Dense): void {
  for (let j = 0; j < a.columns; j++) a.data.fill(0, placeOf(a, 0, j), placeOf(a, a.rows, j));
}

/** to = form(from). */
export function copyInto(to: Dense, from: Dense, form: Form = "plain"): void {
  denseLoops().copy(to, from, form);
}

export function copyOf(a: Dense, form: Form = "plain"): Dense {
  const copy = transposes(form) ? zeros(a.columns, a.rows, a.complex) : zeros(a.rows, a.columns, a.complex);
  copyInto(copy, a, form);
  return copy;
}
