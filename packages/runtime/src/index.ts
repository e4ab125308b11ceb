export { threadRunner } from "./threads/runner.js";
export { serveTasks } from "./threads/serve.js";
