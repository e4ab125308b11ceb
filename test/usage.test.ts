import { mkdtempSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { commandIn, execute, root, succeed, temporaryFolder } from "./support.js";

const folder = temporaryFolder();
const { run } = commandIn(folder);
const files = {
  "pair.txt": "0 0 0 1\n2 0 0 -3\n",
  "broken.txt": "0 0 0 1\n1 0 0 1\n2 0 nan 1\n",
  "old.csv": "precious\n",
};

function fill(place) {
  for (const [name, text] of Object.entries(files)) writeFileSync(join(place, name), text);
  symlinkSync("pair.txt", join(place, "link.csv"));
  return place;
}

beforeAll(() => void fill(folder));

test.concurrent.each([
  ["", /Usage: farfield/],
  ["summ pair.txt", /unknown command.*Did you mean sum/s],
  ["sum", /missing required argument/],
  ["sum pair.txt broken.txt", /too many arguments/],
  ["sum pair.txt --epsilon 1", /unknown option/],
  ["sum absent.txt -o old.csv", /absent\.txt/],
  ["sum broken.txt -o old.csv", /broken\.txt.*3/],
  ["sum pair.txt --targets broken.txt -o new.csv", /broken\.txt.*3/],
  ["sum absent.txt --eps 0", /eps/],
  ["sum absent.txt --eps 1e-20", /eps/],
  ["sum pair.txt --eps tiny", /--eps.*Expected a number/],
  ["sum pair.txt --kernel gravity", /coulomb, laplace/],
  ["sum pair.txt --dim 2", /pair\.txt.*expected x, y, charge/],
  ["sum pair.txt --derivatives 3", /--derivatives.*0 to 2/],
  ["sum pair.txt --threads 0", /--threads.*at least 1/],
  ["sum pair.txt --partitions 1.5", /--partitions.*integer/],
  ["sum pair.txt --check -1", /--check/],
  ["sum pair.txt --charges O", /NAME=CHARGE/],
  ["sum pair.txt --charges O=1,O=2", /twice/],
  ["sum pair.txt -o link.csv", /not also an input/],
  ["sum absent.txt -o nowhere/new.csv", /nowhere/],
  ["generate torus -o new.csv", /cube, sphere/],
  ["generate cube", /--output/],
  ["generate cube -n 1e12 -o new.csv", /--count/],
])("farfield %s is refused with status 2, and changes no file", async (line, message) => {
  // A folder of its own, since the cases beside it hold temporary files while they run.
  const own = fill(mkdtempSync(join(folder, "case-")));
  const { status, stdout, stderr } = await commandIn(own).run(line);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\n +at /);
  expect(readdirSync(own).sort()).toEqual([...Object.keys(files), "link.csv"].sort());
  for (const [name, text] of Object.entries(files)) expect(readFileSync(join(own, name), "utf8")).toBe(text);
});

test("an unknown instruction set is refused", async () => {
  const refusal = { status: 2, stderr: expect.stringContaining("FARFIELD_SIMD") };
  expect(await run("sum pair.txt", { FARFIELD_SIMD: "sse9" })).toMatchObject(refusal);
});

test("help and version succeed", async () => {
  expect((await succeed(run("sum --help"))).stdout).toContain("--eps");
  const { version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  expect((await succeed(run("--version"))).stdout).toBe(`${version}\n`);
});

test("npm start takes the caller's paths, and prints only the JSON", async () => {
  const args = ["--prefix", root, "start", "--", "sum", "pair.txt", "--json"];
  const { stdout } = await succeed(execute("npm", args, { cwd: folder }));
  expect(JSON.parse(stdout).points).toBe(2);
});
