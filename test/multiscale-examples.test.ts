import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { execute, isFull, root, succeed, temporaryFolder } from "./support.js";

const cwd = temporaryFolder();

/** The number that ends each line of an example's output. It must also have drawn its picture. */
async function figuresOf(name) {
  const { stdout } = await succeed(
    execute(process.execPath, [join(root, "examples", `${name}.js`)], { cwd }),
  );
  expect(readFileSync(join(cwd, `${name}.svg`), "utf8")).toMatch(/^<svg.*mark-(line|rect)/s);
  return stdout.match(/\S+$/gm).map(Number);
}

test.runIf(isFull)("the stack conducts as its harmonic mean, and has three stop bands", async () => {
  const [effective, harmonic, ...bands] = await figuresOf("layered-medium");
  expect(effective).toBeCloseTo(harmonic, 5);
  expect(bands).toHaveLength(3);
});

test.runIf(isFull)("the forced system has the orbits that shooting finds", async () => {
  const [, unstable, stable] = await figuresOf("forced-orbits");
  expect([unstable, stable]).toEqual([expect.closeTo(-0.39777, 4), expect.closeTo(0.4757, 4)]);
});

test.runIf(isFull)("Burgers' equation follows Cole and Hopf's solution", async () => {
  expect((await figuresOf("burgers"))[0]).toBeLessThan(1e-5);
});

test.runIf(isFull)("the Taylor-Green vortex decays, and a merger converges at fourth order", async () => {
  const [error, order] = await figuresOf("navier-stokes");
  expect(error).toBeLessThan(1e-12);
  expect(order).toBeCloseTo(4, 0);
});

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
