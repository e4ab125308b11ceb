export {
  cauchy,
  coulomb,
  customKernel,
  gauss,
  helmholtz,
  laplace,
  plummer,
  stokes,
  withShortRange,
  yukawa,
  type Kernel,
  type KernelFunction,
} from "@farfield/expansions/internal";
export { currentFields, currentFieldsJob, type CurrentFields } from "./helmholtz/currents.js";
export { finiteRankSum } from "./line/finite-rank.js";
export type { LineKernel } from "./line/kernels.js";
export { legendreProjector, type LegendreProjector } from "./line/legendre.js";
export { lineSum, lineSumJob, planLineSum, type LinePlan } from "./line/line-sum.js";
export { multiquadricSpline, type MultiquadricSpline } from "./line/multiquadric.js";
export type { Boundary, Side } from "./periodic/domain.js";
export type { Fields, PlanOptions, Strengths, SumResult, SumSettings } from "./sum/options.js";
export {
  directSum,
  planSum,
  planSumJob,
  sum,
  sumJob,
  type SumOptions,
  type SumPlan,
  type SumPlanJobs,
} from "./sum/sum.js";
export { clusteringCode, treecode, type ClusteringCode, type Treecode } from "./treecode/treecodes.js";
