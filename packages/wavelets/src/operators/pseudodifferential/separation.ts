/** A symbol as a short sum of products, σ(x_i, ξ_k) ≈ Σ_r u_r(i) v_r(k), by cross approximation (Bebendorf 2000). */
import { FarfieldError } from "@farfield/core";
import { seededRandom } from "@farfield/core/internal";

/**
 * The symbol at sample i. Column 2k is its real part at frequency k, and column 2k + 1 its imaginary part, for k from 0
 * to the number of samples.
 */
export type SymbolTable = (i: number, column: number) => number;

export interface Term {
  /** Over the samples, and at most 1 in magnitude. */
  readonly u: Float64Array;
  /** Over the columns. */
  readonly v: Float64Array;
  /** The largest share that the term has of the symbol. */
  readonly share: number;
}

export interface Separation {
  readonly terms: readonly Term[];
  /** The symbol's magnitude at the frequencies up to about k. */
  readonly magnitudeUpTo: (k: number) => number;
}

/** The entries on which the error is watched. */
interface Probes {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly residuals: Float64Array;
}

const MOST_TERMS = 100;
const LEAST_PROBES = 2 ** 15;

const octaveOf = (column: number): number => 32 - Math.clz32(column >> 1);

/** Each column at a random sample, and each sample twice at a random frequency, with all octaves equally likely. */
function drawProbes(table: SymbolTable, size: number): Probes {
  const random = seededRandom(1);
  const width = 2 * size + 2;
  const count = Math.max(LEAST_PROBES, width + 2 * size);
  const rows = new Int32Array(count).map((_, p) => (p < width ? size * random() : (p >> 1) % size));
  const columns = rows.map((_, p) => (p < width ? p : 2 * Math.floor((size + 1) ** random() - 1) + (p % 2)));
  return { rows, columns, residuals: new Float64Array(count).map((_, p) => table(rows[p], columns[p])) };
}

/** The symbol's magnitude up to each octave. Errors count against it, so that low frequencies keep their digits. */
function magnitudesByOctave({ columns, residuals }: Probes): Float64Array {
  const magnitudes = new Float64Array(33);
  residuals.forEach((value, p) => {
    const octave = octaveOf(columns[p]);
    magnitudes[octave] = Math.max(magnitudes[octave], Math.abs(value));
  });
  let running = Number.EPSILON * Math.max(...magnitudes) + Number.MIN_VALUE;
  return magnitudes.map((magnitude) => (running = Math.max(running, magnitude)));
}

function indexOfLargest(count: number, magnitude: (index: number) => number): number {
  let best = 0;
  for (let index = 0, largest = 0; index < count; index++) {
    const candidate = magnitude(index);
    if (candidate <= largest) continue;
    largest = candidate;
    best = index;
  }
  return best;
}

/** Adds terms until no probe's relative error exceeds `eps`. R terms take O(RN) values of the symbol. */
export function separate(table: SymbolTable, size: number, eps: number): Separation {
  const probes = drawProbes(table, size);
  const { rows, columns, residuals } = probes;
  const magnitudes = magnitudesByOctave(probes);
  const shareOf = (value: number, column: number): number => Math.abs(value) / magnitudes[octaveOf(column)];
  const magnitudeUpTo = (k: number): number => magnitudes[octaveOf(2 * k)];
  const terms: Term[] = [];
  const residual = (i: number, column: number): number =>
    terms.reduce((rest, { u, v }) => rest - u[i] * v[column], table(i, column));

  for (;;) {
    const worst = indexOfLargest(residuals.length, (p) => shareOf(residuals[p], columns[p]));
    if (shareOf(residuals[worst], columns[worst]) <= eps) return { terms, magnitudeUpTo };
    if (terms.length === MOST_TERMS) {
      const expected = "expected one that is smooth in x and does not oscillate in ξ, or a larger eps";
      const message = `the symbol does not separate into ${MOST_TERMS} products; ${expected}`;
      throw new FarfieldError("UNREACHABLE_TOLERANCE", message);
    }
    const cut = new Float64Array(size).map((_, i) => residual(i, columns[worst]));
    const pivot = indexOfLargest(size, (i) => Math.abs(cut[i]));
    const u = cut.map((value) => value / cut[pivot]);
    const v = new Float64Array(2 * size + 2).map((_, column) => residual(pivot, column));
    terms.push({ u, v, share: v.reduce((most, value, column) => Math.max(most, shareOf(value, column)), 0) });
    for (let p = 0; p < residuals.length; p++) residuals[p] -= u[rows[p]] * v[columns[p]];
  }
}
