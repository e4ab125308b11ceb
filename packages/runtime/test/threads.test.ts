import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { call, supply } from "@farfield/core/internal";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { threadRunner } from "../src/index.js";
import { PATIENTLY, testRunnerContract } from "./support/runner-contract.js";
import { taskLog } from "./support/scratch.js";
import { oneCall, range, toyJob, toyThread, valuesJob } from "./support/toy-jobs.js";
import { echo, inspect } from "./support/toy-tasks.js";

let pool;
beforeAll(async () => {
  pool = await threadRunner({ count: 2, workerFile: toyThread, env: { FARFIELD_SIMD: "js" } });
});
afterAll(() => pool.close());

testRunnerContract(() => pool);

/** Runs a module in a process of its own, with a pool that it never closes. */
async function runScript(body) {
  const script = `
    import { call } from "@farfield/core/internal";
    import { threadRunner } from "@farfield/runtime";
    import * as jobs from "./support/toy-jobs.js";
    import * as tasks from "./support/toy-tasks.js";
    const pool = await threadRunner({ count: 2, workerFile: jobs.toyThread });
    ${body}`;
  const options = { cwd: new URL(".", import.meta.url), timeout: 100_000 };
  return (await promisify(execFile)(process.execPath, ["--input-type=module", "-e", script], options)).stdout;
}

test("a view of a large plain array reaches a thread alone, and a large one in shared memory", async () => {
  const all = new Float64Array(1e6);
  const views = [all.subarray(5, 8), supply(() => all.subarray(0, 1e4))];
  expect(await pool.run(valuesJob(() => views.map((values) => call(inspect, { values }))))).toEqual([
    { shared: false, bufferBytes: 24, simd: "js" },
    { shared: true, bufferBytes: 8e4, simd: "js" },
  ]);
});

test("shared memory passes there and back with no copy", async () => {
  const value = new Float64Array(new SharedArrayBuffer(8e4));
  const [returned] = await pool.run(oneCall(echo, { value }));
  value[3] = 42;
  expect(returned[3]).toBe(42);
});

test("a task sent ahead to a busy thread moves to one that runs dry", async () => {
  const log = taskLog();
  const stop = new AbortController();
  const calls = range(4).map((at) =>
    call(echo, { at, pace: { milliseconds: at ? 0 : 3.6e6, log: log.path } }),
  );
  const run = pool.run(
    valuesJob(() => calls),
    { signal: stop.signal },
  );
  await vi.waitUntil(() => log.ends().length === 3, PATIENTLY);
  stop.abort();
  await expect(run).rejects.toMatchObject({ code: "CANCELLED" });
});

test("a task outside the registry is refused", async () => {
  await expect(pool.run(oneCall({ ...echo, name: "stranger" }, {}))).rejects.toThrow("not in the registry");
});

test("closing the pool ends its runs and refuses new ones", async () => {
  const own = await threadRunner({ count: 1, workerFile: toyThread });
  const run = expect(own.run(toyJob({ pace: { milliseconds: 3.6e6 } }))).rejects.toMatchObject({
    code: "CLOSED",
  });
  await own.close();
  await run;
  await expect(own.run(toyJob())).rejects.toMatchObject({ code: "CLOSED" });
});

test("a bad count or a thread that cannot start is an error", async () => {
  await expect(threadRunner({ count: 0, workerFile: toyThread })).rejects.toThrow("count is 0");
  const workerFile = new URL("./missing.js", import.meta.url);
  await expect(threadRunner({ count: 2, workerFile })).rejects.toThrow(/could not start.*missing/);
});

test("an idle pool lets the process end, and a busy one does not", async () => {
  const printed = await runScript(
    "console.log((await pool.run(jobs.toyJob({ pace: { milliseconds: 5 } }))).length)",
  );
  expect(printed).toBe("3000\n");
});

// In each, a hundred arrays of 16 MB come and go. At most about twenty can be in use or waiting for a collection.
const waysToDrop = {
  "outputs that have been read": `await each(() => call(tasks.inspect, { values: fill() }));`,
  "arrays that a task does not return": `await each(() => call(tasks.waste, { length }));`,
  "copies of plain inputs": `
    const values = new Float64Array(length);
    await each(() => call(tasks.inspect, { values }));`,
  "inputs that were sent ahead to a thread that is stuck": `
    pool.run(jobs.oneCall(tasks.echo, { pace: { milliseconds: 3.6e6 } })).catch(() => {});
    for (let i = 0; i < 50; i++) await each(() => call(tasks.inspect, { values: fill() }), 2);`,
};

test.each(Object.entries(waysToDrop))("1.6 GB of %s pass through under 800 MB", async (_, body) => {
  const printed = await runScript(`
    const length = 2e6;
    const fill = () => call(tasks.fill, { length }).output("values");
    const each = (make, count = 100) => pool.run(jobs.valuesJob(() => jobs.range(count).map(make)));
    ${body}
    console.log(process.resourceUsage().maxRSS / 1024);
    await pool.close();`);
  expect(Number(printed)).toBeLessThan(800);
});
