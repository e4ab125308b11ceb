import { TILE_ROWS, type Chain } from "@farfield/simd";
import type { SparseMatrix } from "./sparse-matrix.js";

/** The rows in blocks, such that rows of different blocks share no column. Empty rows form one block. */
function independentBlocks({ columns, width }: SparseMatrix, entriesByRow: readonly number[][]): number[][] {
  const leader = Int32Array.from({ length: width }, (_, column) => column);
  function find(column: number): number {
    while (leader[column] !== column) column = leader[column] = leader[leader[column]];
    return column;
  }
  for (const entries of entriesByRow) {
    for (let k = 1; k < entries.length; k++) leader[find(columns[entries[k]])] = find(columns[entries[0]]);
  }
  const blocks = new Map<number, number[]>();
  entriesByRow.forEach((entries, row) => {
    const key = entries.length === 0 ? -1 : find(columns[entries[0]]);
    const block = blocks.get(key);
    if (block) block.push(row);
    else blocks.set(key, [row]);
  });
  return [...blocks.values()];
}

/** The matrix as a chain of one. Our operators are small dense blocks once permuted, and tiles follow these. */
export function tile(matrix: SparseMatrix): Chain {
  const { height, width, columns, values } = matrix;
  const entriesByRow = matrix.entriesByRow();
  const program = [0];
  const entries: number[] = [];
  // Where each column's entries start, if it is in the present tile.
  const place = new Int32Array(width).fill(-1);

  for (const block of independentBlocks(matrix, entriesByRow)) {
    for (let first = 0; first < block.length; first += TILE_ROWS) {
      const [header, tileStart] = [program.length, entries.length];
      program[0]++;
      program.push(0);
      // A short tile writes its spare rows just past the output.
      for (let r = 0; r < TILE_ROWS; r++) program.push(first + r < block.length ? block[first + r] : height);
      for (let r = 0; r < TILE_ROWS && first + r < block.length; r++) {
        for (const e of entriesByRow[block[first + r]]) {
          if (place[columns[e]] < tileStart) {
            place[columns[e]] = entries.length;
            program[header]++;
            program.push(columns[e]);
            for (let k = 0; k < TILE_ROWS; k++) entries.push(0);
          }
          entries[place[columns[e]] + r] += values[e];
        }
      }
    }
  }
  return {
    inputSize: width,
    outputSize: height,
    widest: Math.max(width, height + 1),
    program: new Int32Array(program),
    entries: new Float64Array(entries),
  };
}

/** The chain that applies these in turn. */
export function inTurn(...chains: readonly Chain[]): Chain {
  const program = new Int32Array(chains.reduce((length, chain) => length + chain.program.length, 0));
  const entries = new Float64Array(chains.reduce((length, chain) => length + chain.entries.length, 0));
  let [programEnd, entriesEnd] = [0, 0];
  for (const chain of chains) {
    program.set(chain.program, programEnd);
    entries.set(chain.entries, entriesEnd);
    programEnd += chain.program.length;
    entriesEnd += chain.entries.length;
  }
  const widest = Math.max(...chains.map((chain) => chain.widest));
  return {
    inputSize: chains[0].inputSize,
    outputSize: chains[chains.length - 1].outputSize,
    widest,
    program,
    entries,
  };
}
