import type { RowSource } from "@farfield/core/internal";

export interface ParticleOptions {
  /** Which columns hold what, as in `--columns`: `x=1,y=2,z=none,charge=5`, or `1,2,none,5`. */
  readonly columns?: string;
  /** The charge of each element or type, as in `--charges`. The key "*" stands for all others. */
  readonly charges?: Readonly<Record<string, number>>;
  /** The frame or model to read, counted from 1. Default: the first, with a note if there are more. */
  readonly frame?: number;
  /** Coordinates of a point. Default 3. */
  readonly dim?: 2 | 3;
  /** With "positions", as for targets, charges and dipoles are not read. Default "charges". */
  readonly need?: "charges" | "positions";
}

/** At least one particle. Reading rows from an `.npy` file may throw, as its values are checked only then. */
export interface Particles {
  readonly count: number;
  readonly points: RowSource;
  /** Absent if only positions were asked for, or if there are only dipoles. */
  readonly charges?: RowSource;
  readonly dipoles?: RowSource;
  /** What the user should be told about how the file was read. Each names the file. */
  readonly notes: string[];
  close(): void;
}

/** What the reader of one format returns. */
export type Contents = Omit<Particles, "close">;
