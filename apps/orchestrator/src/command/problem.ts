import type { RowSource } from "@farfield/core/internal";
import type { Kernel } from "@farfield/fmm";

export type Derivatives = 0 | 1 | 2;

/** A sum whose particles are read as they are needed. */
export interface Problem {
  readonly kernel: Kernel;
  readonly eps: number;
  readonly derivatives: Derivatives;
  readonly partitions?: number;
  readonly sources: RowSource;
  readonly charges?: RowSource;
  readonly dipoles?: RowSource;
  /** Default: the sources. */
  readonly targets?: RowSource;
}

const columnsByOrder = [["potential"], ["gx", "gy", "gz"], ["hxx", "hxy", "hxz", "hyy", "hyz", "hzz"]];

/** The names of the numbers in a row of results. */
export function resultColumns(derivatives: Derivatives): string[] {
  return columnsByOrder.slice(0, derivatives + 1).flat();
}
