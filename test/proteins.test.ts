import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { commandIn, root } from "./support.js";

const folder = join(root, "..", "shared", "data", "pqr");
const { json } = commandIn(folder);

// The energies are independent NumPy results.
const proteins = [
  ["1A2C.pqr", 5313, -347.894626361],
  ["1ajj.pqr", 519, -24.9082853355],
  ["3NJW.pqr", 346, -21.8387854646],
  ["achbp.pqr", 16090, -948.836297533],
  ["barnase.pqr", 1730, -104.089050874],
];

describe.skipIf(!existsSync(folder))("public PQR files", () => {
  test.each(proteins)("%s has %i atoms and its known energy", async (name, points, energy) => {
    const found = await json(`sum ${name} --eps 1e-10`);
    expect(found.points).toBe(points);
    expect(Math.abs(found.energy / energy - 1)).toBeLessThan(1e-8);
    expect(found.error).toBeLessThan(1e-10);
  });

  test("the snippets from other producers have five atoms each", async () => {
    const names = readdirSync(join(folder, "snippets"));
    expect(names.length).toBeGreaterThan(0);
    for (const name of names) {
      const found = await json(`sum snippets/${name} --eps 1e-10`);
      expect(found, name).toMatchObject({ points: 5, energy: expect.any(Number), error: expect.any(Number) });
    }
  });
});
