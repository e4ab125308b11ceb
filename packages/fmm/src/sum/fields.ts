// From rows that hold all of a target's fields side by side, to the caller's arrays.
import { FarfieldError } from "@farfield/core";
import { mathematicsOf, type Widths } from "@farfield/expansions/internal";
import { scaleBy } from "@farfield/linalg/internal";
import { adviseHugePages, loops } from "@farfield/simd";
import { firstBeyond } from "@farfield/tree/internal";
import { scatterRows } from "../rows.js";
import type { CheckedMethod, Fields } from "./options.js";
import type { Chunk } from "./problem.js";

const NAMES = ["potential", "gradient", "hessian"] as const;

export function createFields({ fields }: Widths, count: number): Fields {
  const [potential, gradient, hessian] = NAMES.map((_, derivatives) =>
    adviseHugePages(new Float64Array(count * (fields[derivatives] ?? 0))),
  );
  return { potential, gradient, hessian };
}

/** Deals rows that hold the fields of each vector in turn to those vectors' arrays, from the target `first` on. */
export function fillFields(
  { fields }: Widths,
  vectors: readonly Fields[],
  first: number,
  rows: Float64Array,
): void {
  const fromStride = vectors.length * fields.reduce((sum, width) => sum + width);
  let column = 0;
  for (const vector of vectors) {
    fields.forEach((width, derivatives) => {
      const [from, to] = [rows.subarray(column), vector[NAMES[derivatives]].subarray(first * width)];
      loops().copyColumns({ from, fromStride, to, toStride: width, width, rows: rows.length / fromStride });
      column += width;
    });
  }
}

/** Multiplies a chunk's fields by the kernel's constant, and refuses any that overflowed. */
export function finishFields(rows: Float64Array, factor: number, { first, count }: Chunk): void {
  if (factor !== 1) scaleBy(rows, factor);
  const overflow = firstBeyond(rows, Number.MAX_VALUE);
  if (overflow < 0) return;
  const target = first + Math.floor((overflow * count) / rows.length);
  const message = `the sum at target ${target} overflows; expected smaller charges or points farther apart`;
  throw new FarfieldError("INVALID_ARGUMENT", message);
}

/** The caller's arrays, from rows of fields of which row i belongs to the target `order[i]`. */
export function fieldsOf(
  { kernel, widths, fieldWidth }: CheckedMethod,
  sorted: Float64Array,
  order: Int32Array,
): Fields {
  const rows = scatterRows(sorted, order, fieldWidth, new Float64Array(sorted.length));
  finishFields(rows, mathematicsOf(kernel).factor, { first: 0, count: order.length });
  const fields = createFields(widths, order.length);
  fillFields(widths, [fields], 0, rows);
  return fields;
}
