export { threadRunner } from "./threads/thread-runner.js";
export { serveTasks } from "./threads/serve.js";
