export * from "./kernels.js";
export * from "./lattice/lattice.js";
export type * from "./operators.js";
export { operationCounts } from "./operation-counts.js";
