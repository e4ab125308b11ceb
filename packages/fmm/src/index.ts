export { cauchy, coulomb, laplace, type Kernel } from "@farfield/expansions/internal";
export type { Boundary, Side } from "./periodic/domain.js";
export {
  currentFields,
  currentFieldsJob,
  type CurrentFields,
  type CurrentOptions,
} from "./helmholtz/currents.js";
export { singleStageSum, type SingleStageOptions, type SingleStageResult } from "./helmholtz/single-stage.js";
export { finiteRankSum, type FiniteRankOptions } from "./line/finite-rank.js";
export type { LineKernel } from "./line/kernels.js";
export { legendreProjector, type LegendreOptions, type LegendreProjector } from "./line/legendre.js";
export { lineSum, lineSumJob, planLineSum } from "./line/line-sum.js";
export type { LinePlan, LinePlanOptions, LineSumOptions } from "./line/line-sum.js";
export {
  multiquadricSpline,
  type MultiquadricOptions,
  type MultiquadricSpline,
} from "./line/multiquadric.js";
export { sincFilter, type SincOptions } from "./line/sinc.js";
export type { ManyStrengths, PlanOptions, Strengths, SumResult, SumSettings } from "./sum/options.js";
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
} from "./sum/sum.js";
export {
  customKernel,
  gauss,
  helmholtz,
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
