export { cholesky, ldl, lu, type DenseFactor, type DenseLdl, type DenseLu } from "./dense/factors.js";
export type { DenseMatrix, DenseMatrixInput } from "./dense/matrix.js";
export { multiply, solveTriangular, type TriangularOptions } from "./dense/operations.js";
export { qr, svd, type DenseQr, type DenseSvd, type QrOptions } from "./dense/orthogonal.js";
export { sparseFromCsc, sparseFromCsr, sparseFromRows, sparseFromTriplets } from "./sparse/build.js";
export type { CscEntries, CsrEntries, TripletEntries } from "./sparse/build.js";
export type { SparseMatrix } from "./sparse/matrix.js";
export { sparseMultiply, type SparseProductOptions } from "./sparse/multiply.js";
export { backwardError, sparseNorm } from "./sparse/norms.js";
export { symmetryOf } from "./sparse/symmetry.js";
export { sparseTranspose } from "./sparse/transpose.js";
export type { IterationReport, IterativeSolution } from "./krylov/iteration.js";
export type { GmresOptions, IterativeOptions, LinearOperator } from "./krylov/options.js";
export { cg, gmres, minres, neumannSeries } from "./krylov/solvers.js";
export { cgAsync, gmresAsync, minresAsync, type AsyncIterativeOptions } from "./krylov/solvers.js";
export {
  interpolativeDecomposition,
  randomizedInterpolativeDecomposition,
} from "./low-rank/decomposition.js";
export type { InterpolativeDecomposition, InterpolativeOptions } from "./low-rank/decomposition.js";
export { estimateNorm, type NormOptions, type OperatorWithAdjoint } from "./low-rank/spectral-norm.js";
export { fft, ifft, type FftOptions } from "./fourier/fft.js";
export { nufft1, nufft2, nufft3 } from "./fourier/nufft.js";
export type { Nufft1Options, Nufft2Options, Nufft3Options } from "./fourier/nufft.js";
