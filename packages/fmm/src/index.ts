export { cauchy, coulomb, laplace, type Kernel } from "@farfield/expansions/internal";
export type { Boundary, Side } from "./boundary/domain.js";
export type { ManyStrengths, PlanOptions, Strengths, SumResult, SumSettings } from "./options.js";
export {
  directSum,
  planSum,
  planSumJob,
  sum,
  sumJob,
  type ManySumOptions,
  type SumOptions,
  type SumPlan,
  type SumPlanJobs,
} from "./sum.js";
export {
  customKernel,
  gauss,
  plummer,
  stokes,
  withShortRange,
  yukawa,
  type CustomKernelOptions,
  type KernelFunction,
  type ShortRangeOptions,
} from "@farfield/expansions/internal";
export {
  clusteringCode,
  treecode,
  type ClusteringCode,
  type ClusteringCodeOptions,
  type Treecode,
  type TreecodeOptions,
} from "./treecode/treecodes.js";
