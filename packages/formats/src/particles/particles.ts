import type { RowSource } from "@farfield/core/internal";

/** What a kernel takes as the charge of one particle. */
export interface ChargeShape {
  /** 1 for a scalar; more for a vector, such as a force. */
  readonly components: number;
  /** Whether each component is a real part followed by an imaginary one. */
  readonly complex: boolean;
  /** The same for each component of a dipole. Default: false. */
  readonly complexDipoles?: boolean;
}

/** The cell that a file states, in as many dimensions as the points were read. */
export interface Cell {
  /** The file, with the line that gives the cell. */
  readonly place: string;
  /** The vector of each edge. */
  readonly edges: readonly (readonly number[])[];
  /** The corner from which they start. */
  readonly origin: readonly number[];
  /** Whether the cell repeats along each edge. A file that does not say has it repeat along all. */
  readonly periodic: readonly boolean[];
}

export interface ParticleOptions {
  /** Which columns hold what, as in `--columns`: `x=1,y=2,z=none,charge=5`, or `1,2,none,5`. */
  readonly columns?: string;
  /** The charge of each element or type, as in `--charges`. The key "*" stands for all others. */
  readonly charges?: Readonly<Record<string, number>>;
  /** The frame or model to read, counted from 1. Default: the first, with a note if there are more. */
  readonly frame?: number;
  /** Coordinates of a point. Default 3. */
  readonly dim?: number;
  /** Default: one real number. */
  readonly chargeShape?: ChargeShape;
  /** The atom style of a LAMMPS data file, as in `--atom-style`. Default: the one that it states or shows. */
  readonly atomStyle?: string;
  /** Whether to move the atoms of a LAMMPS file by their image flags, so that molecules are whole. Default false. */
  readonly unwrap?: boolean;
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
  readonly cell?: Cell;
  /** What the user should be told about how the file was read. Each names the file. */
  readonly notes: string[];
  close(): void;
}

/** What the reader of one format returns. */
export type Contents = Omit<Particles, "close">;
