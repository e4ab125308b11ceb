// Every run ends with a result or a cause.
import { readdirSync, rmSync, symlinkSync, existsSync } from "node:fs";
import { join } from "node:path";
import { call, gather, supply } from "@farfield/core/internal";
import { expect, test } from "vitest";
import { expectToyRight } from "../../packages/runtime/test/support/runner-contract.js";
import { taskLog } from "../../packages/runtime/test/support/scratch.js";
import { oneCall, randomValues, toyJob, toyPlanJob } from "../../packages/runtime/test/support/toy-jobs.js";
import { add, echo, impure } from "../../packages/runtime/test/support/toy-tasks.js";
import { until } from "../../tools/src/soak/child.js";
import { faults } from "../../tools/src/soak/faults.js";
import { isFull } from "../support.js";
import { UNLESS_STARVED, after, closing, toyCluster, toyPool } from "./support.js";

const failure = (code, text) => ({ code, message: expect.stringMatching(text) });
const unavailable = (text) => failure("CLUSTER_UNAVAILABLE", text);

test("no workers, too few, or none that fits", async () => {
  const { bed, pool } = await toyCluster({ workers: 0 }, { timeoutSeconds: 2 });
  await expect(pool.run(toyJob())).rejects.toMatchObject(unavailable(/had no workers for 2 s; start them/));
  await bed.addWorkers(1);
  const demands = [
    [{ minWorkers: 3 }, /only 1 of 3 workers/],
    [{ instructionSet: "widest" }, /offers wide, narrow, and the run uses widest/],
    [{ store: join(bed.folder, "unshared"), timeoutSeconds: 4 }, /does not find the run's data.*--store/],
  ] as const;
  const refuse = async ([options, text]) => {
    const other = await closing(toyPool(bed, { timeoutSeconds: 2, ...options }));
    await expect(other.run(toyJob())).rejects.toMatchObject(unavailable(text));
  };
  await Promise.all(demands.map(refuse));
  expect(await bed.leftovers()).toEqual([]);
});

test("Redis gone for good, in mid-run and at the start", async () => {
  const { bed, pool } = await toyCluster({ workers: 1, store: "directory" }, { timeoutSeconds: 3 });
  const [server] = bed.servers;
  const run = pool.run(
    toyJob(),
    after("build", () => server.signal("SIGKILL")),
  );
  await expect(run).rejects.toMatchObject(unavailable(`127.0.0.1:${server.port} did not answer within 3 s`));
  await until("the run's folder to go", () => readdirSync(bed.address.store).length === 0);

  const redis = `redis://me:s3cret@127.0.0.1:${server.port}/2`;
  const error = await toyPool(bed, { redis, timeoutSeconds: 1 }).catch((caught) => caught);
  expect(error).toMatchObject(unavailable(`Redis at redis://127.0.0.1:${server.port}/2 .*ECONNREFUSED`));
  expect(error.stack + JSON.stringify(error)).not.toContain("s3cret");
});

test.runIf(isFull)("Redis out of memory, after which smaller runs go on", async () => {
  const { bed, pool } = await toyCluster({ workers: 1 }, { timeoutSeconds: 4 });
  const [server] = bed.servers;
  await expectToyRight(pool);
  await server.client.config("SET", "maxmemory", (await server.statistic("used_memory")) + 4e6);
  // The first overflows with the orchestrator's data, and the second with a worker's.
  for (const count of [1e6, 3e5]) {
    const job = oneCall(echo, { value: supply(() => new Float64Array(count)) });
    await expect(pool.run(job)).rejects.toMatchObject(unavailable(/is out of memory; raise maxmemory/));
    await bed.untilClean();
  }
  await expectToyRight(pool);
});

test("Redis limited to values of 1 MB", async () => {
  const args = ["--proto-max-bulk-len", "1mb", "--client-query-buffer-limit", "1mb"];
  const { pool } = await toyCluster({ workers: 1, redis: { args } });
  await expectToyRight(pool, { count: 3e5, chunks: 1, parts: 1 });
});

test.runIf(existsSync("/dev/full"))("a full disk, for the orchestrator and for a worker", async () => {
  const { bed, pool } = await toyCluster({ workers: 1, store: "directory" }, { timeoutSeconds: 3 });
  const { store } = bed.address;
  // The first blob is the supply's, and the second the call's output.
  for (const blob of ["0-0", "1-0"]) {
    const value = supply(() => {
      symlinkSync("/dev/full", join(store, readdirSync(store)[0], blob));
      return new Float64Array(1000);
    });
    await expect(pool.run(oneCall(echo, { value }))).rejects.toMatchObject(
      unavailable(/no space left on device/),
    );
    expect(await bed.leftovers()).toEqual([]);
  }
});

test("lost data is made again, and is checked against what it was", async () => {
  const { bed, pool } = await toyCluster({ workers: 1, store: "directory" });
  const spoil = (name) => after("scatter", () => void faults[name](bed));
  const job = toyJob({ chunks: 1 });
  const right = await pool.run(job);
  for (const name of ["chunks damaged", "chunks deleted"]) {
    expect(await pool.run(job, spoil(name))).toEqual(right);
    expect(pool.warnings.splice(0).join()).toContain(
      "the data of task scatter (call 2) was missing or damaged",
    );
  }
  const removeAll = () => rmSync(bed.address.store, { recursive: true });
  expect(await pool.run(job, after("scatter", removeAll))).toEqual(right);

  // A supply that is read by two tasks in turn, and is another when it is loaded again.
  let seed = 0;
  const fickle = supply(() => randomValues(1000, seed++));
  const first = call(add, { values: fickle }).output("value");
  const run = pool.run(
    oneCall(echo, { value: [first, fickle] }),
    after("add", () => void faults["chunks deleted"](bed)),
  );
  await expect(run).rejects.toMatchObject(failure("CORRUPT_DATA", "input 0 has changed"));
});

test("a task that is not pure is found out when its worker dies", async () => {
  const { bed, pool } = await toyCluster({ workers: 1, lockSeconds: 1 });
  function* steps() {
    const made = call(impure, {});
    yield* gather([made.output("value")]);
    bed.workers[0].signal("SIGKILL");
    void bed.addWorkers(1);
    yield* gather([call(add, { values: made.output("values") }).output("value")]);
  }
  await expect(pool.run({ name: "impure", steps })).rejects.toMatchObject(
    failure("CORRUPT_DATA", /impure.*other bits/),
  );
});

test.runIf(isFull)("a plan outlives its workers, and a Redis that forgets everything", async () => {
  const { bed, pool } = await toyCluster({ lockSeconds: 1 });
  const points = randomValues(5000, 1);
  const plan = await closing(pool.open(toyPlanJob({ points })));
  const right = await plan.apply(points);
  await faults["all workers killed"](bed);
  expect(await plan.apply(points)).toEqual(right);
  let restarted;
  expect(
    await plan.apply(
      points,
      after("upward", () => (restarted = faults["Redis restarted"](bed, () => 0))),
    ),
  ).toEqual(right);
  await restarted;
});

test.runIf(isFull)("connections that fall silent are replaced", async () => {
  const { bed, pool } = await toyCluster({ cables: true }, { timeoutSeconds: 12 });
  const right = await pool.run(toyJob());
  expect(
    await pool.run(
      toyJob(),
      after("build", () => bed.cables[0].silence()),
    ),
  ).toEqual(right);
});

test.runIf(isFull)("a task that takes down every worker is given up", UNLESS_STARVED, async () => {
  const { bed, pool } = await toyCluster({ workers: 1, lockSeconds: 1 });
  const log = taskLog();
  const run = pool
    .run(oneCall(echo, { pace: { milliseconds: 3.6e6, log: log.path } }))
    .catch((error) => error);
  for (let deaths = 1; deaths <= 8; deaths++) {
    await until("the task to start", () => log.starts().length === deaths);
    await faults["all workers killed"](bed);
  }
  expect(await run).toMatchObject(failure("TASK_FAILED", /tried 8 times.*lost with its worker/));
});
