export * from "./kernels.js";
export type * from "./operators.js";
export { operationCounts } from "./operation-counts.js";
