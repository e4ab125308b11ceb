import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { commandIn, readCsv, succeed, temporaryFolder } from "./support.js";

const folder = temporaryFolder();
const { run, json } = commandIn(folder);

test.each(["cube", "sphere", "cylinder", "plummer", "grid", "salt"])(
  "generate %s gives distinct particles",
  async (kind) => {
    expect(await json(`generate ${kind} -n 1e3 -o ${kind}.csv`)).toMatchObject({ kind, points: 1000 });
    const { header, rows } = readCsv(join(folder, `${kind}.csv`));
    expect(header).toBe("x,y,z,q");
    expect(new Set(rows.map((row) => row.slice(0, 3).join())).size).toBe(1000);
    expect(rows.flat().every(Number.isFinite)).toBe(true);
  },
);

test("the seed alone decides the particles, in either format", async () => {
  const generate = async (seed, name) => {
    await json(`generate cube -n 100 --seed ${seed} -o ${name}`);
    return readFileSync(join(folder, name));
  };
  expect(await generate(5, "a.npy")).toEqual(await generate(5, "b.npy"));
  expect(await generate(6, "c.npy")).not.toEqual(await generate(5, "b.npy"));
  await generate(5, "a.csv");
  expect((await json("sum a.csv")).energy).toBe((await json("sum a.npy")).energy);
});

test("doctor describes the installation and tests it", async () => {
  const facts = await json("doctor");
  expect(facts.instructionSets).toContain(facts.simd);
  expect(facts.selfTest).toMatchObject({ ok: true, sameBits: true });
  expect(facts.selfTest.error).toBeGreaterThan(0);
  expect((await succeed(run("doctor"))).stdout).toMatch(/Self-test +passed/);
});
