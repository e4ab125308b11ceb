export * from "./kernels.js";
export * from "./lattice/lattice.js";
export type * from "./operators.js";
export { operationCounts } from "./operation-counts.js";
export * from "./independent/interpolant.js";
export type { KernelFunction } from "./independent/function-kernel.js";
export { plummer, stokes, yukawa } from "./independent/radial-kernels.js";
export * from "./independent/user-kernels.js";
export { registerKernel } from "./registered-kernels.js";
