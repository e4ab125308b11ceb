// Multipole to local: the kernel's matrix from the outgoing nodes of one box to the incoming nodes of another. Each
// offset sees a box from one side only, so its matrix has a far lower rank than the nodes' own.
import { fillWithIndices, type TaskContext } from "@farfield/core/internal";
import { copyOf, gather, product, scatterAdd, type Dense } from "@farfield/linalg/internal";
import type { Points } from "../operators.js";
import type { LevelTable } from "./basis.js";
import {
  countOf,
  kernelMatrix,
  movePoints,
  pickPoints,
  realMatrix,
  type PointKernel,
} from "./point-kernel.js";
import { interpolateWithin } from "./skeleton.js";

/** Factoring a matrix costs as much as some hundred products with it, and later lists will use it again. */
const PAIRS_WORTH_FACTORING = 150;
/** A kernel that takes longer than this many nanoseconds is not evaluated again if its matrix can be kept. */
const COSTLY = 10;
const COLUMNS_AT_ONCE = 192;
/** Of the matrices that each thread keeps. */
const MOST_BYTES = 2 ** 29;

/** A matrix as factors, in the order in which they are applied. It has none if it is negligible. */
type Transfer = readonly Dense[];

/** The transfers of this thread's latest kernel, with the oldest first. */
const kept = {
  kernel: undefined as PointKernel | undefined,
  transfers: new Map<string, Transfer>(),
  bytes: 0,
};

const bytesOf = (transfer: Transfer): number => transfer.reduce((sum, { data }) => sum + data.byteLength, 0);

function remember(kernel: PointKernel, key: string, make: () => Transfer): Transfer {
  if (kept.kernel !== kernel) Object.assign(kept, { kernel, transfers: new Map(), bytes: 0 });
  const known = kept.transfers.get(key);
  if (known) return known;
  const transfer = make();
  kept.bytes += bytesOf(transfer);
  for (const [oldKey, old] of kept.transfers) {
    if (kept.bytes <= MOST_BYTES) break;
    kept.transfers.delete(oldKey);
    kept.bytes -= bytesOf(old);
  }
  kept.transfers.set(key, transfer);
  return transfer;
}

/** K ≈ K[:, J] P, where P is the identity at J. */
function factorTransfer(
  kernel: PointKernel,
  targets: Points,
  table: LevelTable,
  room: Float64Array,
): Transfer {
  const found = interpolateWithin(kernelMatrix(kernel, targets, table.outgoing, room), table.allowed);
  if (found === undefined) return [];
  const { order, coefficients } = found;
  const rank = coefficients.rows;
  const interpolation = realMatrix(rank, order.length);
  for (let k = 0; k < rank; k++) interpolation.data[order[k] * rank + k] = 1;
  scatterAdd(interpolation, coefficients, fillWithIndices(new Int32Array(rank)), order, {
    columnStart: rank,
  });
  const columns = kernelMatrix(
    kernel,
    targets,
    pickPoints(table.outgoing, kernel.dim, order.subarray(0, rank)),
  );
  return [interpolation, columns];
}

export interface TransferRequest {
  /** Names the table and the offset. */
  readonly key: string;
  readonly table: LevelTable;
  /** The target box's centre less the source box's. */
  readonly shift: readonly number[];
  /** Columns of the multipoles, and of the locals. */
  readonly sources: Int32Array;
  readonly targets: Int32Array;
}

/** The choice depends on the request alone, never on what is kept, so that every runner gives the same bits. */
function transferFor(kernel: PointKernel, request: TransferRequest, { scratch }: TaskContext): Transfer {
  const { key, table, shift, sources } = request;
  const entries = countOf(table.incoming, kernel.dim) * countOf(table.outgoing, kernel.dim);
  const room = scratch("independent.matrix", entries);
  const targets = (): Points => movePoints(table.incoming, shift);
  const whole = (): Dense => kernelMatrix(kernel, targets(), table.outgoing, room);
  const levelBytes = 8 * entries * (7 ** kernel.dim - 3 ** kernel.dim);
  if (sources.length >= PAIRS_WORTH_FACTORING && levelBytes < 2 * MOST_BYTES)
    return remember(kernel, `${key} factored`, () => factorTransfer(kernel, targets(), table, room));
  if (kernel.pairCost > COSTLY && levelBytes < MOST_BYTES)
    return remember(kernel, key, () => [copyOf(whole())]);
  return [whole()];
}

/** Adds the product of the factors with some columns of `from`, solved if need be, to some columns of `to`. */
export function addColumnProducts(
  steps: readonly (Dense | ((columns: Dense) => void))[],
  from: { readonly table: Dense; readonly columns: Int32Array; readonly rows: number },
  to: { readonly table: Dense; readonly columns: Int32Array },
  { scratch }: TaskContext,
): void {
  const rows = fillWithIndices(new Int32Array(from.table.rows));
  const work = (turn: number, height: number, count: number): Dense =>
    realMatrix(height, count, scratch(turn % 2 ? "independent.odd" : "independent.even", height * count));
  for (let columnStart = 0; columnStart < from.columns.length; columnStart += COLUMNS_AT_ONCE) {
    const count = Math.min(COLUMNS_AT_ONCE, from.columns.length - columnStart);
    let [turn, columns] = [0, work(0, from.rows, count)];
    gather(columns, from.table, rows, from.columns, { columnStart });
    for (const step of steps) {
      if (typeof step === "function") step(columns);
      else {
        const next = work(++turn, step.rows, count);
        product(next, step, columns);
        columns = next;
      }
    }
    scatterAdd(to.table, columns, rows, to.columns, { columnStart });
  }
}

/** Adds to the locals of a request the fields of its multipoles. */
export function addTransfers(
  kernel: PointKernel,
  request: TransferRequest,
  multipoles: Dense,
  locals: Dense,
  context: TaskContext,
): void {
  const transfer = transferFor(kernel, request, context);
  if (transfer.length === 0) return;
  const from = { table: multipoles, columns: request.sources, rows: transfer[0].columns };
  addColumnProducts(transfer, from, { table: locals, columns: request.targets }, context);
}
