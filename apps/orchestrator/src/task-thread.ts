// The module that every worker thread runs. What it imports delays each thread's start.
import { serveTasks } from "@farfield/runtime";
import { loadTasks } from "./registry.js";

await serveTasks(await loadTasks(process.env.FARFIELD_THREAD_TASKS));
