export type { OrderingMethod } from "./ordering/order.js";
export { gridExample, type GridExample, type GridExampleOptions } from "./grids/examples.js";
export { gridOperator, type GridOptions, type GridProblem } from "./grids/operator.js";
export type {
  Factor,
  FactorErrors,
  FactorJobs,
  FactorProperties,
  Inertia,
  RefinedSolution,
  SkeletonFactor,
} from "./factor/factor.js";
export { loadFactor, loadFactorAsync } from "./saved/load.js";
export { factorize, factorizeJob } from "./factorize.js";
export { analyze } from "./multifrontal/analysis.js";
export type { Analysis, AnalyzeOptions, FactorizeOptions, FactorKind } from "./options.js";
export { factorizeDense, type SkeletonOptions } from "./skeletonization/factorize.js";
export { factorizeKernel, type KernelProblem } from "./skeletonization/kernel.js";
export type { DenseProblem } from "./skeletonization/matrix.js";
export type { ProxySphere } from "./skeletonization/proxies.js";
