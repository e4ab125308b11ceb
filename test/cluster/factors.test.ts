// Real factorizations, on the real `farfield worker`.
import { factorizeJob } from "@farfield/factorization";
import { cluster } from "@farfield/orchestrator";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { until } from "../../tools/src/soak/child.js";
import { Testbed } from "../../tools/src/soak/testbed.js";
import { digestOf, factorProblem, kinds, savedDigestOf } from "../factors.js";
import { isFull } from "../support.js";
import { after, closing } from "./support.js";

const timesRun = (worker, task) => worker.records.filter((record) => record.task === task).length;

test.each(isFull ? kinds : ["lu"])(
  "two workers share subtrees and tiles, with the bits of one thread: %s",
  async (kind) => {
    const { matrix, options, b, local } = factorProblem(kind);
    const bed = await closing(Testbed.start({ store: kind === "ldl" ? "directory" : "redis" }));
    const pool = await closing(cluster({ ...bed.address, minWorkers: 2 }));
    const remote = await pool.open(factorizeJob(matrix, options));
    expect(await savedDigestOf(remote)).toBe(digestOf(local.save()));
    const tasks = new Set();
    const x = await remote.solve(b, { onProgress: ({ task }) => tasks.add(task) });
    expect([[...tasks], digestOf([x])]).toEqual([["factor.sweep"], digestOf([local.solve(b)])]);
    for (const worker of bed.workers) {
      for (const task of ["multifrontal.eliminate", "multifrontal.factor", "factor.sweep"]) {
        await worker.printed(new RegExp(`"task":"${task}"`));
      }
    }
    await remote.close();
    await bed.untilClean();
  },
);

describe("one of two workers killed", () => {
  let bed, problem, right;
  beforeAll(async () => {
    bed = await Testbed.start({ lockSeconds: 2, workers: 0 });
    problem = factorProblem("ldl");
    right = digestOf([problem.local.solve(problem.b)]);
  });
  afterAll(() => bed?.close());

  /** Returns what opens the factor on two live workers. */
  async function start() {
    await bed.addWorkers(2 - bed.liveWorkers.length);
    const pool = await closing(cluster({ ...bed.address, minWorkers: 2, onWarning: () => undefined }));
    return (runOptions) => pool.open(factorizeJob(problem.matrix, problem.options), runOptions);
  }

  const phases = ["multifrontal.eliminate", "multifrontal.update", "multifrontal.factor"];
  test.each(isFull ? phases : phases.slice(2))("after the first %s, the bits are the same", async (task) => {
    const open = await start();
    const remote = await open(after(task, () => bed.liveWorkers[0].signal("SIGKILL")));
    expect(digestOf([await remote.solve(problem.b)])).toBe(right);
    expect(await savedDigestOf(remote)).toBe(digestOf(problem.local.save()));
    expect(bed.liveWorkers).toHaveLength(1);
  });

  test.runIf(isFull)("between two solves, its factors are made again, with the same bits", async () => {
    const remote = await (await start())();
    const before = bed.liveWorkers.map((worker) => timesRun(worker, "factor.sweep"));
    expect(digestOf([await remote.solve(problem.b)])).toBe(right);
    // A worker's log may arrive after its results.
    const holder = await until("a sweep in a worker's log", () =>
      bed.liveWorkers.find((worker, w) => timesRun(worker, "factor.sweep") > before[w]),
    );
    await holder.kill();
    const tasks = new Set();
    const x = await remote.solve(problem.b, { onProgress: ({ task }) => tasks.add(task) });
    expect([digestOf([x]), tasks.has("multifrontal.eliminate")]).toEqual([right, true]);
  });
});
