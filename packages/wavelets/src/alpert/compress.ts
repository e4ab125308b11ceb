import { FarfieldError } from "@farfield/core";
import { checkOptions, sampleIndices, seededRandom } from "@farfield/core/internal";
import { maxNorm, norm2 } from "@farfield/linalg/internal";
import type { StandardForm } from "../operators/operator.js";
import { thresholded, thresholdedSum } from "../operators/standard/sparse.js";
import { standardForm } from "../operators/standard/standard-form.js";
import { assemble } from "./assemble.js";
import { cellsOf, type AlpertBasis } from "./basis.js";
import { finiteKernel, sortedSingularities, type Singularities } from "../callbacks.js";
import { chooseExtracts } from "./extracts.js";
import { singularBlocks } from "./partition.js";
import { checkOperatorEps, productNorm, thresholdFor } from "../operators/standard/tolerance.js";

export interface CompressOptions {
  /** The error in the 2-norm, relative to that of the matrix. The default is 1e-6. */
  readonly eps?: number;
  /** Needed only for features off the diagonal that are so narrow that samples may pass over them. */
  readonly singularities?: Singularities;
}

type Entry = (i: number, j: number) => number;

/** What a few whole rows tell of a matrix T. */
interface Probe {
  /** About ‖T‖₂ or less. */
  readonly norm: number;
  /** About ‖T - form‖₂ or less. */
  readonly errorOf: (form: StandardForm) => number;
}

const PROBED_ROWS = 12;
const ATTEMPTS = 4;

function probeRows(entry: Entry, basis: AlpertBasis): Probe {
  const { size, moments: k } = basis;
  const random = seededRandom(1);
  const rows = sampleIndices(size, PROBED_ROWS, random);
  const signs = new Float64Array(size).map(() => (random() < 0.5 ? -1 : 1));
  const image = new Float64Array(rows.length);
  const rowNorms = new Float64Array(rows.length);
  const polynomialNorms = new Float64Array(k);
  const row = new Float64Array(size);
  rows.forEach((i, r) => {
    for (let j = 0; j < size; j++) {
      row[j] = entry(i, j);
      image[r] += row[j] * signs[j];
    }
    rowNorms[r] = norm2(row);
    const onPolynomials = basis.forward(row).subarray(size - k);
    onPolynomials.forEach((value, q) => (polynomialNorms[q] = Math.hypot(polynomialNorms[q], value)));
  });
  return {
    // One row shows the norm of a local operator, and the images of the polynomials that of a smooth one.
    norm: Math.max(maxNorm(rowNorms), Math.sqrt(size / rows.length) * maxNorm(polynomialNorms)),
    errorOf(form) {
      const ours = form.apply(signs);
      return norm2(image.map((exact, r) => exact - ours[rows[r]])) / Math.sqrt(rows.length);
    },
  };
}

/**
 * The matrix of `entry(i, j)`, where i and j number the points of the basis, as a sparse matrix in that basis (Alpert,
 * Beylkin, Coifman and Rokhlin 1990). The entries must vary smoothly with the two points, but for a few singularities
 * in each row, which may lie anywhere. In a weighted basis that applies to the entries over √(pᵢpⱼ).
 *
 * It takes O(nk) samples and O(nk² log n) operations. A few whole rows check the result. About 4 moments more than the
 * digits of `eps` keep it sparse; fewer cost entries, but no accuracy.
 */
export function compressOperator(
  entry: Entry,
  basis: AlpertBasis,
  options: CompressOptions = {},
): StandardForm {
  const checkedEntry = finiteKernel("entry", entry);
  const cells = cellsOf("basis", basis);
  checkOptions("options", options, ["eps", "singularities"]);
  const eps = checkOperatorEps(options.eps);
  const places = options.singularities === undefined ? undefined : sortedSingularities(options.singularities);
  const isSingular = singularBlocks(cells, places);
  const request = { cells, extracts: chooseExtracts(cells), entry: checkedEntry, isSingular };
  const probe = probeRows(checkedEntry, basis);

  let scale = probe.norm;
  for (let attempt = 1; ; attempt++) {
    const threshold = thresholdFor(eps) * scale;
    const fine = assemble(request, threshold / 4);
    const form = standardForm(basis, thresholded(fine, threshold));
    const norm = productNorm([form.matrix]);
    // Many small entries can add up, as along a curve of jumps. The largest that were dropped show whether they do.
    const dropped = thresholdedSum(
      [
        [1, fine],
        [-1, form.matrix],
      ],
      0,
    );
    const error = Math.max(probe.errorOf(form), 2 * productNorm([dropped], { iterations: 8 }));
    if (scale <= 1.5 * norm && error <= eps * norm) return form;
    if (attempt === ATTEMPTS) throw missedTolerance(error / Math.max(norm, probe.norm), eps);
    scale = Math.min(scale / 3, norm || scale);
  }
}

function missedTolerance(error: number, eps: number): FarfieldError {
  return new FarfieldError(
    "UNREACHABLE_TOLERANCE",
    `the compressed operator is off by ${error.toExponential(1)}; expected at most eps = ${eps}. ` +
      "If the entries have a narrow feature off the diagonal, give its place in singularities",
  );
}
