import { serveTasks } from "@farfield/runtime";
import { toyTasks } from "./toy-tasks.js";

await serveTasks(toyTasks);
