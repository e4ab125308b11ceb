import type { Task } from "@farfield/core/internal";
import type { Method } from "./factor/method.js";
import { sweepPart } from "./factor/sweeps.js";
import { handOver } from "./factor/verbs.js";
import { hif } from "./hif/method.js";
import { hifTasks } from "./hif/tasks.js";
import { multifrontal } from "./multifrontal/method.js";
import { eliminate, factorTile, settle, updateTile } from "./multifrontal/tasks.js";
import type { MethodName } from "./options.js";

export const methods: Readonly<Record<MethodName, Method>> = { multifrontal, hif };

export const factorizationTasks: readonly Task[] = [
  sweepPart,
  handOver,
  settle,
  eliminate,
  updateTile,
  factorTile,
  ...hifTasks,
];
