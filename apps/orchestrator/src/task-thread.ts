// The module that every worker thread runs. What it imports delays each thread's start.
import { serveTasks } from "@farfield/runtime";
import { registry } from "./registry.js";

await serveTasks(registry);
