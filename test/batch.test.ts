import { createHash } from "node:crypto";
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { publishedSchema } from "../apps/orchestrator/src/command/batch/schema.js";
import { Child, until } from "../tools/src/soak/child.js";
import { farfield, Testbed } from "../tools/src/soak/testbed.js";
import { closing } from "./cluster/support.js";
import { commandHere } from "./in-process.js";
import { isFull, readCsv, root, temporaryFolder } from "./support.js";

const folder = temporaryFolder();
const { run, json } = commandHere(folder);
const read = (name) => readFileSync(join(folder, name), "utf8");
const write = (name, text) => writeFileSync(join(folder, name), text);
const runsOf = (name) => JSON.parse(read(name)).runs;
const pair = (distance) => `0 0 0 1\n${distance} 0 0 1\n`;
const frame = (distance) => `2\n\nH 0 0 0\nH ${distance} 0 0\n`;

test("the published schema is the one in use", async () => {
  await expect(`${JSON.stringify(publishedSchema(), null, 2)}\n`).toMatchFileSnapshot(
    "../docs/batch.schema.json",
  );
});

test("inputs of one name in several folders get their own outputs", async () => {
  for (const distance of [2, 4]) {
    mkdirSync(join(folder, `run${distance}`));
    write(`run${distance}/pair.txt`, pair(distance));
  }
  write(
    "folders.yaml",
    `- { command: sum, input: "run*/pair.txt", options: { output: "{folder}/field.csv" } }`,
  );
  await json("batch folders.yaml");
  expect([2, 4].map((distance) => readCsv(join(folder, `run${distance}/field.csv`)).rows[0][0])).toEqual([
    0.5, 0.25,
  ]);
});

test("a batch goes through files, frames and sweeps, past failures, and repeats only what has changed", async () => {
  mkdirSync(join(folder, "job"));
  write("job/p10.txt", pair(10));
  write("job/p2.txt", pair(2));
  write("job/moving.xyz", [1, 4, 5].map(frame).join(""));
  write("job/a.mtx", "%%MatrixMarket matrix coordinate real general\n1 1 1\n1 1 4\n");
  write(
    "job/list.yaml",
    `- { command: sum, input: [absent.txt, "none-*.txt"] }
- command: sum
  input: p*.txt
  sweep: { kernel: [coulomb, laplace] }
  options: { output: "out/{stem}-{kernel}.csv" }
- { command: sum, input: moving.xyz, frames: { step: 2 }, options: { charges: { H: -1 } } }
- { command: solve, input: a.mtx }
`,
  );
  const first = await run("batch job/list.yaml --table table.csv --json");
  expect(first).toMatchObject({ status: 1, stderr: expect.stringMatching(/no file matches none-\*\.txt/) });
  expect(first.stderr).toMatch(/solve a.mtx: done in .* s, residual /);
  expect(JSON.parse(first.stdout)).toMatchObject({ runs: 9, done: 7, failed: 2, skipped: 0 });
  const runs = runsOf("job/list.manifest.json");
  const energies = [1 / 2, 1 / (8 * Math.PI), 1 / 10, 1 / (40 * Math.PI), 1, 1 / 5];
  expect(runs.slice(2, 8).map(({ result }) => result.energy)).toEqual(
    energies.map((one) => expect.closeTo(one, 12)),
  );
  expect(runs[0]).toMatchObject({
    status: "failed",
    message: expect.stringMatching(/^absent.txt: cannot be read/),
  });
  expect(runs[2]).toMatchObject({
    options: { kernel: "coulomb", output: "out/p2-coulomb.csv" },
    inputs: { "p2.txt": createHash("sha256").update(pair(2)).digest("hex") },
    version: JSON.parse(readFileSync(join(root, "package.json"))).version,
    error: expect.closeTo(0, 12),
  });
  expect(runs[8]).toMatchObject({ error: 0, result: { logAbsDet: expect.closeTo(Math.log(4), 12) } });
  expect(read("table.csv").trim().split("\n")).toHaveLength(10);

  write("job/absent.txt", pair(1));
  write("job/none-1.txt", pair(1));
  write("job/p2.txt", pair(8));
  write("job/p10.txt", pair(10));
  rmSync(join(folder, "job/out/p10-laplace.csv"));
  expect(await json("batch job/list.yaml --dry-run")).toMatchObject({ waiting: 5, skipped: 4, done: 0 });
  expect(await json("batch job/list.yaml")).toMatchObject({ done: 5, skipped: 4, failed: 0 });
  expect(readCsv(join(folder, "job/out/p2-coulomb.csv")).rows[0][0]).toBe(1 / 8);
  expect(await json("batch job/list.yaml --force --dry-run")).toMatchObject({ waiting: 9 });
});

test("frames that a file lacks fail their run, and leave a finished run on that file as it was", async () => {
  write("short.xyz", "1\n\nH 0 0 0 1\n");
  write("short.yaml", "- { command: sum, input: short.xyz }");
  await json("batch short.yaml");
  write("short.yaml", "- { command: sum, input: short.xyz, frames: { from: 3 } }");
  expect(await run("batch short.yaml")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/begin at 3/),
  });
  expect(runsOf("short.manifest.json").map(({ status }) => status)).toEqual(["done", "failed"]);
});

test("a dry run names a missing input, unless an earlier run would write it", async () => {
  write("pair.txt", pair(2));
  write(
    "dry.yaml",
    `- { command: sum, input: pair.txt, options: { output: made.csv } }
- { command: sum, input: ./made.csv }
- { command: sum, input: pair.txt, options: { targets: typo.txt } }`,
  );
  const { stderr } = await run("batch dry.yaml --dry-run");
  expect(stderr.match(/would .*/g)).toEqual([
    "would run",
    "would run",
    "would fail: there is no file typo.txt",
  ]);
});

test.each(["-field", "field"])(
  "a pattern that has come to match its own outputs is refused (%s)",
  async (end) => {
    for (const name of ["own.txt", `own${end}.txt`]) write(name, pair(2));
    write("own.yaml", `- { command: sum, input: "own*.txt", options: { output: "{stem}${end}.txt" } }`);
    expect(await run("batch own.yaml")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`own*.txt matches own${end}.txt, which this entry writes`),
    });
  },
);

test("meshes and pictures run in a batch, whose table has their numbers and keeps text as text", async () => {
  write("=1+1,.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 1 4 3\n");
  write("@far.txt", "0 0 9\n");
  write(
    "meshes.yaml",
    `- { command: capacitance, input: "=*.obj", options: { eps: 1e-2 } }
- command: scatter
  input: "=*.obj"
  options: { wavenumber: 0.5, eps: 1e-2, direction: [-1, 0, 0], targets: "@far.txt", output: u.csv }
- { command: sum, input: [pair.txt, "-gone"], options: { plot: "{stem}.svg", picture: slice } }
`,
  );
  write("pair.txt", pair(2));
  expect((await run("batch meshes.yaml --table meshes.csv")).status).toBe(1);
  const results = runsOf("meshes.manifest.json").map(({ result }) => result);
  const cellsOf = (line) =>
    line.split(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/).map((cell) => cell.replaceAll('"', ""));
  const [names, ...lines] = read("meshes.csv").trim().split("\n").map(cellsOf);
  const rows = lines.map((cells) => Object.fromEntries(names.map((name, k) => [name, cells[k]])));
  expect(rows).toMatchObject([
    { input: "'=1+1,.obj", "capacitance.1.1": `${results[0].capacitance[0][0]}` },
    { targets: "'@far.txt", direction: "'-1,0,0", backscatter: `${results[1].backscatter}` },
    { energy: "0.5", picture: "slice" },
    { input: "'-gone", status: "failed" },
  ]);
  expect(read("pair.svg")).toContain("in the plane");
});

test("a manifest of format 1 is read, and keeps the runs that the list no longer has", async () => {
  write("pair.txt", pair(2));
  write("old.json", '[{"command": "sum", "input": "pair.txt", "options": {"eps": 1e-3}}]');
  const fixture = join(root, "test/fixtures/manifest-format-1.json");
  copyFileSync(fixture, join(folder, "old.manifest.json"));
  expect(await json("batch old.json")).toMatchObject({ skipped: 1, done: 0 });
  expect(runsOf("old.manifest.json")).toEqual(JSON.parse(readFileSync(fixture)).runs);

  for (const [text, message] of [
    ['{"farfieldManifest": 2}', /format 2/],
    ['{"farfieldManifest": 1, "runs": [{}]}', /damaged at runs.0.command: .*expected string/],
    ["notes", /not JSON/],
  ]) {
    write("old.manifest.json", text);
    expect(await run("batch old.json")).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
    expect(read("old.manifest.json")).toBe(text);
  }
});

const good = "- { command: sum, input: pair.txt, options: { output: early.csv } }\n";
const aliases = Array.from({ length: 12 }, (_, k) => `- &a${k + 1} [${`*a${k}, `.repeat(9)}]`).join("\n");
test.each([
  ["- { command: add, input: a }", /line 2: entry 2, command: found "add"/],
  ["- command: sum\n  input: a\n  options:\n    esp: 1", /line 5: entry 2, options: .*"esp"/],
  ["- { command: sum }", /entry 2, input: expected a file/],
  ["- { command: solve, input: a, frames: all }", /"frames"/],
  ["- { command: sum, input: a, options: { redis: x } }", /"redis"/],
  ["- { command: sum, input: a, sweep: { eps: [1e-3, tiny] } }", /line 2: .*--eps.*'tiny'/],
  ["- { command: sum, input: a, options: { eps: 1 }, sweep: { eps: [1] } }", /eps is given twice/],
  ["- { command: scatter, input: a }", /needs the option wavenumber/],
  ["- { command: sum, input: [a, b], options: { output: o.csv } }", /o.csv is also a file of/],
  ["- { command: sum, input: a, options: { output: pair.txt } }", /pair.txt is also a file of/],
  ["- { command: sum, input: a, options: { output: '{step}.csv' } }", /\{step\} is not/],
  ["- { command: sum, input: a, options: { plot: a.pdf } }", /a.pdf.*ends in .svg or .png/],
  ["- { command: sum, input: [a", /line 2: is not valid YAML or JSON at "- { command/],
  ["- command: sum\n\tinput: a", /spaces, not tabs/],
  ["- command: sum\n  input: *.pqr", /Put quotes around/],
  ["- { command: sum, input: a, options: { output: out/{stem}.csv } }", /line 2: .*Put quotes around/],
  ["- { command: sum, input: a, eps: 1e-3 }", /"eps"; expected command, input, options/],
  ["- { command: sum, input: a, options: { threads: 2 } }", /"threads"; .* go to farfield batch itself/],
  [`- &a0 [x]\n${aliases}`, /alias/],
])("nothing runs if an entry is wrong (%#)", async (entry, message) => {
  write("bad.yaml", good + entry);
  expect(await run("batch bad.yaml")).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  expect(existsSync(join(folder, "early.csv"))).toBe(false);
});

/** A quick run, a long one and another quick one. Sends SIGTERM once `isUnderWay` says so. */
async function preempt(name, options, flags, isUnderWay) {
  write("pair.txt", pair(2));
  await json("generate cube -n 60000 -o cube.npy");
  const entries = [
    ["pair.txt", {}],
    ["cube.npy", { ...options, output: `${name}.npy` }],
    ["pair.txt", { eps: 0.1 }],
  ];
  write(
    `${name}.json`,
    JSON.stringify(entries.map(([input, options]) => ({ command: "sum", input, options }))),
  );
  const batch = new Child([...farfield, "batch", join(folder, `${name}.json`), ...flags]);
  await batch.printed(/\[1\/3\]/);
  await until("the long run", isUnderWay);
  batch.signal("SIGTERM");
  expect(await batch.ended).toBe("SIGTERM");
  expect(runsOf(`${name}.manifest.json`).map(({ status }) => status)).toEqual(["done", "stopped"]);
  expect(existsSync(join(folder, `${name}.npy`))).toBe(false);
}

test("SIGTERM stops a batch, and a rerun goes on from there", async () => {
  // The long run loads this module, which holds it up until the signal has come.
  const wait = 'writeFileSync("begun", ""); while (!existsSync("go")) await setTimeout(20);';
  const imports =
    'import { existsSync, writeFileSync } from "node:fs"; import { setTimeout } from "node:timers/promises";';
  const kernel = `import { coulomb, withShortRange } from "${join(root, "exports/fmm.js")}";
    export default withShortRange(coulomb(), { cutoff: 1e-9, evaluate: () => 0 });`;
  write("slow.mjs", [imports, wait, kernel].join("\n"));
  const options = { "kernel-module": "slow.mjs", targets: "pair.txt", derivatives: 0 };
  await preempt("stopped", options, ["--threads", "1"], () => existsSync(join(folder, "begun")));
  write("go", "");
  expect(await json("batch stopped.json")).toMatchObject({ skipped: 1, done: 2 });
});

test.runIf(isFull)("on a cluster, a stopped run is resumed, and gives the bits of threads", async () => {
  const bed = await closing(Testbed.start({ workers: 1 }));
  const count = (task) =>
    bed.workers[0].records.filter((line) => line.task === task && line.msg === "task done").length;
  await preempt("resumed", { partitions: 16, eps: 1e-11 }, bed.flags, () => count("fmm.downward") > 0);
  expect(await json(`batch resumed.json ${bed.flags.join(" ")}`)).toMatchObject({ skipped: 1, done: 2 });
  expect(count("fmm.build")).toBe(16);
  await json("sum cube.npy --partitions 16 --eps 1e-11 --threads 2 -o here.npy");
  expect(readFileSync(join(folder, "here.npy")).equals(readFileSync(join(folder, "resumed.npy")))).toBe(true);
});

test.runIf(isFull)(
  "a batch that finds no workers does not forget the run that it was to resume",
  async () => {
    const bed = await closing(Testbed.start({ workers: 0 }));
    write("pair.txt", pair(2));
    write("early.yaml", "- { command: sum, input: pair.txt }");
    const flags = bed.flags.join(" ");
    const batch = new Child([
      ...farfield,
      "batch",
      join(folder, "early.yaml"),
      ...bed.flags,
      "--timeout=100",
    ]);
    const { id } = await until("the run", async () => (await json(`status ${flags}`)).runs[0]);
    batch.signal("SIGTERM");
    await batch.ended;
    expect((await run(`batch early.yaml ${flags} --timeout 0.1`)).status).toBe(1);
    expect(runsOf("early.manifest.json")).toMatchObject([{ status: "failed", run: id }]);
  },
);
