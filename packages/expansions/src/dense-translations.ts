// The translations as Cheng, Greengard and Rokhlin (1999) state them, in complex harmonics and O(p⁴). They
// are the reference for the fast ones. A shift is the old centre minus the new, and both boxes have side 1.
import { parity } from "./rotations.js";
import { forEachTerm, harmonicsAt, termIndex } from "./solid-harmonics.js";

export type Translation = "multipoleToMultipole" | "multipoleToLocal" | "localToLocal";

/** The factorials of twice this order are still doubles. */
export const LARGEST_DENSE_ORDER = 42;

/** 0!, 1!, … n! */
export function factorialsTo(n: number): number[] {
  const factorials = [1];
  for (let k = 1; k <= n; k++) factorials.push(k * factorials[k - 1]);
  return factorials;
}

/** Coefficient (n, m) in the complex basis: (cosine part − i sign(m) sine part)/√2. */
export function complexTerm(real: Float64Array, n: number, m: number): [number, number] {
  if (m === 0) return [real[termIndex(n, 0)], 0];
  const [cosine, sine] = [real[termIndex(n, Math.abs(m))], real[termIndex(n, -Math.abs(m))]];
  return [cosine * Math.SQRT1_2, -Math.sign(m) * sine * Math.SQRT1_2];
}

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
    let [re, im] = [0, 0];
    forEachTerm(order, (n, m) => {
      if (abs(m - k) > degreeOf(j, n)) return;
      const [oldRe, oldIm] = complexTerm(old, n, m);
      const [shiftRe, shiftIm] = complexTerm(harmonics, degreeOf(j, n), k - m);
      re += weight(j, k, n, m) * (oldRe * shiftRe - oldIm * shiftIm);
      im += weight(j, k, n, m) * (oldRe * shiftIm + oldIm * shiftRe);
    });
    translated[termIndex(j, -k)] = -Math.SQRT2 * im;
    translated[termIndex(j, k)] = k === 0 ? re : Math.SQRT2 * re;
  });
  return translated;
}
