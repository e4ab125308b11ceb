import type { Task } from "@farfield/core/internal";
import { fmmTasks } from "@farfield/fmm/internal";
import { integrateNear } from "./capacitance/near-field.js";
import { correctScattering } from "./scattering/surface/corrections.js";

/** Every task that the jobs of this package may call, for the registry of a worker. */
export const boundaryTasks: readonly Task[] = [...fmmTasks, integrateNear, correctScattering];
