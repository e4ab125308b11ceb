import type { Task } from "@farfield/core/internal";
import { factorizationTasks } from "@farfield/factorization/internal";
import { fmmTasks } from "@farfield/fmm/internal";

/** Every task that threads and cluster workers will run. */
export const registry: readonly Task[] = [...fmmTasks, ...factorizationTasks];
