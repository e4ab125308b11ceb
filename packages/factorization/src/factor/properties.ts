import type { FactorProperties } from "./factor.js";
import type { Factored } from "./method.js";
import { emptyTally, turn } from "./summary.js";

/** The sign of the permutation that takes each of `from` to the same place of `to`. */
function signOf(from: Int32Array, to: Int32Array): number {
  const image = new Int32Array(from.length);
  for (let k = 0; k < from.length; k++) image[from[k]] = to[k];
  let sign = 1;
  for (let i = 0; i < image.length; i++) {
    for (let j = image[i]; j !== i; j = image[i], sign = -sign) {
      image[i] = image[j];
      image[j] = j;
    }
  }
  return sign;
}

/** Scales are mostly powers of two, whose exponents add up with no rounding. */
function logOfProduct(scales: Float64Array): number {
  let sum = 0;
  for (let i = 0, exponent = 0; i < scales.length; i++) {
    if (i === 0 || scales[i] !== scales[i - 1]) exponent = Math.log2(scales[i]);
    sum += exponent;
  }
  return sum * Math.LN2;
}

export function kindOf({ algebra, stages }: Factored): FactorProperties["kind"] {
  if (algebra.symmetry === "general") return "lu";
  return stages.flat().some(({ summary }) => summary.hasLdl) ? "ldl" : "cholesky";
}

export function propertiesOf(factored: Factored): FactorProperties {
  const { method, matrix, algebra, details, rows, columns, pivotRows, pivotColumns } = factored;
  const { complex, symmetry } = algebra;
  const size = matrix.rows;
  const summaries = factored.stages.flat().map(({ summary }) => summary);
  const total = (key: "logAbsDet" | "negative" | "entries" | "bytes"): number =>
    summaries.reduce((sum, summary) => sum + summary[key], 0);

  const tally = emptyTally();
  for (const { phase } of summaries) turn(tally, ...phase);
  if (symmetry === "general") turn(tally, signOf(pivotRows, pivotColumns), 0);
  const modulus = Math.hypot(...tally.phase);
  const hasInertia = symmetry === (complex ? "hermitian" : "symmetric");
  const negative = total("negative");
  const permutation = pivotRows.slice();
  return {
    size,
    complex,
    method,
    kind: kindOf(factored),
    symmetry,
    matrix,
    logDet: total("logAbsDet") - logOfProduct(rows.scales) - logOfProduct(columns.scales),
    // Adding zero turns -0 into 0.
    detPhase: [tally.phase[0] / modulus + 0, tally.phase[1] / modulus + 0],
    inertia: hasInertia ? { positive: size - negative, negative, zero: 0 } : undefined,
    permutation,
    columnPermutation: pivotColumns === pivotRows ? permutation : pivotColumns.slice(),
    factorEntries: total("entries"),
    factorBytes: total("bytes"),
    details,
  };
}
