import type { TaskContext } from "@farfield/core/internal";
import { view, type Dense } from "@farfield/linalg/internal";

/** A work buffer of integers, with arbitrary contents. */
export function scratchIndices({ scratch }: TaskContext, name: string, length: number): Int32Array {
  const { buffer, byteOffset } = scratch(name, Math.ceil(length / 2));
  return new Int32Array(buffer, byteOffset, length);
}

/** A work matrix, with arbitrary contents. */
export function scratchMatrix(
  { scratch }: TaskContext,
  name: string,
  { rows, columns, complex }: Pick<Dense, "rows" | "columns" | "complex">,
): Dense {
  return view(scratch(name, (complex ? 2 : 1) * rows * columns), 0, rows, columns, complex);
}
