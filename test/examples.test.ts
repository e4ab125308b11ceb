import { expect, test } from "vitest";
import { execute, isFull, succeed } from "./support.js";

/** The number that ends each line of an example's output. */
async function figuresOf(name, ...args) {
  const { stdout } = await succeed(execute(process.execPath, [`examples/${name}.js`, ...args]));
  return stdout
    .trim()
    .split("\n")
    .map((line) => Number(line.split(" ").at(-1)));
}

test("the star cluster has the energy of a spinning ball, and keeps it", async () => {
  const [energy, drift] = await figuresOf("n-body", ...(isFull ? [] : ["2000"]));
  expect(energy).toBeCloseTo(1 / 20 - 3 / 5, 1);
  expect(drift).toBeLessThan(1e-5);
});

test("the elliptical vortex turns at Kirchhoff's rate", async () => {
  const [rate] = await figuresOf("vortex-blobs");
  expect(rate).toBeCloseTo(2 / 9, 2);
});

test("the density estimate has unit mass and the peak of a smoothed normal", async () => {
  const [total, peak] = await figuresOf("density");
  expect(total).toBeCloseTo(1, 3);
  expect(peak).toBeCloseTo(1 / (2 * Math.PI * (1 + 200_000 ** (-1 / 3))), 3);
});
