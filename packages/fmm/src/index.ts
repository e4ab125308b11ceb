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
