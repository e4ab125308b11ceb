// What every method stores: a sequence of dense blocks, each one step of the elimination.
import { IntList, type Allocate } from "@farfield/core/internal";
import { adviseHugePages, block as cut, copyInto, copyOf, view, type Dense } from "@farfield/linalg/internal";
import { sidesOf, type Algebra } from "./algebra.js";

/** Saved factors name a type by its position here, so new ones go last. */
const BLOCK_TYPES = ["cholesky", "ldl", "lu", "interpolation"] as const;
export type BlockType = (typeof BLOCK_TYPES)[number];

/**
 * One step on m unknowns, of which p are the first k and q the others.
 *
 * - `cholesky`, `ldl` and `lu` eliminate p (Ho and Ying 2016, lemma 2.1). `lower` is the m × k trapezoid of L, and
 *   `upper` that of U*. The diagonal of L is implied, but for Cholesky.
 * - `interpolation` decouples p from all but q. `lower` and `upper` are the (m - k) × k matrices T of the rows and
 *   of the columns.
 *
 * With symmetry, `columns` is `rows` and `upper` is `lower`.
 */
export interface Block {
  readonly type: BlockType;
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly lower: Dense;
  readonly upper: Dense;
  /** For `ldl`, k × 2: the diagonal and the subdiagonal of D. */
  readonly pivots: Dense;
}

export type NewBlock = Pick<Block, "type" | "rows" | "lower"> & Partial<Block>;

export function eliminates(type: BlockType): boolean {
  return type !== "interpolation";
}

/** Blocks in the order of their elimination, with no object for each. */
export interface Blocks {
  /** For each: its type, k, m, its start in `indices`, its chunk of `values` and its start there. */
  readonly table: Int32Array;
  /** For each: `rows`, and `columns` if they are its own. */
  readonly indices: Int32Array;
  /** For each, column by column: `lower`, and `upper` or `pivots` if it has them. */
  readonly values: readonly Float64Array[];
}

const FIELDS = 6;
/** Doubles in a chunk, unless one block needs more. */
const LARGEST_CHUNK = 2 ** 27;

export function blockCount({ table }: Blocks): number {
  return table.length / FIELDS;
}

/** The type of a block, its k and its m. */
export interface Shape {
  readonly type: BlockType;
  readonly count: number;
  readonly size: number;
}

function heightOf({ type, count, size }: Shape): number {
  return type === "interpolation" ? size - count : size;
}

/** The doubles that a block takes. */
function lengthOf(shape: Shape, algebra: Algebra): number {
  const perColumn = sidesOf(algebra) * heightOf(shape) + (shape.type === "ldl" ? 2 : 0);
  return (algebra.complex ? 2 : 1) * perColumn * shape.count;
}

export type Panels = Pick<Block, "lower" | "upper" | "pivots">;

function panelsAt(data: Float64Array, offset: number, shape: Shape, algebra: Algebra): Panels {
  const { complex } = algebra;
  const { type, count } = shape;
  const height = heightOf(shape);
  const lower = view(data, offset, height, count, complex);
  const next = offset + (complex ? 2 : 1) * height * count;
  const upper = sidesOf(algebra) === 2 ? view(data, next, height, count, complex) : lower;
  return { lower, upper, pivots: type === "ldl" ? view(data, next, count, 2, complex) : lower };
}

export function shapeAt({ table }: Blocks, index: number): Shape {
  const at = FIELDS * index;
  return { type: BLOCK_TYPES[table[at]], count: table[at + 1], size: table[at + 2] };
}

/** Where a block's rows start in `indices`. */
export function startAt({ table }: Blocks, index: number): number {
  return table[FIELDS * index + 3];
}

/** Whether every block has a type and lies within the arrays, and every index is below `unknowns`. */
export function isWellFormed(blocks: Blocks, algebra: Algebra, unknowns: number): boolean {
  const { table, indices, values } = blocks;
  if (table.length % FIELDS !== 0 || table.some((field) => field < 0)) return false;
  for (let index = 0; index < blockCount(blocks); index++) {
    const [type, count, size, start, chunk, offset] = table.subarray(FIELDS * index, FIELDS * (index + 1));
    if (type >= BLOCK_TYPES.length || count > size || size > unknowns || chunk >= values.length) return false;
    if (start + sidesOf(algebra) * size > indices.length) return false;
    if (offset + lengthOf(shapeAt(blocks, index), algebra) > values[chunk].length) return false;
  }
  return indices.every((index) => index >= 0 && index < unknowns);
}

export function blockAt(blocks: Blocks, index: number, algebra: Algebra): Block {
  const { table, indices, values } = blocks;
  const at = FIELDS * index;
  const shape = shapeAt(blocks, index);
  const start = startAt(blocks, index);
  const end = start + shape.size;
  const rows = indices.subarray(start, end);
  const columns = sidesOf(algebra) === 2 ? indices.subarray(end, end + shape.size) : rows;
  const { lower, upper, pivots } = panelsAt(values[table[at + 4]], table[at + 5], shape, algebra);
  return { type: shape.type, rows, columns, lower, upper, pivots };
}

function append(list: IntList, items: Int32Array): void {
  for (let i = 0; i < items.length; i++) list.push(items[i]);
}

/** Collects blocks. A block can be computed where it will stay, between `reserve` and `commit`. */
export class BlockWriter {
  readonly #algebra: Algebra;
  readonly #allocate: Allocate;
  readonly #table = new IntList();
  readonly #indices = new IntList();
  readonly #full: Float64Array[] = [];
  #chunk: Float64Array = new Float64Array(0);
  #used = 0;
  #reserved = 0;
  #expected: number;
  #written = 0;

  /** `expected` is the number of doubles that will be written, as far as it is known. */
  constructor(algebra: Algebra, allocate: Allocate, expected: number) {
    this.#algebra = algebra;
    this.#allocate = allocate;
    this.#expected = expected;
    if (expected > 0) this.#startChunk();
  }

  /** Zeroed room for a block with k = `count` and m = `size`. */
  reserve(type: BlockType, count: number, size: number): Panels {
    const shape = { type, count, size };
    this.#reserved = lengthOf(shape, this.#algebra);
    if (this.#used + this.#reserved > this.#chunk.length) this.#startChunk();
    return panelsAt(this.#chunk, this.#used, shape, this.#algebra);
  }

  /** Keeps the first `count` columns of the reserved panels, and returns where they now are. */
  commit(block: Block, count: number): Block {
    const { type, rows, columns, lower, upper, pivots } = block;
    const shape = { type, count, size: rows.length };
    const kept = panelsAt(this.#chunk, this.#used, shape, this.#algebra);
    const length = lengthOf(shape, this.#algebra);
    if (count < lower.columns) {
      if (upper !== lower) this.#chunk.copyWithin(kept.upper.offset, upper.offset, upper.offset + length / 2);
      if (type === "ldl") copyInto(kept.pivots, copyOf(cut(pivots, 0, 0, count, 2)));
      this.#chunk.fill(0, this.#used + length, this.#used + this.#reserved);
    }
    if (count > 0) this.#record(shape, rows, columns);
    this.#used += length;
    this.#written += length;
    return { type, rows, columns, lower: kept.lower, upper: kept.upper, pivots: kept.pivots };
  }

  /** Copies a block in. */
  add({ type, rows, columns = rows, lower, upper = lower, pivots }: NewBlock): void {
    const room = this.reserve(type, lower.columns, rows.length);
    copyInto(room.lower, lower);
    if (room.upper !== room.lower) copyInto(room.upper, upper);
    if (type === "ldl") copyInto(room.pivots, pivots as Dense);
    this.commit({ type, rows, columns, ...room }, lower.columns);
  }

  finish(): Blocks {
    return {
      table: this.#table.toArray(this.#allocate),
      indices: this.#indices.toArray(this.#allocate),
      values: [...this.#full, this.#chunk.subarray(0, this.#used)],
    };
  }

  #record({ type, count, size }: Shape, rows: Int32Array, columns: Int32Array): void {
    const indices = this.#indices;
    this.#table.pushPair(BLOCK_TYPES.indexOf(type), count);
    this.#table.pushPair(size, indices.length);
    this.#table.pushPair(this.#full.length, this.#used);
    append(indices, rows);
    if (sidesOf(this.#algebra) === 2) append(indices, columns);
  }

  #startChunk(): void {
    if (this.#used > 0) this.#full.push(this.#chunk.subarray(0, this.#used));
    // Past what was expected, chunks grow with what is there, so that they stay few.
    const wanted = Math.max(this.#expected - this.#written, Math.ceil(this.#written / 4));
    const length = Math.max(this.#reserved, Math.min(wanted, LARGEST_CHUNK));
    this.#chunk = adviseHugePages(this.#allocate(Float64Array, length));
    this.#used = 0;
  }
}
