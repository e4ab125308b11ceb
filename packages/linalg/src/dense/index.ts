export * from "./cholesky.js";
export { applyQ, formQ, householderQr } from "./householder.js";
export * from "./indexed.js";
export * from "./matrix.js";
export * from "./product.js";
export * from "./svd.js";
export * from "./triangular.js";
export * from "./view.js";
export * from "./ldl.js";
export * from "./lu.js";
export { magnitude, norm } from "./norm.js";
export * from "./phase.js";
export { permutationSign } from "./pivoting.js";
export {
  dividePivots,
  multiplyPivots,
  pivotSummary,
  startsPair,
  subtractLdl,
  type PivotSummary,
} from "./pivots.js";
