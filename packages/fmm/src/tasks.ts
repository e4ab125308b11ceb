import type { Task } from "@farfield/core/internal";
import { combine, merge } from "./apply/merge.js";
import { downward, lattice, tabulate, upward } from "./apply/pass-tasks.js";
import { collect, deal, load } from "./apply/transport.js";
import { gaussTasks } from "./gauss/graph.js";
import { lineTasks } from "./line/job.js";
import { scatter, survey } from "./plan/chunks.js";
import { offer, settle } from "./plan/halo.js";
import { link } from "./plan/interactions.js";
import { build } from "./plan/subtree.js";
import { directTasks } from "./sum/direct.js";

/** Every task that a sum may call, for the registry of a worker. */
export const fmmTasks: readonly Task[] = [
  ...[survey, scatter, build, link, offer, settle],
  ...[deal, load, tabulate, upward, combine, merge, lattice, downward, collect],
  ...directTasks,
  ...gaussTasks,
  ...lineTasks,
];
