// The translations as Cheng, Greengard and Rokhlin (1999) state them, in complex harmonics and O(p⁴). They
// are the reference for the fast ones. A shift is the old centre minus the new, and both boxes have side 1.
import { complex } from "@farfield/special/internal";
import { factorialsTo, parity } from "../combinatorics.js";
import { complexTerm, forEachTerm, harmonicsAt, setComplexTerm } from "../laplace/solid-harmonics.js";

export type Translation = "multipoleToMultipole" | "multipoleToLocal" | "localToLocal";

/** The factorials of twice this order are still doubles. */
export const LARGEST_DENSE_ORDER = 42;

/** Equations (13), (17) and (21). Each sums, over the old terms (n, m), a weight times Y^(m−k) of the shift. */
export function translateDensely(
  kind: Translation,
  old: Float64Array,
  shift: readonly number[],
): Float64Array {
  const order = Math.sqrt(old.length) - 1;
  const factorials = factorialsTo(4 * order);
  const A = (n: number, m: number): number =>
    parity(n) / Math.sqrt(factorials[n - m]) / Math.sqrt(factorials[n + m]);
  const iTo = (evenPower: number): number => parity(evenPower / 2);
  const { abs } = Math;

  const degreeOf = {
    multipoleToMultipole: (j: number, n: number): number => j - n,
    multipoleToLocal: (j: number, n: number): number => j + n,
    localToLocal: (j: number, n: number): number => n - j,
  }[kind];
  function weight(j: number, k: number, n: number, m: number): number {
    const shifted = A(degreeOf(j, n), m - k);
    switch (kind) {
      case "multipoleToMultipole":
        return (iTo(abs(k) - abs(m) - abs(k - m)) * shifted * A(n, m)) / A(j, k);
      case "multipoleToLocal":
        return (iTo(abs(k - m) - abs(k) - abs(m)) * parity(n) * A(n, m) * A(j, k)) / shifted;
      case "localToLocal":
        return (iTo(abs(m) - abs(m - k) - abs(k)) * parity(n + j) * shifted * A(j, k)) / A(n, m);
    }
  }

  const harmonics = harmonicsAt(2 * order, shift, kind === "multipoleToLocal");
  const translated = new Float64Array(old.length);
  forEachTerm(order, (j, k) => {
    if (k < 0) return;
    let sum = { re: 0, im: 0 };
    forEachTerm(order, (n, m) => {
      if (abs(m - k) > degreeOf(j, n)) return;
      const term = complex.multiply(complexTerm(old, n, m), complexTerm(harmonics, degreeOf(j, n), k - m));
      sum = complex.add(sum, complex.times(term, weight(j, k, n, m)));
    });
    setComplexTerm(translated, j, k, sum);
  });
  return translated;
}
