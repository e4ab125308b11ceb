// The module that every worker thread runs. What it imports delays each thread's start.
import { serveTasks } from "@farfield/runtime";
import { loadKernels, loadTasks } from "./registry.js";

await loadKernels(process.env.FARFIELD_THREAD_KERNELS || undefined);
await serveTasks(await loadTasks(process.env.FARFIELD_THREAD_TASKS));
