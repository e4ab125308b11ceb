export * from "./kernels.js";
export type * from "./operators.js";
