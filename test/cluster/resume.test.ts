import { readFileSync } from "node:fs";
import { isFull } from "../support.js";
import { runInline } from "@farfield/core/internal";
import { expect, test } from "vitest";
import { cancelRun, clusterStatus, findResumable } from "../../packages/runtime/src/cluster/index.js";
import { taskLog } from "../../packages/runtime/test/support/scratch.js";
import { toyJob } from "../../packages/runtime/test/support/toy-jobs.js";
import { until } from "../../tools/src/soak/child.js";
import { after, closing, toyCluster, toyPool } from "./support.js";

/** Starts a resumable run, and leaves it once a task of that name has finished. Returns its id. */
async function abandon(bed, recipe, task, options = {}) {
  let id;
  const resumable = { recipe, onStart: (started) => (id = started), keep: () => true };
  const pool = await toyPool(bed, { resumable, ...options });
  const stop = new AbortController();
  const run = pool.run(toyJob(recipe), { signal: stop.signal, ...after(task, () => stop.abort()) });
  await expect(run).rejects.toMatchObject({ code: "CANCELLED" });
  await pool.close();
  return id;
}

async function resume(bed, id, { change = {}, ...options } = {}) {
  const { run, store } = await findResumable({ redis: bed.address.redis }, id);
  const pool = await closing(toyPool(bed, { store, resumable: { id, recipe: run.recipe }, ...options }));
  const results = await pool.run(toyJob({ ...run.recipe, ...change }));
  expect(results).toEqual(runInline(toyJob({ ...run.recipe, pace: undefined })));
  expect(await bed.leftovers()).toEqual([]);
  return pool.warnings;
}

test("a resumed run does only what is left, and refuses inputs that have changed", async () => {
  const { bed } = await toyCluster({ workers: 1, store: "directory" });
  const log = taskLog();
  const id = await abandon(bed, { pace: { log: log.path } }, "merge");
  const [state] = (await clusterStatus(bed.address)).runs;
  expect(state).toMatchObject({ id, job: "toy", attended: false, store: [bed.address.store] });
  expect(await resume(bed, id)).toEqual([]);
  expect(log.starts()).toHaveLength(25);

  const refused = await abandon(bed, {}, "merge");
  for (const change of [{ seed: 2 }, { parts: 5 }]) {
    await expect(resume(bed, refused, { change })).rejects.toMatchObject({
      code: "CORRUPT_DATA",
      message: expect.stringContaining("has an input file changed?"),
    });
  }

  const warnings = await resume(bed, refused, { instructionSet: "narrow" });
  expect(warnings).toEqual([expect.stringContaining("another build or instruction set")]);
});

test("a resume that finds no workers leaves the run, and one on new workers warns of no damage", async () => {
  const { bed } = await toyCluster({ workers: 1 });
  const id = await abandon(bed, {}, "merge");
  bed.workers[0].signal("SIGTERM");
  await bed.workers[0].ended;
  await expect(resume(bed, id, { timeoutSeconds: 1 })).rejects.toMatchObject({ code: "CLUSTER_UNAVAILABLE" });
  await bed.addWorkers(1);
  expect(await resume(bed, id)).toEqual([]);
});

test("a run has one orchestrator, and stops when it is cancelled", async () => {
  const { bed } = await toyCluster({ workers: 0 });
  let id;
  const pool = await closing(
    toyPool(bed, { resumable: { recipe: {}, onStart: (started) => (id = started) } }),
  );
  const run = pool.run(toyJob()).catch((error) => error);
  await until("the run to start", () => id);
  await expect(resume(bed, id, { leaseSeconds: 0.5 })).rejects.toThrow(
    `another orchestrator is at work on run ${id}`,
  );
  await cancelRun(bed.address, id);
  expect(await run).toMatchObject({ code: "CANCELLED", message: `run ${id} was cancelled` });
  expect(await bed.leftovers()).toEqual([]);
  await expect(cancelRun(bed.address, id)).rejects.toThrow(`has no run ${id}`);
});

test.runIf(isFull)(
  "an abandoned run goes when it is cancelled or expires, from Redis and from the workers",
  async () => {
    const { bed } = await toyCluster({ workers: 1 });
    const isHeld = async () => (await clusterStatus(bed.address)).workers[0].residentBytes > 0;
    await abandon(bed, {}, "upward", { expirySeconds: 3 });
    await bed.untilClean();
    await until("the worker to let go", async () => !(await isHeld()));

    const id = await abandon(bed, {}, "upward");
    await until("the worker's next card", isHeld);
    // As if its orchestrator had died only a moment ago.
    await bed.servers[0].client.set(`farfield:run:${id}:owner`, "dead", "PX", 500);
    await cancelRun(bed.address, id);
    expect(await bed.leftovers()).toEqual([`farfield:run:${id}:cancelled`]);
    await until("the worker to let go", async () => !(await isHeld()));
  },
);

test("a run stored in format 1 is resumed, and a later format is refused", async () => {
  const { bed } = await toyCluster({ workers: 1 });
  const { client } = bed.servers[0];
  const { id, record, journal, data } = JSON.parse(
    readFileSync(new URL("fixtures/run-format-1.json", import.meta.url), "utf8"),
  );
  const key = (part) => `farfield:run:${id}:${part}`;
  await client.hset(key("record"), record);
  await client.hset(key("journal"), journal);
  for (const [field, text] of Object.entries(data))
    await client.hset(key("data"), field, Buffer.from(text, "base64"));
  await resume(bed, id);
  // The last task, and those that made the resident value which went with the fixture's worker.
  const done = () => bed.workers[0].records.filter(({ msg }) => msg === "task done").map(({ task }) => task);
  await until("the worker's log", () => done().includes("collect"));
  expect(done()).toEqual(["survey", "scatter", "collect"]);

  await client.hset(key("record"), "description", JSON.stringify({ format: 2 }));
  await expect(findResumable(bed.address, id)).rejects.toThrow("has format 2; expected 1");
});
