// Turns sparse matrices into the chains of tiles that the loop `applyChain` runs. Operators are built in every new
// thread, so this code runs mostly before V8 has compiled it. It makes few passes.
import { join } from "@farfield/core/internal";
import { TILE_ROWS, type Chain } from "@farfield/simd";
import type { SparseMatrix } from "./sparse-matrix.js";

/** The entries of each row, as linked lists that end in -1, and the least and greatest of their columns. */
interface RowIndex {
  readonly first: Int32Array;
  readonly next: Int32Array;
  readonly least: Int32Array;
  readonly greatest: Int32Array;
}

function indexRows({ rows, columns }: SparseMatrix, { first, next, least, greatest }: RowIndex): void {
  for (let e = rows.length - 1; e >= 0; e--) {
    const row = rows[e];
    next[e] = first[row];
    first[row] = e;
    if (columns[e] < least[row]) least[row] = columns[e];
    if (columns[e] > greatest[row]) greatest[row] = columns[e];
  }
}

/**
 * Our operators are small dense or triangular blocks once permuted, so the rows of a block have the same least
 * column or the same greatest. Any other row is tiled with the rows beside it, which is right for bands.
 */
function blocksOfRows({ least, greatest }: RowIndex): number[][] {
  const byEnd = new Map<number, number[]>();
  const blocks: number[][] = [];
  least.forEach((column, row) => {
    const block = byEnd.get(column) ?? byEnd.get(~greatest[row]) ?? blocks[blocks.push([]) - 1];
    block.push(row);
    byEnd.set(column, block).set(~greatest[row], block);
  });
  return [...blocks.filter((block) => block.length > 2), blocks.filter((block) => block.length <= 2).flat()];
}

class TileWriter {
  readonly program = [0];
  readonly entries: Float64Array;
  entryCount = 0;
  readonly #matrix: SparseMatrix;
  readonly #index: RowIndex;
  /** Where each column's entries start, if it is in the present tile. */
  readonly #place: Int32Array;

  constructor(matrix: SparseMatrix, index: RowIndex) {
    this.#matrix = matrix;
    this.#index = index;
    this.#place = new Int32Array(matrix.width).fill(-1);
    this.entries = new Float64Array(TILE_ROWS * matrix.values.length);
  }

  /** A tile of the block's rows from `start` on. If it is short, its spare rows go just past the output. */
  write(block: readonly number[], start: number): void {
    const { program, entries } = this;
    const { height, columns, values } = this.#matrix;
    const { first, next } = this.#index;
    const place = this.#place;
    const header = program.push(0) - 1;
    const tileStart = this.entryCount;
    program[0]++;
    for (let r = 0; r < TILE_ROWS; r++) program.push(start + r < block.length ? block[start + r] : height);
    for (let r = 0; r < TILE_ROWS && start + r < block.length; r++) {
      for (let e = first[block[start + r]]; e >= 0; e = next[e]) {
        if (place[columns[e]] < tileStart) {
          place[columns[e]] = tileStart + TILE_ROWS * program[header]++;
          program.push(columns[e]);
        }
        entries[place[columns[e]] + r] += values[e];
      }
    }
    this.entryCount += TILE_ROWS * program[header];
  }
}

/** The matrix as a chain of one. */
export function tile(matrix: SparseMatrix): Chain {
  const { height, width } = matrix;
  const filled = (value: number): Int32Array => new Int32Array(height).fill(value);
  const index = {
    first: filled(-1),
    next: new Int32Array(matrix.rows.length),
    least: filled(width),
    greatest: filled(-width - 2),
  };
  indexRows(matrix, index);
  const writer = new TileWriter(matrix, index);
  for (const block of blocksOfRows(index)) {
    for (let start = 0; start < block.length; start += TILE_ROWS) writer.write(block, start);
  }
  const [program, entries] = [new Int32Array(writer.program), writer.entries.subarray(0, writer.entryCount)];
  return { inputSize: width, outputSize: height, widest: Math.max(width, height + 1), program, entries };
}

/** A chain of one matrix, with a sign put on each of its rows or on each of its columns. */
export function withSigns(chain: Chain, side: "rows" | "columns", signs: Int8Array): Chain {
  const { program } = chain;
  const entries = chain.entries.slice();
  for (let at = 1, entry = 0; at < program.length; at += 1 + TILE_ROWS + program[at]) {
    for (let k = 0; k < TILE_ROWS * program[at]; k++, entry++) {
      const index = side === "rows" ? k % TILE_ROWS : TILE_ROWS + Math.floor(k / TILE_ROWS);
      if (entries[entry] !== 0) entries[entry] *= signs[program[at + 1 + index]];
    }
  }
  return { ...chain, entries };
}

/** The chain that applies these in turn. */
export function inTurn(...chains: readonly Chain[]): Chain {
  const program = join(chains.map((chain) => chain.program));
  const entries = join(chains.map((chain) => chain.entries as Float64Array));
  const widest = Math.max(...chains.map((chain) => chain.widest));
  return {
    inputSize: chains[0].inputSize,
    outputSize: chains[chains.length - 1].outputSize,
    widest,
    program,
    entries,
  };
}
