/** Rows of a matrix that are computed together, from the same columns. */
export const TILE_ROWS = 4;

export type Reals = Float32Array | Float64Array;

/** A product of sparse matrices, in the order in which they are applied. */
export interface Chain {
  readonly inputSize: number;
  readonly outputSize: number;
  /** More than any row or column index. */
  readonly widest: number;
  /** For each matrix its number of tiles; then for each tile its number of columns, its rows, its columns. */
  readonly program: Int32Array;
  /** For each tile, column by column. Their type sets the precision of the products. */
  readonly entries: Reals;
}

/**
 * A table is stored in strips: the first `strip` numbers of every row, then the next. With a strip as wide as
 * the rows it is a plain table. A chain in single precision takes doubles to floats, or adds floats to doubles.
 */
export interface ChainProducts extends Chain {
  readonly input: Reals;
  readonly inputStrip: number;
  readonly inputRows: Int32Array;
  readonly output: Reals;
  readonly outputStrip: number;
  /** Where each product goes. No row is both read and written. */
  readonly outputRows: Int32Array;
  /** Multiplies the products, while they are doubles: it is what brings them into the range of floats. */
  readonly scale: number;
  /** Adds to the output instead of replacing it. */
  readonly accumulate: boolean;
}

/** Runs the whole program between two buffers, and returns the one that holds the result. */
function runProgram({ program, entries }: Chain, from: Float64Array, to: Float64Array): Float64Array {
  for (let at = 0, entry = 0; at < program.length; [from, to] = [to, from]) {
    for (let tiles = program[at++]; tiles > 0; tiles--) {
      const width = program[at];
      const columns = at + 1 + TILE_ROWS;
      for (let r = 0; r < TILE_ROWS; r++) {
        let sum = 0;
        for (let c = 0; c < width; c++)
          sum += entries[entry + TILE_ROWS * c + r] * from[program[columns + c]];
        to[program[at + 1 + r]] = sum;
      }
      at = columns + width;
      entry += TILE_ROWS * width;
    }
  }
  return from;
}

/** Where number k of a row lies in a table of this height. */
export function placeInStrips(row: number, k: number, strip: number, height: number): number {
  return (k - (k % strip)) * height + row * strip + (k % strip);
}

/** Multiplies each listed row, as a column vector, by the chain. */
export function applyChain(args: ChainProducts): void {
  const { input, inputRows, inputSize, inputStrip, output, outputRows, outputSize, outputStrip } = args;
  const [row, spare] = [new Float64Array(args.widest), new Float64Array(args.widest)];
  for (let i = 0; i < inputRows.length; i++) {
    for (let k = 0; k < inputSize; k++) {
      row[k] =
        args.scale * input[placeInStrips(inputRows[i], k, inputStrip, Math.floor(input.length / inputSize))];
    }
    const product = runProgram(args, row, spare);
    for (let k = 0; k < outputSize; k++) {
      const at = placeInStrips(outputRows[i], k, outputStrip, Math.floor(output.length / outputSize));
      output[at] = product[k] + (args.accumulate ? output[at] : 0);
    }
  }
}
