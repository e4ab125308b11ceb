import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { until } from "../../tools/src/soak/child.js";
import { Testbed } from "../../tools/src/soak/testbed.js";
import { commandHere } from "../in-process.js";
import { commandIn, isFull, temporaryFolder } from "../support.js";
import { closing } from "./support.js";

const folder = temporaryFolder();
const here = commandHere(folder);
const { run, json } = commandIn(folder);
const METHODS = ["multifrontal", "hif"];
const bytesOf = (name) => readFileSync(join(folder, name));

const solve = (name, method) =>
  `solve grid.npz --method ${method} --partitions 4 -o ${name}.npy --save ${name}.factor`;

async function expectLocalFiles(name, method) {
  await here.json(`${solve("local", method)} --threads 1`);
  for (const extension of ["npy", "factor"]) {
    expect(bytesOf(`${name}.${extension}`).equals(bytesOf(`local.${extension}`))).toBe(true);
  }
}

beforeAll(() => here.json("generate contrast3d -n 15 -o grid.npz"));

test.each(METHODS)("solve --redis writes the same files by %s", async (method) => {
  const bed = await closing(Testbed.start({ workers: 1 }));
  const facts = await json(`${solve("remote", method)} --redis ${bed.address.redis}`);
  expect(facts).toMatchObject({ threads: 0, run: expect.any(String), size: 3375 });
  await expectLocalFiles("remote", method);
  expect(await bed.leftovers()).toEqual([]);
});

test.skipIf(!isFull).each(METHODS)("a solve by %s that was ended is finished by resume", async (method) => {
  const bed = await closing(Testbed.start({ workers: 0 }));
  const { redis } = bed.address;
  const running = run(`${solve(method, method)} --timeout 100 --redis ${redis}`);
  let printed = "";
  running.child.stderr.on("data", (text) => (printed += text));
  const [, id] = await until("the run's id", () => /farfield resume (\w+)/.exec(printed));
  running.child.kill("SIGTERM");
  expect(await running).toMatchObject({ signal: "SIGTERM" });
  expect(existsSync(join(folder, `${method}.npy`))).toBe(false);

  await bed.addWorkers(1);
  expect(await commandIn(bed.folder).json(`resume ${id} --redis ${redis}`)).toMatchObject({
    run: id,
    method,
  });
  await expectLocalFiles(method, method);
  expect(await bed.leftovers()).toEqual([]);
});
