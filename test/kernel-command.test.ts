import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { commandHere } from "./in-process.js";
import { errorOf, readCsv, succeed, temporaryFolder } from "./support.js";

const folder = temporaryFolder();
const { run, json } = commandHere(folder);
const save = (name, text) => writeFileSync(join(folder, name), text);
const table = (name) => readCsv(join(folder, name));

// The charges 1 and 3 are 2 apart along x, and the row is that of the second.
test.each([
  ["--dim 2 --derivatives 2", "0 0 1\n2 0 3", "potential,gx,gy,hxx,hxy,hyy", [-Math.LN2, -0.5, 0, 0.25, 0, -0.25], -3 * Math.LN2],
])("%s gives its closed form under its own names", async (options, particles, header, row, energy) => {
  save("pair.txt", particles);
  const facts = await json(`sum pair.txt ${options} --eps 1e-10 --check 2 -o pair.csv`);
  expect(facts).toMatchObject({ energy: expect.closeTo(energy, 9), check: { ok: true } });
  expect(table("pair.csv").header).toBe(header);
  expect(errorOf(table("pair.csv").rows[1], row)).toBeLessThan(1e-10);
});

test("a complex kernel writes both parts, or complex128, and has a complex energy", async () => {
  save("complex.csv", "x,y,real,imag,mux,muy\n0,0,1,2,0,0\n0,2,0,0,3,0\n");
  const { energy, dim } = await json("sum complex.csv --kernel cauchy -o f.csv");
  const { header, rows } = table("f.csv");
  expect([dim, header]).toEqual([2, "potential_real,potential_imag,gradient_real,gradient_imag"]);
  expect(errorOf(rows[1], [1, -0.5, 0.25, 0.5])).toBeLessThan(1e-14);
  expect(rows[0][0]).toBeCloseTo(-0.75, 14);
  // Cauchy's kernel is odd, so the two ends of a pair cancel.
  expect(energy).toEqual([expect.closeTo(0, 14), expect.closeTo(0, 14)]);

  expect((await succeed(run("sum complex.csv --kernel cauchy -o f.npy"))).stdout).toMatch(/Energy .* [+-] .*i\n/);
  const bytes = readFileSync(join(folder, "f.npy"));
  expect(bytes.toString("latin1")).toMatch(/'<c16'.*\(2, 2\)/);
  expect([...new Float64Array(new Uint8Array(bytes.subarray(-64)).buffer)].map((x) => x + 0)).toEqual(rows.flat().map((x) => x + 0));
});

test.each([
  ["sphere", 2, "--kernel laplace"],
  ["plummer", 2, "--kernel cauchy"],
])("a generated %s in %iD goes the fast way with %s, and passes its check", async (kind, dim, options) => {
  await json(`generate ${kind} --dim ${dim} -n 6000 -o cloud.npy`);
  const facts = await json(`sum cloud.npy --dim ${dim} ${options} --eps 1e-4`);
  expect(facts).toMatchObject({ dim, settings: { method: "fmm" }, check: { ok: true, targets: 32 } });
  expect(facts.error).toBeGreaterThan(0);
});

test("generate makes a square lattice in the plane, and no cylinder", async () => {
  await json("generate salt --dim 2 -n 4 -o square.csv");
  expect(readFileSync(join(folder, "square.csv"), "utf8")).toBe("x,y,q\n0,0,1\n1,0,-1\n0,1,-1\n1,1,1\n");
  expect((await run("generate cylinder --dim 2 -o tube.csv")).status).toBe(2);
});

test.each([
  ["--kernel cauchy --dim 3", /dim is 3; expected 2/],
  ["--dim 4", /--dim.*from 1 to 3/],
])("%s is refused before the file is read", async (options, message) => {
  expect(await run(`sum absent.txt ${options}`)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});
