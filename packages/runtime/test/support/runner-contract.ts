import type { Runner } from "@farfield/core";
import { call, gather, runInline, stream, supply } from "@farfield/core/internal";
import { expect, test, vi } from "vitest";
import { collectGarbage } from "../../src/memory/garbage.js";
import { scratchFolder, taskLog } from "./scratch.js";
import { oneCall, randomValues, range, toyJob, toyPlanJob, valuesJob } from "./toy-jobs.js";
import { add, die, echo, fail, survey } from "./toy-tasks.js";

export const PATIENTLY = { timeout: 60_000, interval: 10 };

export function bitsOf(values) {
  return Buffer.from(values.buffer, values.byteOffset, values.byteLength).toString("base64");
}

export async function expectToyRight(pool: Runner, options = {}) {
  expect(bitsOf(await pool.run(toyJob(options)))).toBe(bitsOf(runInline(toyJob(options))));
}

/** What every runner must do. `pool` gives one with two threads in all. */
export function testRunnerContract(pool: () => Runner) {
  test.each([
    { count: 0, chunks: 1, parts: 1 },
    { count: 2, chunks: 3, parts: 7 },
    { count: 50_000, chunks: 5, parts: 9 },
  ])("gives the same bits as the inline runner for %o", (options) => expectToyRight(pool(), options));

  test("keeps every kind of value as it is", async () => {
    const arrays = [
      Int32Array.of(-1),
      Uint32Array.of(2 ** 32 - 1),
      Uint8Array.of(1, 2, 3),
      new Float64Array(),
    ];
    const value = {
      numbers: [-0, NaN, -Infinity, 5e-324, 2 ** 53, -7],
      text: "é\0",
      no: null,
      yes: true,
      arrays,
    };
    const job = valuesJob(() => [call(echo, { value }), call(echo, { value: supply(() => value) })]);
    expect(await pool().run(job)).toEqual([value, value]);
  });

  test("hands over supplies, repeated values and nothing at all", async () => {
    function* steps() {
      const value = call(echo, { value: 1 }).output("value");
      return [yield* gather([]), yield* gather([supply(() => 2), value, value]), yield* gather([value])];
    }
    expect(await pool().run({ name: "odd demands", steps })).toEqual([[], [2, 1, 1], [1]]);
  });

  test("reports progress that rises to 1", async () => {
    const fractions: number[] = [];
    await pool().run(toyJob(), { onProgress: ({ fraction }) => fractions.push(fraction) });
    expect(fractions).toHaveLength(25);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(fractions.at(-1)).toBeCloseTo(1, 12);
  });

  test("loads supplies a few at a time, and hands results over in order", async () => {
    let held = 0;
    let mostHeld = 0;
    const load = (i) => () => ((mostHeld = Math.max(mostHeld, ++held)), i);
    const refs = range(60).map((i) => call(echo, { value: supply(load(i)) }, i).output("value"));
    const received: number[] = [];
    const steps = () => stream(refs, (value: number) => received.push(value));
    await pool().run({ name: "stream", steps }, { onProgress: () => held-- });
    expect(received).toEqual(range(60));
    expect(mostHeld).toBeLessThanOrEqual(4);
  });

  test("lets go of the inputs of an iteration's earlier stages", async () => {
    const inputs: WeakRef<object>[] = [];
    function* product(seed) {
      const [supplied, literal] = [randomValues(100, seed), randomValues(100, seed + 1)];
      inputs.push(new WeakRef(supplied), new WeakRef(literal));
      // Nothing reads the second resident output, which therefore stays to the end of the run.
      const [first, second] = [supply(() => supplied), literal].map((points) => call(survey, { points }));
      yield* gather([
        call(add, { values: first.output("points") }).output("value"),
        second.output("largest"),
      ]);
    }
    function* steps() {
      for (const seed of range(12)) yield* product(seed);
      collectGarbage();
      return inputs.filter((input) => input.deref()).length;
    }
    expect(await pool().run({ name: "iteration", steps })).toBeLessThanOrEqual(6);
  });

  test("runs several jobs at once", async () => {
    await Promise.all(range(5).map((seed) => expectToyRight(pool(), { seed })));
  });

  test("sets a plan up once, applies it many times, and refuses it after close", async () => {
    const log = taskLog();
    const points = randomValues(2000, 1);
    const plan = await pool().open(toyPlanJob({ points, pace: { log: log.path } }));
    expect(plan.counts).toHaveLength(4);
    const seeds = [2, 3, 2];
    const found = await Promise.all(seeds.map((seed) => plan.apply(randomValues(2000, seed))));
    const reference = runInline(toyPlanJob({ points }));
    expect(found).toEqual(seeds.map((seed) => runInline(reference.apply(randomValues(2000, seed)))));
    expect(log.starts().filter(({ task }) => task === "build")).toHaveLength(4);
    await plan.close();
    await expect(plan.apply(points)).rejects.toMatchObject({ code: "CLOSED" });
  });

  test("a plan outlives a cancelled use", async () => {
    const points = randomValues(2000, 1);
    const plan = await pool().open(toyPlanJob({ points }));
    const stop = new AbortController();
    const cancelled = plan.apply(points, { signal: stop.signal, onProgress: () => stop.abort() });
    await expect(cancelled).rejects.toMatchObject({ code: "CANCELLED" });
    expect(await plan.apply(points)).toEqual(runInline(runInline(toyPlanJob({ points })).apply(points)));
    await plan.close();
  });

  test("a task that throws fails the run with its cause, and the pool goes on", async () => {
    const own = { code: "INVALID_ARGUMENT", message: "charges[7] is NaN" };
    await expect(pool().run(oneCall(fail, own))).rejects.toMatchObject({ name: "FarfieldError", ...own });
    await expect(pool().run(oneCall(fail, { message: "oops" }))).rejects.toMatchObject({
      code: "TASK_FAILED",
      message: "task fail failed: oops",
    });
    await expectToyRight(pool());
  });

  test("an error in a supply, a receiver or the progress callback fails the run", async () => {
    const error = new Error("mine");
    const raise = () => {
      throw error;
    };
    const steps = () => stream([call(echo, { value: 1 }).output("value")], raise);
    await expect(pool().run(oneCall(echo, { value: supply(raise) }))).rejects.toBe(error);
    await expect(pool().run({ name: "receiver", steps })).rejects.toBe(error);
    await expect(pool().run(toyJob(), { onProgress: raise })).rejects.toBe(error);
    await expectToyRight(pool());
  });

  test("a task whose thread dies gets one more try", async () => {
    expect(await pool().run(oneCall(die, { once: `${scratchFolder()}/died` }))).toEqual(["survived"]);
    await expect(pool().run(oneCall(die, {}))).rejects.toMatchObject({
      code: "TASK_FAILED",
      message: expect.stringContaining("exited with status 7"),
    });
    await expectToyRight(pool());
  });

  test("an abort rejects without waiting for hour-long tasks, and frees the threads for the next run", async () => {
    const log = taskLog();
    const stop = new AbortController();
    const run = pool().run(toyJob({ pace: { milliseconds: 3.6e6, log: log.path } }), { signal: stop.signal });
    await vi.waitUntil(() => log.starts().length === 2, PATIENTLY);
    stop.abort();
    await expect(run).rejects.toMatchObject({ code: "CANCELLED" });
    await expectToyRight(pool());
    await expect(pool().run(toyJob(), { signal: stop.signal })).rejects.toMatchObject({ code: "CANCELLED" });
  });

  test("refuses what is not a job, and unknown options", async () => {
    await expect(pool().run({} as never)).rejects.toThrow("job is an object; expected a job");
    await expect(pool().run(toyJob(), { sginal: 1 } as never)).rejects.toThrow('"sginal"');
    await expect(pool().run(toyJob(), { signal: 1 } as never)).rejects.toThrow("expected an AbortSignal");
  });
}
