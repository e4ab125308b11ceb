import { call, gather, supply } from "@farfield/core/internal";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { clusterStatus } from "../../packages/runtime/src/cluster/index.js";
import {
  bitsOf,
  expectToyRight,
  testRunnerContract,
} from "../../packages/runtime/test/support/runner-contract.js";
import { taskLog } from "../../packages/runtime/test/support/scratch.js";
import {
  oneCall,
  randomValues,
  range,
  toyJob,
  toyPlanJob,
  valuesJob,
} from "../../packages/runtime/test/support/toy-jobs.js";
import {
  add,
  broadcast,
  echo,
  fill,
  inspect,
  survey,
} from "../../packages/runtime/test/support/toy-tasks.js";
import { until } from "../../tools/src/soak/child.js";
import { Testbed } from "../../tools/src/soak/testbed.js";
import { isFull } from "../support.js";
import { RECONNECTIONS, UNLESS_STARVED, closing, toyCluster, toyPool, toyWorker } from "./support.js";

describe("two workers", () => {
  let bed, pool, redis;
  beforeAll(async () => {
    bed = await Testbed.start({ workerCommand: toyWorker });
    pool = await toyPool(bed, { minWorkers: 2 });
    [redis] = bed.servers;
  });
  afterAll(async () => {
    await pool?.close();
    await bed?.close();
  });

  const workers = async () => (await clusterStatus(bed.address)).workers;
  const residentBytes = async () => (await workers()).reduce((sum, card) => sum + card.residentBytes, 0);

  /** The bytes that Redis takes in during some work. */
  async function traffic(work) {
    const before = await redis.statistic("total_net_input_bytes");
    await work();
    return (await redis.statistic("total_net_input_bytes")) - before;
  }

  testRunnerContract(() => pool);

  test("after all that, the workers are idle and nothing is left", async () => {
    await until("idle workers", async () => (await workers()).every((card) => card.busy === 0));
    await until("freed memory", async () => (await residentBytes()) === 0);
    await bed.untilClean();
    expect(pool.warnings).toEqual([]);
  });

  test.each([
    ["a plain array", () => new Float64Array(1e6)],
    ["a subarray", () => new Float64Array(3e6).subarray(1e6 + 1, 2e6 + 1)],
    ["a view of shared memory", () => new Float64Array(new SharedArrayBuffer(16e6), 800, 1e6)],
  ])("1e6 doubles in %s keep their bits, and take 8 MB each way", async (_, make) => {
    const value = make();
    value.set(randomValues(1e6, 1));
    value.set([-0, NaN, Infinity, 5e-324], 77);
    const bytes = await traffic(async () => {
      const [found] = await pool.run(oneCall(echo, { value: supply(() => value) }));
      expect(bitsOf(found) === bitsOf(value)).toBe(true);
    });
    expect(bytes / 2 / 8e6).toBeCloseTo(1, 1);
  });

  test("a large literal input goes through the store, and only an excerpt's rows travel", async () => {
    const values = randomValues(1e6, 1);
    const value = { excerptOf: values, ranges: Int32Array.of(10, 5010), width: 2 };
    const bytes = await traffic(async () => {
      const [found] = await pool.run(oneCall(echo, { value }));
      expect(found.excerptOf).toEqual(values.slice(20, 10_020));
    });
    expect(bytes).toBeLessThan(1e6);
  });

  test("a second use of a plan moves only charges and results", async () => {
    const points = randomValues(2e5, 1);
    const plan = await closing(pool.open(toyPlanJob({ points })));
    await plan.apply(points);
    // Charges and results each pass twice: in chunks and in slices.
    expect((await traffic(() => plan.apply(points))) / points.byteLength).toBeCloseTo(4, 0);
    await until("only the plan to be held", async () => (await residentBytes()) === 12 * points.length);
    await plan.close();
    await until("freed memory", async () => (await residentBytes()) === 0);
  });

  test("a value with many readers is fetched once for each worker, which forgets it when they are done", async () => {
    const values = call(echo, { value: supply(() => new Float64Array(1e6).fill(1)) }).output("value");
    const before = await redis.statistic("total_net_output_bytes");
    const plan = await closing(
      pool.open({
        name: "readers",
        *steps() {
          return { sums: yield* gather(range(40).map(() => call(add, { values }).output("value"))) };
        },
      }),
    );
    expect(plan.sums).toEqual(range(40).fill(1e6));
    // The supply once, and the value for each of the first two orders of each worker.
    expect(await redis.statistic("total_net_output_bytes")).toBeLessThan(before + 6 * 8e6);
    const finished = (await workers()).map((card) => card.finished);
    await pool.run(valuesJob(() => range(4).map(() => call(add, { values: [] }))));
    await until("new cards that show nothing held", async () =>
      (await workers()).every((card, i) => card.finished > finished[i] && card.residentBytes === 0),
    );
  });

  test("a resident part of an input outlasts the memory that the input came in", async () => {
    const inputs = range(12).map((seed) => randomValues(2000, seed));
    const surveys = inputs.map((points) => call(survey, { points: supply(() => points) }));
    function* steps() {
      yield* gather(surveys.map((made) => made.output("largest")));
      return yield* gather(
        surveys.map((made) => call(echo, { value: made.output("points") }).output("value")),
      );
    }
    expect(await pool.run({ name: "parts of inputs", steps })).toEqual(inputs);
  });

  test("a value larger than a worker's reused memory passes both ways", async () => {
    const value = new Float64Array(4.3e6).fill(1, 7);
    const echoed = call(echo, { value: supply(() => value) }).output("value");
    expect(await pool.run(oneCall(add, { values: echoed }))).toEqual([value.length - 7]);
  });

  test("lineages are dealt by their shares", async () => {
    const log = taskLog();
    const shares = [1, 1, 6, 1, 1, 1, 1];
    const founders = shares.map((share, at) =>
      call(fill, { at, length: 1, pace: { log: log.path } }, share / 12),
    );
    await pool.run(
      valuesJob(() => founders.map((founder) => call(add, { values: founder.output("values") }))),
    );
    const heavy = log.starts().find(({ at }) => at === 2);
    expect(log.starts().filter(({ pid }) => pid === heavy.pid)).toEqual([heavy]);
  });

  test.runIf(process.platform === "linux")(
    "workers free what is dropped: 1.6 GB pass through two that each stay under 600 MB",
    async () => {
      const filled = () => call(fill, { length: 2e6 }).output("values");
      await pool.run(valuesJob(() => range(100).map(() => call(inspect, { values: filled() }))));
      for (const worker of bed.workers) expect(worker.peakBytes).toBeLessThan(6e8);
    },
  );

  test("a job that breaks the rules of resident values is told so", async () => {
    const [a, b] = range(2).map(() => call(fill, { length: 1 }).output("values"));
    await expect(pool.run(oneCall(echo, { value: [a, b] }))).rejects.toThrow("stem from different calls");
    await expect(pool.run({ name: "peek", steps: () => gather([a]) })).rejects.toThrow(
      "cannot read the resident",
    );
  });

  const many = isFull ? 1000 : 100;
  test(`${many} small runs at once are right, share the connections and leave no key`, async () => {
    const countKeys = async () =>
      (await redis.client.keys("*")).filter((key) => !/:(marker|stalled)/.test(key)).length;
    await expectToyRight(pool);
    const keys = await countKeys();
    const connections = await redis.statistic("total_connections_received");
    const sums = range(many).map((i) => pool.run(oneCall(add, { values: Float64Array.of(i, 1) })));
    expect((await Promise.all(sums)).flat()).toEqual(range(many).map((i) => i + 1));
    expect(await redis.statistic("total_connections_received")).toBeLessThan(connections + RECONNECTIONS);
    await until("the keys to be as few as before", async () => (await countKeys()) <= keys);
  });
});

test.runIf(isFull).each(["servers", "directory"])(
  "with the store as %s, data passes there and then goes",
  async (store) => {
    const { bed, pool } = await toyCluster({ store });
    await expectToyRight(pool, { count: 5e5, chunks: 3, parts: 4 });
    const [queue, ...others] = await Promise.all(
      bed.servers.map((server) => server.statistic("total_net_input_bytes")),
    );
    expect(queue).toBeLessThan(2e6);
    for (const bytes of others) expect(bytes).toBeGreaterThan(8e6);
    expect(await bed.leftovers()).toEqual([]);
  },
);

test.each(isFull ? ["servers", "directory"] : ["directory"])(
  "400 MB of excerpts of one array reach a store of %s from a worker that holds less",
  async (store) => {
    const { bed, pool } = await toyCluster({ store, workers: 1 });
    const [length, count] = [1e6, 50];
    const made = call(broadcast, { length, count });
    const found = await pool.run({
      name: "ends",
      steps: () => gather([0, count - 1].map((at) => made.item("copies", at))),
    });
    const right = bitsOf(new Float64Array(length - 2).fill(1, 5));
    expect(found.map(({ excerptOf }) => bitsOf(excerptOf) === right)).toEqual([true, true]);
    expect(bed.workers[0].peakBytes).toBeLessThan(4e8);
  },
);

test("a 5 s task under a 1 s lock runs once", UNLESS_STARVED, async () => {
  const { pool } = await toyCluster({ lockSeconds: 1 });
  const log = taskLog();
  expect(await pool.run(oneCall(echo, { value: 1, pace: { milliseconds: 5000, log: log.path } }))).toEqual([
    1,
  ]);
  expect(log.starts()).toHaveLength(1);
});

test("a run computes only with its own build and instruction set", async () => {
  const { bed, pool } = await toyCluster({ workers: 1 });
  await Promise.all([bed.addWorkers(1, ["--sets", "narrow"]), bed.addWorkers(1, ["--build", "other"])]);
  const narrow = await closing(toyPool(bed, { instructionSet: "narrow", minWorkers: 2 }));
  const [first] = bed.workers;
  async function survey(runner) {
    const log = taskLog();
    const found = await runner.run(
      valuesJob(() => range(8).map(() => call(inspect, { pace: { log: log.path } }))),
    );
    return {
      sets: [...new Set(found.map(({ simd }) => simd))],
      pids: new Set(log.starts().map(({ pid }) => pid)),
    };
  }
  expect(await survey(pool)).toEqual({ sets: ["wide"], pids: new Set([first.pid]) });
  expect(await survey(narrow)).toEqual({ sets: ["narrow"], pids: new Set([first.pid, bed.workers[1].pid]) });
  expect(pool.warnings.join()).toContain("it offers narrow, and the run uses wide");
  expect(pool.warnings.join()).toContain("it runs build other, not toy");
});

test("a run waits for its first worker, and one that joins later gets work", async () => {
  const { bed, pool } = await toyCluster({ workers: 0 });
  const log = taskLog();
  const stop = new AbortController();
  const run = pool.run(toyJob({ chunks: 9, pace: { milliseconds: 3.6e6, log: log.path } }), {
    signal: stop.signal,
  });
  for (const count of [1, 2]) {
    await bed.addWorkers(1);
    await until("its first task", () => log.starts().length === count);
  }
  stop.abort();
  await expect(run).rejects.toMatchObject({ code: "CANCELLED" });
  expect(log.starts().map(({ pid }) => pid)).toEqual(bed.workers.map(({ pid }) => pid));
});
