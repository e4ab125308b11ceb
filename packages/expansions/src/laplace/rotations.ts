// Each function gives the matrix T with R(Qy) = T R(y) for an orthogonal Q. It takes the expansion of some
// sources, of either kind, to that of the sources moved by Q.
import { SparseMatrix } from "../chains/sparse-matrix.js";
import { parity } from "../combinatorics.js";
import { forEachTerm, termCount, termIndex } from "./solid-harmonics.js";

/** Right angles leave rounding where an entry is zero, and dropping it halves their matrices. */
const cleaned = (entry: number): number => (Math.abs(entry) < 1e-14 ? 0 : entry);

/** The diagonal of the mirror image in each axis whose bit is set. */
export function mirrorSigns(order: number, axes: number): Int8Array {
  const signs = new Int8Array(termCount(order));
  forEachTerm(order, (n, m, k) => {
    const isSine = m < 0 ? 1 : 0;
    signs[k] = parity((axes & 1 ? m + isSine : 0) + (axes & 2 ? isSine : 0) + (axes & 4 ? n + m : 0));
  });
  return signs;
}

/** The turn about z that takes x towards y. */
export function turnAboutZ(order: number, angle: number): SparseMatrix {
  const matrix = new SparseMatrix(termCount(order));
  const quarters = angle / (Math.PI / 4);
  forEachTerm(order, (n, m, k) => {
    const phase = Number.isInteger(quarters) ? ((m * quarters) % 8) * (Math.PI / 4) : m * angle;
    matrix.add(k, k, cleaned(Math.cos(phase)));
    matrix.add(k, termIndex(n, -m), cleaned(-Math.sin(phase)));
  });
  return matrix;
}

/** From Wigner's d matrix with `side` rows to the next, half a degree higher (Risbo 1996). */
function nextWigner(d: Float64Array, side: number, cosine: number, sine: number): Float64Array {
  const roots = Float64Array.from({ length: side + 1 }, (_, k) => Math.sqrt(k / side));
  const next = new Float64Array((side + 1) ** 2);
  for (let i = 0; i < side; i++) {
    for (let k = 0; k < side; k++) {
      const upper = roots[side - i] * d[i * side + k];
      const lower = roots[i + 1] * d[i * side + k];
      const at = i * (side + 1) + k;
      next[at] += cosine * roots[side - k] * upper;
      next[at + 1] -= sine * roots[k + 1] * upper;
      next[at + side + 1] += sine * roots[side - k] * lower;
      next[at + side + 2] += cosine * roots[k + 1] * lower;
    }
  }
  return next;
}

/** The turn about y that takes z towards x. It has O(p³) entries, and mixes no cosine with a sine. */
export function turnAboutY(order: number, angle: number): SparseMatrix {
  const matrix = new SparseMatrix(termCount(order));
  const [cosine, sine] = [Math.cos(angle / 2), Math.sin(angle / 2)];
  let d: Float64Array = Float64Array.of(1);
  for (let n = 0; n <= order; n++) {
    const side = 2 * n + 1;
    for (let m = 0; m <= n; m++) {
      for (let k = 0; k <= n; k++) {
        const same = parity(m + k) * d[(n - m) * side + n - k];
        const opposite = parity(m) * d[(n - m) * side + n + k];
        const norm = (m === 0 ? Math.SQRT1_2 : 1) * (k === 0 ? Math.SQRT1_2 : 1);
        matrix.add(termIndex(n, m), termIndex(n, k), cleaned(norm * (same + opposite)));
        if (m > 0 && k > 0) matrix.add(termIndex(n, -m), termIndex(n, -k), cleaned(same - opposite));
      }
    }
    d = nextWigner(nextWigner(d, side, cosine, sine), side + 1, cosine, sine);
  }
  return matrix;
}

/** (x, y, z) → (y, z, x). Its transpose is (x, y, z) → (z, x, y). */
export function cycleAxes(order: number): SparseMatrix {
  return turnAboutY(order, -Math.PI / 2).permutedBy(turnAboutZ(order, -Math.PI / 2));
}
