// `farfield worker` with the toy tasks, which can be slowed down and made to fail.
import { parseArgs } from "node:util";
import { runWorker } from "@farfield/runtime/cluster";
import { pino } from "pino";
import { toyThread } from "../../packages/runtime/test/support/toy-jobs.js";
import { toyTasks } from "../../packages/runtime/test/support/toy-tasks.js";

const names = ["redis", "store", "threads", "lock", "log-level", "build", "sets"];
const { values } = parseArgs({
  options: Object.fromEntries(names.map((name) => [name, { type: "string" }])),
});
const stop = new AbortController();
process.once("SIGTERM", () => stop.abort());

await runWorker({
  redis: values.redis,
  store: values.store,
  threads: Number(values.threads),
  lockSeconds: Number(values.lock),
  build: values.build ?? "toy",
  instructionSets: (values.sets ?? "wide,narrow").split(","),
  taskNames: toyTasks.map((task) => task.name),
  workerFile: toyThread,
  signal: stop.signal,
  log: pino({ level: values["log-level"] }, pino.destination({ dest: 2, sync: true })),
});
