// Starts a resumable sum, and is killed when the first task of a given name has finished. Prints the run's id.
import { writeSync } from "node:fs";
import { hashedSum, resumablePool, type PoolSpec, type SumSpec } from "./sum.js";

const { pool, sum, at } = JSON.parse(process.argv[2]) as { pool: PoolSpec; sum: SumSpec; at: string };
const onStart = (id: string): number => writeSync(1, `run ${id}\n`);
const runner = await resumablePool(pool, { recipe: sum, onStart }, console.error);
await runner.run(hashedSum(sum), {
  onProgress: ({ task }) => task === at && process.kill(process.pid, "SIGKILL"),
});
await runner.close();
