import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { execute, isFull, succeed, temporaryFolder } from "./support.js";

const folder = temporaryFolder();

/** The number that ends each line of an example's output, once it has drawn its picture. */
async function figuresOf(name) {
  const picture = join(folder, `${name}.svg`);
  const { stdout } = await succeed(execute(process.execPath, [`examples/${name}.js`, picture]));
  expect(readFileSync(picture, "utf8")).toContain("mark-line");
  return stdout.match(/\S+$/gm).map(Number);
}

test("the rod cools at the rate of its lowest eigenvalue", async () => {
  const [rate, eigenvalue] = await figuresOf("cooling-rod");
  expect(rate / eigenvalue).toBeCloseTo(1, 2);
});

test.runIf(isFull)("a screened charge has the potential K0(κr)/2π", async () => {
  const [count, potential] = await figuresOf("screened-charges");
  expect(count).toBeLessThan(8192 ** 2 / 1000);
  expect(potential).toBeCloseTo(0.421024 / (2 * Math.PI), 3);
});

test.runIf(isFull)("the vortex sheet's velocity is the conjugate of its strength", async () => {
  expect((await figuresOf("vortex-sheet"))[0]).toBeLessThan(1e-9);
});
