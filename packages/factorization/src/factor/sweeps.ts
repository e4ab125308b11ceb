// Products and solves with F = M₁ M₂ … Mₖ · Nₖ … N₂ N₁, stage by stage. Only vectors move: each part is swept where it is.
import { call, stream, type Steps, type Task } from "@farfield/core/internal";
import {
  block as cut,
  clear,
  copyInto,
  copyOf,
  createWorkspace,
  view,
  zeros,
  type Dense,
} from "@farfield/linalg/internal";
import { pick } from "../indices.js";
import type { Algebra } from "./algebra.js";
import { blockSweeps, usesColumns, type Sweep } from "./block-sweeps.js";
import { blockAt, blockCount, type Blocks } from "./blocks.js";
import type { Factored, Part } from "./method.js";
import { putRows, scaleRows, takeRows } from "./rows.js";
import type { Footprint } from "./summary.js";

interface SweepInput {
  readonly algebra: Algebra;
  readonly size: number;
  readonly sweep: Sweep;
  readonly blocks: Blocks;
  readonly footprint: Footprint;
  /** A row for each index of the footprint. */
  readonly x: Dense;
}

function isAscending({ half, inverse }: Sweep): boolean {
  return (half === "lower") === inverse;
}

/** Lower halves only add to the rows that a part shares, and upper halves only read them. */
export const sweepPart: Task<SweepInput, { x: Dense }> = {
  name: "factor.sweep",
  outputs: { x: {} },
  run({ algebra, size, sweep, blocks, footprint, x }, context) {
    const { columns, complex } = x;
    const workspace = createWorkspace(complex, context.scratch);
    const whole = workspace("swept vectors", size, columns);
    const work = workspace("swept block", x.rows, columns);
    putRows(whole, x, footprint.indices);

    const count = blockCount(blocks);
    for (let step = 0; step < count; step++) {
      const block = blockAt(blocks, isAscending(sweep) ? step : count - 1 - step, algebra);
      const indices = usesColumns(sweep) ? block.columns : block.rows;
      const rows = view(work.data, 0, indices.length, columns, complex);
      takeRows(rows, whole, indices);
      blockSweeps[block.type](block, rows, sweep, algebra);
      putRows(whole, rows, indices);
    }

    const rows = sweep.half === "lower" ? x.rows : footprint.owned;
    const data = context.allocate(Float64Array, (complex ? 2 : 1) * rows * columns);
    const swept = view(data, 0, rows, columns, complex);
    takeRows(swept, whole, footprint.indices);
    return { x: swept };
  },
};

function* sweepStage(
  factored: Factored,
  parts: readonly Part[],
  x: Dense,
  sweep: Sweep,
  share: number,
): Steps<void> {
  const { algebra } = factored;
  const { order } = usesColumns(sweep) ? factored.columns : factored.rows;
  const shares = parts.map(({ blocks, summary }) => {
    const footprint = summary.footprints.at(usesColumns(sweep) ? -1 : 0) as Footprint;
    const { owned } = footprint;
    const names = pick(order, footprint.indices);
    const rows = zeros(names.length, x.columns, x.complex);
    takeRows(rows, x, names);
    if (sweep.half === "lower") clear(cut(rows, owned, 0, names.length - owned, x.columns));
    const input = { algebra, size: x.rows, sweep, blocks, footprint, x: rows };
    return { names, owned, swept: call(sweepPart, input, share * summary.bytes).output("x") };
  });
  yield* stream(
    shares.map(({ swept }) => swept),
    (rows, p) => putRows(x, rows, shares[p].names, shares[p].owned),
  );
}

/** Between the halves of an LU factorization, the entry of each pivot passes between its row and its column. */
function crossOver({ pivotRows, pivotColumns }: Factored, x: Dense, { inverse, transpose }: Sweep): void {
  if (pivotRows === pivotColumns) return;
  const [from, to] = inverse === transpose ? [pivotColumns, pivotRows] : [pivotRows, pivotColumns];
  const pivots = zeros(x.rows, x.columns, x.complex);
  takeRows(pivots, x, from);
  putRows(x, pivots, to);
}

function* sweepHalf(factored: Factored, x: Dense, sweep: Sweep, share: number): Steps<void> {
  const { stages } = factored;
  const { scales } = usesColumns(sweep) ? factored.columns : factored.rows;
  const perByte = share / stages.flat().reduce((bytes, { summary }) => bytes + summary.bytes, 1);
  // The scales are outermost, and the crossing innermost.
  if (isAscending(sweep)) scaleRows(x, scales, !sweep.inverse);
  else if (sweep.half === "upper") crossOver(factored, x, sweep);
  for (const parts of isAscending(sweep) ? stages : stages.toReversed()) {
    yield* sweepStage(factored, parts, x, sweep, perByte);
  }
  if (!isAscending(sweep)) scaleRows(x, scales, !sweep.inverse);
  else if (sweep.half === "upper") crossOver(factored, x, sweep);
}

export interface SweepOptions {
  readonly inverse: boolean;
  readonly transpose?: boolean;
  /** One half of F = lower · upper. Those of a Cholesky factorization are each other's adjoints. */
  readonly only?: Sweep["half"];
  /** The fraction of the run's work that this is. */
  readonly share?: number;
}

/** Replaces the columns of `x`, in the caller's numbering, by their products with F, F⁻¹ or the transposes. */
export function* sweepSteps(factored: Factored, x: Dense, options: SweepOptions): Steps<void> {
  const { inverse, transpose = false, only, share = 0 } = options;
  const { symmetry } = factored.algebra;
  const both = inverse ? (["lower", "upper"] as const) : (["upper", "lower"] as const);
  const halves = only ? [only] : both;
  const conjugate = (): void => {
    if (transpose && symmetry === "hermitian") copyInto(x, copyOf(x, "conjugate"));
  };
  conjugate();
  for (const half of halves) {
    const sweep = { half, inverse, transpose: transpose && symmetry === "general" };
    yield* sweepHalf(factored, x, sweep, share / halves.length);
  }
  conjugate();
}

/** Vectors that are swept together. More would be little faster, and each worker needs room for them all. */
const BATCH = 16;

/** The same for a list of vectors, which are left as they are. */
export function* sweepVectors(
  factored: Factored,
  vectors: readonly Float64Array[],
  options: SweepOptions,
): Steps<Float64Array[]> {
  const results: Float64Array[] = [];
  for (let first = 0; first < vectors.length; first += BATCH) {
    const batch = vectors.slice(first, first + BATCH);
    const { length } = batch[0];
    const x = zeros(factored.size, batch.length, factored.algebra.complex);
    batch.forEach((vector, j) => x.data.set(vector, j * length));
    yield* sweepSteps(factored, x, {
      ...options,
      share: ((options.share ?? 0) * batch.length) / vectors.length,
    });
    if (batch.length === 1) results.push(x.data);
    else results.push(...batch.map((_, j) => x.data.slice(j * length, (j + 1) * length)));
  }
  return results;
}
