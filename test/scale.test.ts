import { copyFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { findRedis } from "../tools/src/soak/redis-binary.js";
import { Testbed } from "../tools/src/soak/testbed.js";
import { closing } from "./cluster/support.js";
import { commandHere } from "./in-process.js";
import { commandIn, isFull, root, temporaryFolder } from "./support.js";

const folder = temporaryFolder();
const { run, json } = commandHere(folder);
const read = (name) => readFileSync(join(folder, name), "utf8");
const fixture = join(root, "test/fixtures/trace-format-1.json");

beforeAll(() => json("generate cube -n 30000 -o cube.npy"));

test.each([1, 2])("a trace on %d threads has every task, in slices that nest", async (threads) => {
  const { seconds } = await json(`sum cube.npy --threads ${threads} --partitions 4 --check 0 --trace t.json`);
  const slices = JSON.parse(read("t.json")).traceEvents.filter(({ ph }) => ph === "X");
  const downward = slices.filter(({ name }) => name === "fmm.downward");
  expect(downward).toHaveLength(4);
  expect(downward.every(({ tid, dur }) => tid > 1 === threads > 1 && dur > 0)).toBe(true);
  expect(Math.max(...slices.map(({ ts, dur }) => ts + dur))).toBeLessThan(
    1e6 * (seconds.compute + seconds.read) + 1e3,
  );
  for (const a of slices) {
    const inside = slices.filter((b) => b.tid === a.tid && b.ts > a.ts && b.ts < a.ts + a.dur);
    expect(inside.filter((b) => b.ts + b.dur > a.ts + a.dur)).toEqual([]);
  }
});

test("what the orchestrator sends with an order does not grow with the partitions", async () => {
  await json("sum cube.npy --threads 1 --partitions 64 --eps 1e-2 --check 0 --trace wide.json");
  const { calls } = JSON.parse(read("wide.json")).otherData.recording;
  const ofPartitions = calls.filter(({ task }) => /build|link|upward|downward/.test(task));
  expect(ofPartitions.length).toBeGreaterThan(200);
  expect(Math.max(...ofPartitions.map(({ inputBytes }) => inputBytes))).toBeLessThan(2000);
});

test("an experiment gives the same rows in every format, and marks predictions", async () => {
  const outputs = "-o s.json -o s.csv -o s.html --plot s.svg";
  const { rows } = await json(
    `scale sum -n 25000 --eps 1e-3 --workers 2,1 --repeats 2 --predict 8 ${outputs}`,
  );
  expect(rows.map(({ workers, measured }) => [workers, measured])).toEqual([
    [1, true],
    [2, true],
    [8, false],
  ]);
  for (const { workers, seconds, efficiency, phases } of rows) {
    expect(efficiency).toBeCloseTo(rows[0].seconds / (workers * seconds), 12);
    expect(Object.values(phases).reduce((sum, part) => sum + part)).toBeCloseTo(seconds, 9);
  }
  expect(rows[0]).toMatchObject({ spread: { least: rows[0].seconds, repeats: 2 }, bytesMoved: 0 });
  expect(rows[0].peakBytes).toBeGreaterThan(2e7);
  expect(rows[2].bytesMoved).toBeGreaterThan(25000 * 128);
  expect(rows[2].balance).toBeLessThan(4);
  expect(JSON.parse(read("s.json")).rows).toEqual(rows);
  expect(read("s.csv").split("\n")[3]).toContain(`,8,false,${rows[2].seconds},`);
  expect(read("s.html").match(/<svg /g)).toHaveLength(3);
  expect(read("s.html")).toMatch(/<td>8<\/td><td>predicted<\/td>/);
  expect(read("s.html")).not.toMatch(/<script|src=|href=/);
  expect(read("s.svg")).toContain(">predicted<");
});

test("weak scaling of a solve grows the grid, and counts the analysis", async () => {
  const { rows } = await json(
    "scale solve -n 400 --input poisson2d --weak --workers 1 --repeats 1 --predict 4",
  );
  expect(rows.map(({ size }) => size)).toEqual([400, 1600]);
  expect(rows[1].efficiency).toBeCloseTo(rows[0].seconds / rows[1].seconds, 12);
  expect(rows[1].phases.analysis).toBeGreaterThan(0);
});

test("an experiment that fails shows the rows that it has, and writes no file", async () => {
  const { status, stderr } = await run(
    "scale sum -n 100 --eps 1e-3,1e-15 --workers 1 --repeats 1 -o cut.csv",
  );
  expect(status).toBe(2);
  expect(stderr).toMatch(/\n100 points, eps 1e-3 +1 +measured .*\nerror: sum: eps is 1e-15/);
  expect(existsSync(join(folder, "cut.csv"))).toBe(false);
});

test("local workers move the bytes that their replay does", async () => {
  const { file, env } = findRedis();
  const line = "scale sum -n 20000 --eps 1e-3 --partitions 4 --local --workers 1 --repeats 1 --predict 1";
  const { rows, runner } = await commandIn(folder).json(line, {
    ...env,
    PATH: dirname(file) + delimiter + process.env.PATH,
  });
  expect(runner).toBe("local workers");
  expect(rows[0].bytesMoved).toBeGreaterThan(20000 * 128);
  expect(rows[1].bytesMoved / rows[0].bytesMoved).toBeCloseTo(1, 1);
});

test.runIf(isFull)("on a running cluster, each row uses its own number of workers", async () => {
  const bed = await closing(Testbed.start({ workers: 2 }));
  const line = `scale sum -n 20000 --partitions 4 --workers 1 --repeats 1 ${bed.flags.join(" ")}`;
  const before = await bed.servers[0].statistic("total_net_input_bytes");
  const { rows } = await json(line);
  expect(bed.workers.filter(({ output }) => output.includes("task done"))).toHaveLength(1);
  const written = (await bed.servers[0].statistic("total_net_input_bytes")) - before;
  expect(rows[0].bytesMoved / (2 * written)).toBeCloseTo(1, 0);
});

test("a trace of format 1 is replayed, and its texts stay text", async () => {
  copyFileSync(fixture, join(folder, "=<b>&.json"));
  const { rows } = await json("scale sum --from =<b>&.json --predict 2 --store-speed 1kB -o f.html -o f.csv");
  expect(rows[1]).toMatchObject({ measured: false, bottleneck: { resource: "the store" } });
  expect(rows[1].seconds / (rows[1].bytesMoved / 1000)).toBeCloseTo(1, 1);
  expect(read("f.html")).not.toContain("<b>");
  expect(read("f.csv")).toContain("\n'=<b>&.json,");
});

test("a prediction for more workers than the trace has partitions says so", async () => {
  copyFileSync(fixture, join(folder, "narrow.json"));
  expect((await run("scale sum --from narrow.json --predict 1")).stderr).toBe("");
  expect((await run("scale sum --from narrow.json --predict 1024")).stderr).toMatch(
    /some of 1024 workers stay idle/,
  );
});

test.each(["=</text><script>", "constructor", "__proto__"])("a task named %s stays text", async (name) => {
  const trace = readFileSync(fixture, "utf8").replaceAll(/"fmm\.\w+"/g, JSON.stringify(name));
  writeFileSync(join(folder, "valueOf"), trace);
  await json("scale sum --from valueOf --predict 2 -o n.html -o n.csv --plot n.svg");
  expect(read("n.html")).toContain(`>${name.replaceAll("<", "&lt;").replaceAll(">", "&gt;")}`);
  expect(read("n.html")).not.toMatch(/<script|NaN/);
  expect(read("n.svg")).toContain(">valueOf");
  expect(read("n.csv")).toContain(`,seconds.${name},`);
});

test.each([
  ["sum cube.npy --trace t.txt", /--trace.*t.txt.*ends in .json/],
  ["sum cube.npy --targets t.json --trace t.json", /not also an input/],
  ["solve cube.npy --save u.json --trace u.json", /not also another output/],
  ["sum cube.npy --max-workers 2", /need --redis/],
  ["scale sum --workers 1,0", /integer of at least 1/],
  ["scale sum -o s.txt", /\.json, \.csv or \.html/],
  ["scale sum --store-speed 1GB", /need --predict/],
  ["scale sum --from cube.npy --predict 2", /cube.npy/],
  ["scale sum --from t.json --predict 2 -n 5", /cannot be used with/],
  ["scale solve --eps 1e-3", /needs --method hif/],
  ["scale sum -n 10 --input blob -o never.csv", /--input of a sum is one of cube/],
  ["scale solve --input cube", /--input of a solve is one of poisson2d/],
  ["scale sum --predict 2 --network-speed 10Gb", /not bits/],
  ["scale sum --predict 2 --store-speed 800Mbit/s", /not bits/],
])("%s is refused", async (line, message) => {
  expect(await run(line)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  expect(existsSync(join(folder, "never.csv"))).toBe(false);
});

test("--local says what it lacks", async () => {
  const outcome = await commandIn(folder).run("scale sum --local", { PATH: folder });
  expect(outcome).toMatchObject({ status: 2, stderr: expect.stringMatching(/needs redis-server/) });
});
