export { chebyshevPoints, Interpolant, multiplyOut } from "./chebyshev.js";
export { gauss, gaussPairs, isGauss, type GaussKernel } from "./gauss/kernel.js";
export * from "./gauss/series.js";
export { gaussCosts, gaussCutoff, gaussOrder } from "./gauss/tuning.js";
export { helmholtz, wavenumberOf, type HelmholtzKernel } from "./helmholtz/kernel.js";
export { transferSeries } from "./helmholtz/space/diagonal.js";
export type { KernelFunction } from "./independent/function-kernel.js";
export { plummer, stokes, yukawa } from "./independent/radial-kernels.js";
export * from "./independent/user-kernels.js";
export * from "./kernels.js";
export * from "./lattice/lattice.js";
export * from "./lattice/vectors.js";
export type * from "./operators.js";
export { registerKernel } from "./registered-kernels.js";

// For the benchmarks, and for reproducing the papers.
export { setProducts } from "./chains/products.js";
export { operationCounts } from "./laplace/operation-counts.js";
export { alongShift, axialMultipoleShift } from "./laplace/rotation-translations.js";
export { harmonicsAt } from "./laplace/solid-harmonics.js";
export { shiftSeriesByFft, shiftSeriesDensely } from "./single/plane-translations.js";
