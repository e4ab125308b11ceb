/** T⁻¹ as a sparse matrix in wavelet coordinates (Beylkin 1994, 3.21 to 3.28 and section 4). */
import { FarfieldError } from "@farfield/core";
import { estimateNorm, sparseMultiply, type SparseMatrix } from "@farfield/linalg";
import { sumOf, transposed } from "@farfield/linalg/internal";
import { nonStandardForm, schulzInverse, type StandardForm } from "@farfield/wavelets";
import {
  buildColumns,
  standardForm,
  thresholded,
  thresholdedProduct,
  type PeriodicBasis,
} from "@farfield/wavelets/internal";
import { precondition, type Method, type Preconditioning } from "./preconditioning.js";
import { scaledMatrix, type Scheme } from "./scheme.js";

/** The threshold on entries, as a share of eps times their matrix's norm. */
const DROPPED = 0.01;
/** The mean need only be eliminated well enough to precondition. Weaker couplings to it stay, and keep E sparse. */
const WEAK_COUPLING = 1e-3;

function inWavelets(matrix: SparseMatrix, { wavelet }: PeriodicBasis): SparseMatrix {
  return nonStandardForm(matrix, { wavelet }).toStandardForm().matrix;
}

/** E, which weights each detail and adds the mean that makes it orthogonal to constants in the energy. */
function eliminationOf({ weights, ofOnes }: Preconditioning, basis: PeriodicBasis): SparseMatrix {
  const mean = basis.size - 1;
  const norm = Math.sqrt(sumOf(ofOnes));
  const couplings = basis.forward(ofOnes).map((entry, j) => (entry * weights[j]) / norm);
  const meanWeight = Math.sqrt(basis.size) / norm;
  return buildColumns(basis.size, basis.size, 0, (builder, j) => {
    builder.add(j, j === mean ? meanWeight : weights[j]);
    if (Math.abs(couplings[j]) > WEAK_COUPLING) builder.add(mean, -couplings[j] * meanWeight);
  });
}

/** W D Wᵀ. */
function scalingInWavelets(scaling: Float64Array, basis: PeriodicBasis, eps: number): SparseMatrix {
  const diagonal = buildColumns(basis.size, basis.size, 0, (builder, j) => builder.add(j, scaling[j]));
  return thresholded(inWavelets(diagonal, basis), DROPPED * eps * scaling.reduce((a, b) => Math.min(a, b)));
}

/** A M Aᵀ for a symmetric M, less the entries that are negligible beside its norm. */
function congruent(A: SparseMatrix, M: SparseMatrix, eps: number): SparseMatrix {
  const right = thresholdedProduct(M, transposed(A), 0);
  const apply = (x: Float64Array): Float64Array => sparseMultiply(A, sparseMultiply(right, x));
  const norm = estimateNorm({ columns: A.rows, apply, applyAdjoint: apply }, { iterations: 4 });
  return thresholdedProduct(A, right, DROPPED * eps * norm);
}

/** G = D E K⁻¹ Eᵀ D, where K = Eᵀ DTD E is well conditioned, so that a few steps of Schulz's iteration invert it. */
export function greensOperator(scheme: Scheme, method: Method, eps: number): StandardForm {
  const { basis, isRescaled } = method;
  const rounding = Number.EPSILON * basis.size ** 2;
  if (eps < rounding) {
    const least = `${rounding.toExponential(1)}, the rounding of a Green's operator of size ${basis.size}`;
    throw new FarfieldError("UNREACHABLE_TOLERANCE", `eps is ${eps}; expected at least ${least}`);
  }
  const preconditioning = precondition(scheme, method);
  const { scaling } = preconditioning;
  const E = eliminationOf(preconditioning, basis);
  const K = thresholdedProduct(
    transposed(E),
    thresholdedProduct(inWavelets(scaledMatrix(scheme, scaling), basis), E, 0),
    0,
  );
  const inverse = schulzInverse(standardForm(basis, K), { eps: eps / 2 }).matrix;
  const outer = isRescaled ? thresholdedProduct(scalingInWavelets(scaling, basis, eps), E, 0) : E;
  return standardForm(basis, congruent(outer, inverse, eps));
}
