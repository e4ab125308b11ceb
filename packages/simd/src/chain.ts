/** Rows of a matrix that are computed together, from the same columns. */
export const TILE_ROWS = 4;

/** A product of sparse matrices, in the order in which they are applied. */
export interface Chain {
  readonly inputSize: number;
  readonly outputSize: number;
  /** More than any row or column index. */
  readonly widest: number;
  /** For each matrix its number of tiles; then for each tile its number of columns, its rows, its columns. */
  readonly program: Int32Array;
  /** For each tile, column by column. */
  readonly entries: Float64Array;
}

export interface ChainProducts extends Chain {
  /** A table with rows of `inputSize` numbers, and the rows to take. */
  readonly input: Float64Array;
  readonly inputRows: Int32Array;
  /** A table with rows of `outputSize` numbers, and where each product goes. No row is both read and written. */
  readonly output: Float64Array;
  readonly outputRows: Int32Array;
  /** Adds to the output instead of replacing it. */
  readonly accumulate: boolean;
}

/** Multiplies each listed row, as a column vector, by the chain. */
export function applyChain(args: ChainProducts): void {
  const { program, entries, input, inputRows, inputSize, output, outputRows, outputSize } = args;
  let from = new Float64Array(args.widest);
  let to = new Float64Array(args.widest);
  for (let i = 0; i < inputRows.length; i++) {
    from.set(input.subarray(inputRows[i] * inputSize, (inputRows[i] + 1) * inputSize));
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
    const offset = outputRows[i] * outputSize;
    for (let k = 0; k < outputSize; k++)
      output[offset + k] = from[k] + (args.accumulate ? output[offset + k] : 0);
  }
}
