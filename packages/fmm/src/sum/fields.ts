import type { Widths } from "@farfield/expansions/internal";
import { adviseHugePages, loops } from "@farfield/simd";
import type { SumResult } from "./options.js";

/** Row by row in the order of the targets. What was not asked for is empty. */
export type Fields = Omit<SumResult, "settings">;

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
