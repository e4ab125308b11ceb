/** A row of complex numbers is a run of chunks: this many real parts, then as many imaginary parts. */
export const WAVE_CHUNK = 16;

/** Sums of rows of complex numbers, each term multiplied, entry by entry, by a row of `shifts`. */
export interface WaveSums {
  /** Chunks in a row. */
  readonly chunks: number;
  readonly shifts: Float64Array;
  /**
   * Its first `inputCount` rows are read, and then its first rows are replaced by the results. On the way in
   * and on the way out, the halves a and b of each chunk become a + b and a − b. That is free here, and
   * halves the work of a caller whose waves come in mirror pairs.
   */
  readonly waves: Float64Array;
  readonly inputCount: number;
  /** Sum s has the terms `starts[s]` up to `starts[s + 1]`. Later sums know it as row `inputCount + s`. */
  readonly starts: Int32Array;
  /** For each term: a row and a shift. */
  readonly terms: Int32Array;
  /** The rows to keep. */
  readonly results: Int32Array;
}

function unfold(rows: Float64Array): void {
  const half = WAVE_CHUNK / 2;
  for (let k = 0; k < rows.length; k++) {
    if (k & half) continue;
    const sum = rows[k] + rows[k + half];
    rows[k + half] = rows[k] - rows[k + half];
    rows[k] = sum;
  }
}

export function shiftWaves({ chunks, shifts, waves, inputCount, starts, terms, results }: WaveSums): void {
  const width = 2 * WAVE_CHUNK * chunks;
  const rows = new Float64Array((inputCount + starts.length - 1) * width);
  rows.set(waves.subarray(0, inputCount * width));
  unfold(rows.subarray(0, inputCount * width));
  for (let s = 0; s + 1 < starts.length; s++) {
    const sum = (inputCount + s) * width;
    for (let t = starts[s]; t < starts[s + 1]; t++) {
      const row = terms[2 * t] * width;
      const shift = terms[2 * t + 1] * width;
      for (let chunk = 0; chunk < width; chunk += 2 * WAVE_CHUNK) {
        for (let re = chunk, im = chunk + WAVE_CHUNK; re < chunk + WAVE_CHUNK; re++, im++) {
          rows[sum + re] += rows[row + re] * shifts[shift + re] - rows[row + im] * shifts[shift + im];
          rows[sum + im] += rows[row + re] * shifts[shift + im] + rows[row + im] * shifts[shift + re];
        }
      }
    }
  }
  results.forEach((row, r) => waves.set(rows.subarray(row * width, (row + 1) * width), r * width));
  unfold(waves.subarray(0, results.length * width));
}
