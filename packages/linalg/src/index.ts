export type { DenseMatrix, DenseMatrixInput } from "./dense/matrix.js";
export type { Symmetry } from "./sparse/assemble.js";
export { sparseFromCsc, sparseFromCsr, sparseFromRows, sparseFromTriplets } from "./sparse/build.js";
export type { CscEntries, CsrEntries, TripletEntries } from "./sparse/build.js";
export type { SparseMatrix } from "./sparse/matrix.js";
export { sparseMultiply, type ProductOptions } from "./sparse/multiply.js";
export { backwardError, sparseNorm, type SparseNorm } from "./sparse/norms.js";
export { symmetryOf } from "./sparse/symmetry.js";
export { sparseTranspose } from "./sparse/transpose.js";
