export * from "./dense/index.js";
export * from "./krylov/vectors.js";
export { fromCheckedTriplets } from "./sparse/build.js";
export { checkSparse, MAX_SPARSE_SIZE, toComplexMatrix, toComplexVector } from "./sparse/matrix.js";
export { multiplyInto, toVector } from "./sparse/multiply.js";
export { equalsTranspose, findEntry, hasSymmetricPattern } from "./sparse/symmetry.js";
export { transposed } from "./sparse/transpose.js";
