import type { Reals } from "../tables/chain.js";

/** A row of complex numbers is a run of chunks: this many real parts, then as many imaginary parts. */
export const WAVE_CHUNK = 16;

/** Sums of rows of complex numbers, each term multiplied, entry by entry, by a row of `shifts`. */
export interface WaveSums {
  /** Chunks in a row. */
  readonly chunks: number;
  /** Like `waves`, a table in strips of one chunk. The two have one type, which sets the precision. */
  readonly shifts: Reals;
  /**
   * Its first `inputCount` rows are read, and then its first rows are replaced by the results. On the way in
   * and on the way out, the halves a and b of each chunk become a + b and a − b. That is free here, and
   * halves the work of a caller whose waves come in mirror pairs.
   */
  readonly waves: Reals;
  readonly inputCount: number;
  /** Sum s has the terms `starts[s]` up to `starts[s + 1]`. Later sums know it as row `inputCount + s`. */
  readonly starts: Int32Array;
  /** For each term: a row and a shift. */
  readonly terms: Int32Array;
  /** The rows to keep. */
  readonly results: Int32Array;
}

function unfold(rows: Reals): void {
  const half = WAVE_CHUNK / 2;
  for (let k = 0; k < rows.length; k++) {
    if (k & half) continue;
    const sum = rows[k] + rows[k + half];
    rows[k + half] = rows[k] - rows[k + half];
    rows[k] = sum;
  }
}

const CHUNK = 2 * WAVE_CHUNK;

function shiftStrip(
  { inputCount, starts, terms, results }: WaveSums,
  waves: Reals,
  shifts: Reals,
  rows: Float64Array,
): void {
  rows.fill(0).set(waves.subarray(0, inputCount * CHUNK));
  unfold(rows.subarray(0, inputCount * CHUNK));
  for (let s = 0; s + 1 < starts.length; s++) {
    const sum = (inputCount + s) * CHUNK;
    for (let t = starts[s]; t < starts[s + 1]; t++) {
      const row = terms[2 * t] * CHUNK;
      const shift = terms[2 * t + 1] * CHUNK;
      for (let re = 0, im = WAVE_CHUNK; re < WAVE_CHUNK; re++, im++) {
        rows[sum + re] += rows[row + re] * shifts[shift + re] - rows[row + im] * shifts[shift + im];
        rows[sum + im] += rows[row + re] * shifts[shift + im] + rows[row + im] * shifts[shift + re];
      }
    }
  }
  results.forEach((row, r) => waves.set(rows.subarray(row * CHUNK, (row + 1) * CHUNK), r * CHUNK));
  unfold(waves.subarray(0, results.length * CHUNK));
}

/** The diagonal translations of plane waves, one chunk of all the rows after another. */
export function shiftWaves(args: WaveSums): void {
  const { chunks, waves, shifts } = args;
  const rows = new Float64Array((args.inputCount + args.starts.length - 1) * CHUNK);
  for (let chunk = 0; chunk < chunks; chunk++) {
    const strip = (table: Reals): Reals => table.subarray((chunk * table.length) / chunks);
    shiftStrip(args, strip(waves), strip(shifts), rows);
  }
}
