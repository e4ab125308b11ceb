/** How the sparse factorization scales, timed through the command, so threads and workers are equally cold. */
import { join } from "node:path";
import { Testbed, type TestbedOptions } from "../../soak/testbed.js";
import type { Benchmark } from "../harness/benchmark.js";
import { runCommand } from "../harness/run-command.js";
import { alternate } from "../harness/statistics.js";

interface Run {
  /** Of the numeric phase. The ordering is the same serial work on every runner. */
  readonly seconds: number;
  readonly solveSeconds: number;
  readonly logAbsDet: number;
  readonly residual: number;
}

async function runSolve(path: string, ...flags: string[]): Promise<Run> {
  type Report = { seconds: { factor: number; solve: number }; logAbsDet: number; residual: number };
  const { seconds, logAbsDet, residual } = (await runCommand<Report>("solve", path, ...flags)).report;
  return { seconds: seconds.factor, solveSeconds: seconds.solve, logAbsDet, residual };
}

async function solveOnWorkers(path: string, options: TestbedOptions): Promise<Run> {
  const bed = await Testbed.start(options);
  try {
    return await runSolve(path, ...bed.flags, "--min-workers", String(bed.workers.length));
  } finally {
    await bed.close();
  }
}

export const sparseThreads: Benchmark = {
  name: "sparse-threads",
  summary: "factoring the 63³ Laplacian on one thread, two threads and two workers",
  onRequest: true,
  async run({ count, repeats, scratch }) {
    const side = Math.round(63 * Math.cbrt(count / 1e6));
    const path = join(scratch, "poisson3d.npz");
    await runCommand("generate", "poisson3d", "-n", String(side), "-o", path);
    const contenders = {
      "one thread": () => runSolve(path, "--threads", "1"),
      "two threads": () => runSolve(path, "--threads", "2"),
      "two workers, Redis store": () => solveOnWorkers(path, { store: "redis" }),
    };
    const runs = await alternate(Object.values(contenders), repeats);
    const [one, two, workers] = runs;
    if (runs.some(({ logAbsDet, residual }) => logAbsDet !== one.logAbsDet || residual !== one.residual)) {
      throw new Error("the runners' results differ");
    }
    const rows = Object.keys(contenders).map((runner, i) => ({
      runner,
      factor: runs[i].seconds,
      solve: runs[i].solveSeconds,
    }));
    return {
      tables: [{ title: `Seconds, ${side}³ grid, from the matrix alone`, rows }],
      figures: [
        { name: "two threads against one", value: one.seconds / two.seconds, atLeast: 1.7 },
        { name: "two workers over two threads", value: workers.seconds / two.seconds, atMost: 1.6 },
      ],
    };
  },
};
