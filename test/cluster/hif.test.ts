// Compressed factorizations, on the real `farfield worker`.
import { factorizeJob } from "@farfield/factorization";
import { cluster } from "@farfield/orchestrator";
import { afterAll, beforeAll, expect, test } from "vitest";
import { Testbed } from "../../tools/src/soak/testbed.js";
import { digestOf, savedDigestOf } from "../factors.js";
import { hifNames, hifProblem } from "../hif-problems.js";
import { isFull } from "../support.js";
import { closing } from "./support.js";

let bed;
beforeAll(async () => {
  bed = await Testbed.start({ lockSeconds: 2, workers: 0 });
});
afterAll(() => bed?.close());

/** Opens the factor on two live workers. */
async function open({ matrix, options }, runOptions) {
  await bed.addWorkers(2 - bed.liveWorkers.length);
  const pool = await closing(cluster({ ...bed.address, minWorkers: 2, onWarning: () => undefined }));
  return pool.open(factorizeJob(matrix, options), runOptions);
}

async function expectSameBits(remote, { local, b }) {
  expect(digestOf([await remote.solve(b)])).toBe(digestOf([local.solve(b)]));
  expect(await savedDigestOf(remote)).toBe(digestOf(local.save()));
}

test.runIf(isFull).each(hifNames)(
  "two workers share the levels, with one thread's bits: %s",
  async (name) => {
    const problem = hifProblem(name);
    const remote = await open(problem);
    await expectSameBits(remote, problem);
    for (const worker of bed.liveWorkers) await worker.printed(/"task":"hif.skeletonize"/);
    await remote.close();
    await bed.untilClean();
  },
);

// There are eight in each round, and a round each for the faces and the edges of two levels.
test.runIf(isFull).each([1, 12, 20, 32])(
  "a worker killed after %i skeletonizations changes no bit",
  async (count) => {
    const problem = hifProblem(hifNames[0]);
    let done = 0;
    function onProgress({ task }) {
      if (task === "hif.skeletonize" && ++done === count) bed.liveWorkers[0].signal("SIGKILL");
    }
    await expectSameBits(await open(problem, { onProgress }), problem);
    expect(bed.liveWorkers).toHaveLength(1);
  },
);

test.runIf(isFull)("a worker killed between two solves has its levels made again", async () => {
  const problem = hifProblem(hifNames[0]);
  const remote = await open(problem);
  await expectSameBits(remote, problem);
  await bed.liveWorkers[0].kill();
  const tasks = new Set();
  const x = await remote.solve(problem.b, { onProgress: ({ task }) => tasks.add(task) });
  expect([digestOf([x]), tasks.has("hif.merge")]).toEqual([digestOf([problem.local.solve(problem.b)]), true]);
});
