import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { FarfieldError } from "@farfield/core";
import { seededRandom } from "@farfield/core/internal";
import { expect, it } from "vitest";
import { full, lines, read } from "./support.js";

const fixture = (name) => readFileSync(new URL(`fixtures/${name}.npy`, import.meta.url));
const csv = `Title\nname,x,y,z,q\n${lines((row) => `"a",${row}`)}`;
const frame = `3\nProperties=species:S:1:pos:R:3:q:R:1\n${lines((row) => `C ${row.join(" ")}`)}`;
const atoms = lines(
  (row) => `ATOM      1  N   GLY     1    ${row.map((x) => x.toFixed(3).padStart(8)).join("")} 1.5`,
);
const insertions = [
  ..."\"'#,;:\t\n\r -+.eD09()[]{}\0",
  "99999999999",
  "nan",
  "\ufeff",
  "ATOM",
  "MODEL\n",
  "1e999",
];
const options = [
  {},
  {},
  { need: "positions" },
  { frame: 2 },
  { dim: 2 },
  { columns: "q=1" },
  { charges: { C: 1 } },
];

function mutate(bytes, random) {
  const below = (count) => Math.floor(random() * count);
  const at = below(bytes.length);
  const insertion = Buffer.from(insertions[below(insertions.length)]);
  const [middle, resume] = [
    [Buffer.of(below(256)), at + 1],
    [insertion, at],
    [insertion, at + insertion.length],
    [Buffer.of(), at + below(20)],
    [Buffer.of(), bytes.length],
    [bytes.subarray(at, at + below(60)), at],
  ][below(6)];
  return Buffer.concat([bytes.subarray(0, at), middle, bytes.subarray(resume)]);
}

it.each([
  ["a.csv", csv],
  ["commas.csv", csv.replaceAll(",", ";").replaceAll(".", ",")],
  ["a.txt", lines((row) => row.join(" "))],
  ["long.csv", lines().repeat(100)],
  ["utf16.csv", Buffer.from(`\ufeff${csv}`, "utf16le")],
  ["a.csv.gz", gzipSync(csv)],
  ["a.pqr", atoms],
  ["a.xyz", frame + frame],
  ["a.npy", fixture("big-endian-fortran")],
  ["records.npy", fixture("records-v3")],
])("a damaged %s gives finite particles or an error that names the file", async (name, content) => {
  const random = seededRandom(content.length);
  expect((await read(name, content)).count).toBeGreaterThanOrEqual(3);
  for (let run = 0; run < (full ? 500 : 100); run++) {
    let bytes = Buffer.from(content);
    for (let changes = run % 3; changes >= 0; changes--) bytes = mutate(bytes, random);
    const chosen = options[run % options.length];
    const found = await read(name, bytes, chosen).catch((error) => error);
    const context = JSON.stringify([bytes.toString("latin1"), chosen]);
    if (found instanceof Error) {
      expect(found, context).toBeInstanceOf(FarfieldError);
      expect(found.message, context).toContain(name);
    } else {
      expect(found.points.length, context).toBe(found.count * (chosen.dim ?? 3));
      expect([...found.points, ...(found.charges ?? [])].every(Number.isFinite), context).toBe(true);
    }
  }
});

// These are the lines on which a careless pattern would backtrack without end.
it.each([" ", "(", '"', "1", "1,", " #", "a "])(
  "a line of %j many times over does not hang",
  async (unit) => {
    const long = unit.repeat(full ? 100_000 : 30_000);
    for (const [name, text] of [
      ["a.csv", `x${long}y\n# x${long}y\n1${long}y\n`],
      ["a.txt", `# x y${long}z\nx${long}y\n1 2 3 4\n1 2 3 1${long}y\nEND`],
      ["a.xyz", `2\nProperties${long}y\nC 1 2 3 4\nC${long}y\n`],
      ["a.pqr", `${atoms}ATOM ${long}y\n`],
    ]) {
      await expect(read(name, text)).rejects.toBeInstanceOf(FarfieldError);
    }
  },
);
