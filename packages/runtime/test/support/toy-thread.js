import { serveTasks } from "@farfield/runtime";
import { toyTasks } from "./toy-tasks.js";

serveTasks(toyTasks);
