// The translations of `translateDensely` as convolutions over degree and order (Greengard and Rokhlin 1988, section 4).
// Each of its weights is a factor of the old term, times one of the shift's term, times one of the new term.
import type { Complex } from "@farfield/special";
import { complex } from "@farfield/special/internal";
import { factorialsTo, parity } from "../combinatorics.js";
import { complexTerm, forEachTerm, harmonicsAt, setComplexTerm } from "../laplace/solid-harmonics.js";
import { CyclicTable } from "./convolution.js";
import type { Translation } from "./dense-translations.js";

/** Between the corners of boxes one side apart, the potential keeps twelve digits at order 8, and nine up to here. */
export const LARGEST_FFT_ORDER = 16;

/** The term (n, m) lies in row ±n. Its factor is (±1)^n A^(±1) i^(±|m|), for A = 1/√((n − m)! (n + m)!). */
interface Sequence {
  readonly row: 1 | -1;
  readonly sign: 1 | -1;
  readonly ofA: 1 | -1;
  readonly ofI: 1 | -1;
}

const MULTIPOLE: Sequence = { row: 1, sign: 1, ofA: 1, ofI: -1 };
const LOCAL: Sequence = { row: 1, sign: 1, ofA: -1, ofI: 1 };
const REVERSED: Sequence = { row: -1, sign: -1, ofA: 1, ofI: -1 };

const SEQUENCES: Record<Translation, Record<"old" | "shift" | "result", Sequence>> = {
  multipoleToMultipole: { old: MULTIPOLE, shift: MULTIPOLE, result: MULTIPOLE },
  multipoleToLocal: { old: REVERSED, shift: LOCAL, result: LOCAL },
  localToLocal: { old: LOCAL, shift: REVERSED, result: LOCAL },
};

/**
 * Rounding errors are relative to the largest term, and factorials span dozens of digits. So row n is multiplied by s^n,
 * which leaves a convolution one (section 5). The constants gave the least error in the potential.
 */
function balance(kind: Translation, order: number, shift: readonly number[]): number {
  const p = Math.max(order, 4);
  const distance = Math.hypot(...shift);
  if (kind === "multipoleToMultipole") return p / (2.5 * (1 + distance));
  if (kind === "localToLocal") return 1.5 / p;
  // Off the z axis, terms of high order grow faster, by (1 + sin θ)^n.
  return (1.35 * distance) / (1 + Math.hypot(shift[0], shift[1]) / distance) / p;
}

/** By three FFTs, in O(p² log p). It is not tuned for speed. */
export function translateByFft(kind: Translation, old: Float64Array, shift: readonly number[]): Float64Array {
  const order = Math.sqrt(old.length) - 1;
  const isFar = kind === "multipoleToLocal";
  const shiftOrder = isFar ? 2 * order : order;
  const factorials = factorialsTo(2 * shiftOrder);
  const s = balance(kind, order, shift);

  function factor({ row, sign, ofA, ofI }: Sequence, n: number, m: number): Complex {
    const A = parity(n) / Math.sqrt(factorials[n - m] * factorials[n + m]);
    const size = A ** ofA * sign ** n * s ** (row * n) * parity(Math.abs(m) >> 1);
    return m % 2 === 0 ? { re: size, im: 0 } : { re: 0, im: ofI * size };
  }
  // What wraps around in a table of this shape misses the terms that are read.
  function tableOf(sequence: Sequence, terms: Float64Array, highest: number): CyclicTable {
    const table = new CyclicTable(2 * order + 1, 2 * shiftOrder + 1 + (isFar ? 0 : order));
    forEachTerm(highest, (n, m) =>
      table.set(complex.multiply(complexTerm(terms, n, m), factor(sequence, n, m)), sequence.row * n, m),
    );
    return table;
  }

  const sequences = SEQUENCES[kind];
  const table = tableOf(sequences.old, old, order);
  table.convolve(tableOf(sequences.shift, harmonicsAt(shiftOrder, shift, isFar), shiftOrder));
  const translated = new Float64Array(old.length);
  forEachTerm(order, (j, k) => {
    if (k < 0) return;
    const inverse = complex.divide({ re: 1, im: 0 }, factor(sequences.result, j, k));
    setComplexTerm(translated, j, k, complex.multiply(table.get(j, k), inverse));
  });
  return translated;
}
