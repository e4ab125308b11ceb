import { permutationSign, phaseTimes, type Phase } from "@farfield/linalg/internal";
import { isSelfAdjoint } from "./algebra.js";
import type { CommonProperties } from "./factor.js";
import type { Factored } from "./method.js";

/** Scales are mostly powers of two, whose exponents add up with no rounding. */
function logOfProduct(scales: Float64Array): number {
  let sum = 0;
  for (let i = 0, exponent = 0; i < scales.length; i++) {
    if (i === 0 || scales[i] !== scales[i - 1]) exponent = Math.log2(scales[i]);
    sum += exponent;
  }
  return sum * Math.LN2;
}

export function kindOf({ algebra, stages }: Factored): CommonProperties["kind"] {
  if (algebra.symmetry === "general") return "lu";
  return stages.flat().some(({ summary }) => summary.hasLdl) ? "ldl" : "cholesky";
}

export function propertiesOf(factored: Factored): CommonProperties {
  const { size, algebra, details, rows, columns, pivotRows, pivotColumns } = factored;
  const { complex, symmetry } = algebra;
  const summaries = factored.stages.flat().map(({ summary }) => summary);
  const total = (key: "logAbsDet" | "negative" | "entries" | "bytes"): number =>
    summaries.reduce((sum, summary) => sum + summary[key], 0);

  const sign = symmetry === "general" ? permutationSign(pivotRows) * permutationSign(pivotColumns) : 1;
  let detPhase: Phase = [sign, 0];
  for (const { phase } of summaries) detPhase = phaseTimes(detPhase, ...phase);
  const negative = total("negative");
  const permutation = pivotRows.slice();
  return {
    size,
    complex,
    kind: kindOf(factored),
    symmetry,
    logDet: total("logAbsDet") - logOfProduct(rows.scales) - logOfProduct(columns.scales),
    detPhase,
    inertia: isSelfAdjoint(algebra) ? { positive: size - negative, negative, zero: 0 } : undefined,
    permutation,
    columnPermutation: pivotColumns === pivotRows ? permutation : pivotColumns.slice(),
    factorEntries: total("entries"),
    factorBytes: total("bytes"),
    details,
  };
}
