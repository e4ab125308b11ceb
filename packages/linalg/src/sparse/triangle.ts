import { FarfieldError } from "@farfield/core";
import { assemble, type Symmetry, type Triplets } from "./assemble.js";
import { findEntry } from "./symmetry.js";

/** A diagonal's imaginary part this small beside its real part is what rounding leaves of zero. */
const ROUNDING = 4 * Number.EPSILON;

function checkDiagonal(triplets: Triplets, symmetry: Symmetry, base: number): void {
  const { complex, rowIndices, columnIndices, values } = triplets;
  if (symmetry === "symmetric") return;
  for (let k = 0; k < rowIndices.length; k++) {
    if (rowIndices[k] !== columnIndices[k]) continue;
    const real = complex ? values[2 * k] : values[k];
    const imaginary = complex ? values[2 * k + 1] : 0;
    const hermitian = symmetry === "hermitian";
    if (hermitian ? Math.abs(imaginary) <= ROUNDING * Math.abs(real) : real === 0 && imaginary === 0)
      continue;
    const i = rowIndices[k] + base;
    const found = complex ? `${real}${imaginary < 0 ? "" : "+"}${imaginary}i` : `${real}`;
    const expected = `${hermitian ? "a real number" : "0"} on the diagonal of a ${symmetry} matrix`;
    throw new FarfieldError("INVALID_ARGUMENT", `entry (${i}, ${i}) is ${found}; expected ${expected}`);
  }
}

/** Mirroring a matrix that was given whole would silently double it. Entries on both sides are fine otherwise. */
function checkNoPairs(triplets: Triplets, symmetry: Symmetry, base: number): void {
  const { rowIndices, columnIndices } = triplets;
  const above = rowIndices.some((i, k) => i < columnIndices[k]);
  if (!above || !rowIndices.some((i, k) => i > columnIndices[k])) return;
  const given = assemble(triplets, "general");
  const k = rowIndices.findIndex(
    (i, k) => i !== columnIndices[k] && findEntry(given, columnIndices[k], i) >= 0,
  );
  if (k < 0) return;
  const [i, j] = [rowIndices[k] + base, columnIndices[k] + base];
  throw new FarfieldError(
    "INVALID_ARGUMENT",
    `entries (${i}, ${j}) and (${j}, ${i}) are both given; expected one triangle of a matrix declared ` +
      `${symmetry}, or the whole of one declared general`,
  );
}

/** Refuses entries that cannot be one triangle of such a matrix. Messages count rows from `base`. */
export function checkTriangle(triplets: Triplets, symmetry: Symmetry, base = 0): void {
  if (symmetry === "general") return;
  if (triplets.rows !== triplets.columns) {
    const shape = `${triplets.rows} × ${triplets.columns}`;
    throw new FarfieldError(
      "INVALID_ARGUMENT",
      `the matrix is ${shape}; expected a ${symmetry} one to be square`,
    );
  }
  checkDiagonal(triplets, symmetry, base);
  checkNoPairs(triplets, symmetry, base);
}
