import type { RowSource } from "@farfield/core/internal";

export interface ParticleOptions {
  /** Which columns hold what, as in `--columns`: `x=1,y=2,z=none,q=5`, or `1,2,none,5`. */
  readonly columns?: string;
  /** The charge of each element or type, as in `--charges`. */
  readonly charges?: Readonly<Record<string, number>>;
  /** The frame or model to read, counted from 1. Default: the first, with a note if there are more. */
  readonly frame?: number;
  /** Coordinates of a point. Default 3. */
  readonly dim?: 2 | 3;
  /** With "positions", as for targets, charges and dipoles are not read. Default "charges". */
  readonly need?: "charges" | "positions";
}

export interface Particles {
  readonly count: number;
  readonly points: RowSource;
  readonly charges?: RowSource;
  readonly dipoles?: RowSource;
  /** What the user should be told about how the file was read. */
  readonly notes: string[];
  close(): void;
}
