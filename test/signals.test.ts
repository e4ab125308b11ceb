import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { beforeAll, beforeEach, expect, test, vi } from "vitest";
import { commandIn, temporaryFolder } from "./support.js";

const folder = temporaryFolder();
const { run, json } = commandIn(folder);
const files = ["cube.npy", "old.csv", "pair.txt"];

beforeAll(async () => {
  await json("generate cube -n 1e6 -o cube.npy");
  writeFileSync(join(folder, "pair.txt"), "0 0 0 1\n2 0 0 -3\n");
});
beforeEach(() => writeFileSync(join(folder, "old.csv"), "precious\n"));

async function expectCleanStop(running, signal) {
  running.child.kill(signal);
  expect(await running).toMatchObject({ signal, stdout: "" });
  expect(readdirSync(folder).sort()).toEqual(files);
  expect(readFileSync(join(folder, "old.csv"), "utf8")).toBe("precious\n");
}

test.each([
  ["SIGINT", 1],
  ["SIGTERM", 2],
])("%s stops a sum on %i threads and leaves the old output", async (signal, threads) => {
  const running = run(`sum cube.npy --eps 1e-12 --threads ${threads} -o old.csv`, { FARFIELD_SIMD: "js" });
  await setTimeout(3000);
  await expectCleanStop(running, signal);
});

// A test that is starved may miss the writing altogether. A command that leaves its partial file fails every try.
test.each([
  ["SIGTERM", "sum pair.txt --targets cube.npy --threads 1"],
  ["SIGINT", "sum pair.txt --targets cube.npy --threads 2"],
  ["SIGINT", "generate cube -n 2e6"],
])("%s while %s is writing leaves no partial file", { retry: 2 }, async (signal, line) => {
  const running = run(`${line} -o old.csv`);
  const isPartial = (name) => !files.includes(name) && statSync(join(folder, name)).size > 1000;
  const isDue = () => running.child.exitCode !== null || readdirSync(folder).some(isPartial);
  await vi.waitUntil(isDue, { timeout: 100_000, interval: 10 });
  await expectCleanStop(running, signal);
});
