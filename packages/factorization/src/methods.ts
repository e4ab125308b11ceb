import type { Task } from "@farfield/core/internal";
import type { Method } from "./factor/method.js";
import { sweepPart } from "./factor/sweeps.js";
import { handOver } from "./factor/verbs.js";
import { multifrontal } from "./multifrontal/method.js";
import { eliminate, factorTile, settle, updateTile } from "./multifrontal/tasks.js";

export const methods: Readonly<Record<string, Method>> = { multifrontal };

export const factorizationTasks: readonly Task[] = [
  sweepPart,
  handOver,
  settle,
  eliminate,
  updateTile,
  factorTile,
];
