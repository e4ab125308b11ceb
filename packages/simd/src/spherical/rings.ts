/** The directions on a ring are a multiple of this many. */
export const AZIMUTH_MULTIPLE = 16;

/**
 * Sums of products of functions on one ring of directions. A row has `azimuths` real parts and then as many
 * imaginary ones. Each half has four quarters: the first quadrant, and its mirror images in x, in y and in both.
 * A folded row has in their place the parts that are even in x and y, odd in x, odd in y and odd in both.
 */
export interface RingProducts {
  readonly azimuths: number;
  /** Folded rows, which are unfolded in place. */
  readonly signatures: Float64Array;
  /** Rows on this ring, and the same rows on its mirror image in z. */
  readonly factors: Float64Array;
  readonly opposite: Float64Array;
  /** Sum s has the terms `starts[s]` up to `starts[s + 1]`. */
  readonly starts: Int32Array;
  /** For each term: a signature, and 8 times a factor plus a bit for each axis in which it is mirrored. */
  readonly terms: Int32Array;
  /** Replaced by four times the folded sums. */
  readonly sums: Float64Array;
}

/** The Walsh-Hadamard transform of the quarters, in place. It unfolds rows, or folds them and multiplies by 4. */
export function unfoldQuadrants(rows: Float64Array, azimuths: number): void {
  const quarter = azimuths / 4;
  for (const step of [quarter, 2 * quarter]) {
    for (let start = 0; start < rows.length; start += 2 * step) {
      for (let k = start; k < start + step; k++) {
        const sum = rows[k] + rows[k + step];
        rows[k + step] = rows[k] - rows[k + step];
        rows[k] = sum;
      }
    }
  }
}

function addTerm(
  { azimuths, signatures, factors, opposite, terms, sums }: RingProducts,
  s: number,
  t: number,
): void {
  const code = terms[2 * t + 1];
  const table = code & 4 ? opposite : factors;
  const quarter = azimuths / 4;
  for (let k = 0; k < azimuths; k++) {
    const x = 2 * azimuths * terms[2 * t] + k;
    const y = 2 * azimuths * (code >> 3) + (Math.floor(k / quarter) ^ (code & 3)) * quarter + (k % quarter);
    const to = 2 * azimuths * s + k;
    sums[to] += signatures[x] * table[y] - signatures[x + azimuths] * table[y + azimuths];
    sums[to + azimuths] += signatures[x] * table[y + azimuths] + signatures[x + azimuths] * table[y];
  }
}

/** sum_s = Σ signature × factor over its terms, direction by direction. */
export function ringProducts(args: RingProducts): void {
  const { azimuths, signatures, starts, sums } = args;
  unfoldQuadrants(signatures, azimuths);
  sums.fill(0);
  for (let s = 0; s + 1 < starts.length; s++)
    for (let t = starts[s]; t < starts[s + 1]; t++) addTerm(args, s, t);
  unfoldQuadrants(sums, azimuths);
}
