export * from "./vectors.js";

export { dividePivots, multiplyPivots, pivotSummary, subtractLdl } from "./dense/block-diagonal.js";
export { partialCholesky } from "./dense/cholesky.js";
export { formQ, householderQr } from "./dense/householder.js";
export { partialLdl } from "./dense/ldl.js";
export * from "./dense/loops.js";
export { partialLu } from "./dense/lu.js";
export { fromDense, toDense } from "./dense/matrix.js";
export { magnitude, norm } from "./dense/norm.js";
export * from "./dense/phase.js";
export * from "./dense/pivoted-cholesky.js";
export { pivotedQr } from "./dense/pivoted-qr.js";
export { permutationSign } from "./dense/pivoting.js";
export { createWorkspace, type Workspace } from "./dense/scratch.js";
export { singularDecomposition } from "./dense/svd.js";
export { divideTriangular, keepTriangle, multiplyTriangular } from "./dense/triangular.js";
export * from "./dense/view.js";

export { fromCheckedTriplets } from "./sparse/build.js";
export { checkSparse, MAX_SPARSE_SIZE } from "./sparse/matrix.js";
export { multiplyInto } from "./sparse/multiply.js";
export { equalsTranspose, findEntry, hasSymmetricPattern } from "./sparse/symmetry.js";
export { transposed } from "./sparse/transpose.js";

export { CG } from "./krylov/cg.js";
export { drive, driveInJob } from "./krylov/drivers.js";
export { GMRES } from "./krylov/gmres.js";
export { solveBy, type SolverSettings, type SolverSteps } from "./krylov/iteration.js";

export { interpolateColumns, type Interpolation } from "./low-rank/interpolate.js";
export { normSteps } from "./low-rank/spectral-norm.js";

export { smoothLength } from "./fourier/lengths.js";
export { transformAxis, transformInPlace, transformTable } from "./fourier/transform.js";
