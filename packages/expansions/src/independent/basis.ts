// A box is centred on the origin. Its multipole is a multiple of each of a few sources in it, its outgoing nodes, and
// its local expansion is the field at a few weighted targets in it, its incoming nodes (Martinsson and Tygert 2013).
import type { Dense } from "@farfield/linalg/internal";
import type { Points } from "../operators.js";
import type { FieldShape, PointKernel } from "./point-kernel.js";
import type { Sampler } from "./sampler.js";

export type Way = "outgoing" | "incoming";

/** A plain record, which can travel. Only skeletons have proxies and factors. */
export interface Nodes extends Points {
  /** As many points far from the box, and the LU factors of the kernel's matrix between them and the nodes. */
  readonly proxies: Points;
  readonly factors: Float64Array;
}

/** What all boxes of one level share. */
export interface LevelTable {
  readonly outgoing: Nodes;
  readonly incoming: Nodes;
  /** The error allowed in an entry of a transfer between nodes. */
  readonly allowed: number;
}

/** Between points in a box and its nodes. Sources become moments, and solving those gives the multipole. */
export interface Basis {
  /** The moments of each source, or the weighted field at each target from each solved local coefficient. */
  matrixOf(points: Points): Dense;
  /** Adds the sources' moments to the columns, or the fields of the solved columns to the targets. */
  apply(points: Points, columns: Dense): void;
  solve(columns: Dense): void;
}

export interface Compression {
  /** Nodes pass whose error, on points crowded where it is worst, is within this many times the tolerance. */
  readonly leeway: number;
  /** Ever better nodes, until more would be too many. */
  candidates(sampler: Sampler, way: Way): Iterable<Nodes>;
  basisOf(kernel: PointKernel, shape: FieldShape, way: Way, nodes: Nodes): Basis;
  /** About how many nodes a tolerance takes. */
  rankFor(kernel: PointKernel, tolerance: number): number;
}

/** A kernel that needs more nodes than this counts as not compressing. Set-up grows as the cube of it. */
export function mostNodes({ dim, widths }: PointKernel): number {
  return Math.min([200, 600, 1600][dim - 1] * Math.max(widths.charge, widths.fields[0]), 4000);
}
