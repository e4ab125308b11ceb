import type { Task } from "@farfield/core/internal";
import { fmmTasks } from "@farfield/fmm/internal";

/** Every task that threads and cluster workers will run. */
export const registry: readonly Task[] = [...fmmTasks];
