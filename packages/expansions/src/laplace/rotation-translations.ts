// Translation in O(p³): turn the shift onto the z axis, shift along it, and turn back (Cheng, Greengard and
// Rokhlin 1999, section 3.1). A shift is the old centre minus the new, in sides of the new box.
import type { Chain } from "@farfield/simd";
import { SparseMatrix } from "../chains/sparse-matrix.js";
import { inTurn, tile, withSigns } from "../chains/tiling.js";
import { parity, pascalsTriangle } from "../combinatorics.js";
import { mirrorSigns, turnAboutY, turnAboutZ } from "./rotations.js";
import { forEachTerm, termCount, termIndex } from "./solid-harmonics.js";

const binomialRoots = (last: number): Float64Array[] =>
  pascalsTriangle(last).map((row) => row.map(Math.sqrt));

/** Multipole to multipole along z, their equation (33). `ratio` is the old side over the new. */
export function axialMultipoleShift(order: number, distance: number, ratio = 1): SparseMatrix {
  const roots = binomialRoots(2 * order);
  const matrix = new SparseMatrix(termCount(order));
  forEachTerm(order, (n, m, row) => {
    for (let k = Math.abs(m); k <= n; k++) {
      const weight = roots[n + m][n - k] * roots[n - m][n - k];
      matrix.add(row, termIndex(k, m), weight * distance ** (n - k) * ratio ** k);
    }
  });
  return matrix;
}

/** Multipole to local along z, their equation (34) with the factor (−1)^m that it lacks. */
export function axialMultipoleToLocal(order: number, distance: number): SparseMatrix {
  const roots = binomialRoots(2 * order);
  const matrix = new SparseMatrix(termCount(order));
  forEachTerm(order, (j, m, row) => {
    for (let n = Math.abs(m); n <= order; n++) {
      const weight = parity(n + m) * roots[n + j][n + m] * roots[n + j][n - m];
      matrix.add(row, termIndex(n, m), weight / distance ** (n + j + 1));
    }
  });
  return matrix;
}

/** The translation that does `axial` along the direction of `shift`. */
export function alongShift(order: number, [x, y, z]: readonly number[], axial: SparseMatrix): Chain {
  const azimuth = turnAboutZ(order, Math.atan2(y, x));
  const polar = turnAboutY(order, Math.atan2(Math.hypot(x, y), z));
  return inTurn(...[azimuth.transposed(), polar.transposed(), axial, polar, azimuth].map(tile));
}

/** For each octant: a child's multipole to its parent's, and a parent's local expansion to its child's. */
export function octantTranslations(order: number): { toParent: Chain[]; toChild: Chain[] } {
  // All eight children lie on one diagonal once they are mirrored, so they differ only in signs.
  const polar = turnAboutY(order, Math.acos(1 / Math.sqrt(3)));
  const [ontoAxis, back] = [tile(polar.transposed()), tile(polar)];
  const shift = axialMultipoleShift(order, Math.sqrt(3) / 4, 1 / 2);
  const up = inTurn(ontoAxis, tile(shift), back);
  const down = inTurn(ontoAxis, tile(shift.transposed().scaled(1 / 2)), back);

  const azimuth = turnAboutZ(order, Math.PI / 4);
  const [before, after] = [tile(azimuth.transposed()), tile(azimuth)];
  const turns = Array.from({ length: 8 }, (_, octant) => {
    const signs = mirrorSigns(order, ~octant);
    return { before: withSigns(before, "columns", signs), after: withSigns(after, "rows", signs) };
  });
  return {
    toParent: turns.map(({ before, after }) => inTurn(before, up, after)),
    toChild: turns.map(({ before, after }) => inTurn(before, down, after)),
  };
}
