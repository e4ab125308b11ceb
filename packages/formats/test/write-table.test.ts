import * as fs from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { seededRandom } from "@farfield/core/internal";
import { beforeEach, expect, it } from "vitest";
import { createTableWriter } from "../src/index.js";
import { folder, load, rows } from "./support.js";

const columns = ["x", "y", "z", "q"];
const one = Float64Array.of(1, -0.5, 1e-7, 1e21);
let directory;
beforeEach(() => {
  directory = fs.mkdtempSync(join(folder, "out-"));
});

function write(name, values, names = columns) {
  const path = join(directory, name);
  const writer = createTableWriter(path, { columns: names, rows: values.length / names.length });
  writer.write(values.subarray(0, names.length));
  writer.write(values.subarray(names.length));
  writer.commit();
  writer.abort();
  return path;
}

it.each(["a.csv", "a.tsv", "a.txt", "a.npy", "a.CSV.gz", "a.npy.gz"])(
  "%s gives back the same bits",
  async (name) => {
    const random = seededRandom(1);
    const values = Float64Array.from(
      { length: 80_000 },
      () => (random() - 0.5) * 10 ** Math.floor(60 * random() - 30),
    );
    values.set([-0, 5e-324, Number.MAX_VALUE, 2 ** -1022]);
    const { count, points, charges, notes } = await load(write(name, values));
    const found = (at) => (at % 4 === 3 ? charges[at >> 2] : points[at - (at >> 2)]);
    expect([count, notes, values.findIndex((value, at) => !Object.is(value, found(at)))]).toEqual([
      20_000,
      [],
      -1,
    ]);
    expect(fs.readdirSync(directory)).toEqual([name]);
  },
);

it("writes each format as other programs expect it", () => {
  const text = (name) => fs.readFileSync(write(name, one), "utf8");
  expect(text("a.csv")).toBe("x,y,z,q\n1,-0.5,1e-7,1e+21\n");
  expect(text("a.tsv")).toBe("x\ty\tz\tq\n1\t-0.5\t1e-7\t1e+21\n");
  expect(text("a.txt")).toBe("# x y z q\n1 -0.5 1e-7 1e+21\n");
  expect(String(gunzipSync(fs.readFileSync(write("a.csv.gz", one))))).toBe(text("a.csv"));
  const fromNumPy = fs.readFileSync(new URL("fixtures/plain.npy", import.meta.url));
  expect(fs.readFileSync(write("a.npy", Float64Array.from(rows.flat())))).toEqual(fromNumPy);
});

it("keeps a column's name as text", () => {
  const path = write("a.csv", one, ["=1+1", 'a,"b"', "@c", "d"]);
  expect(fs.readFileSync(path, "utf8").split("\n")[0]).toBe(`'=1+1,"a,""b""",'@c,d`);
});

it.each([
  ["an abort", (writer) => writer.abort()],
  ["too few rows", (writer) => expect(() => writer.commit()).toThrow(/rows written .* is 1; expected 2/)],
  ["part of a row", (writer) => expect(() => writer.write(one.subarray(1))).toThrow(/a multiple of 4/)],
])("leaves the old file, and nothing else, after %s", (_, stop) => {
  const path = join(directory, "a.csv");
  fs.writeFileSync(path, "old");
  const listeners = process.listenerCount("exit");
  const writer = createTableWriter(path, { columns, rows: 2 });
  writer.write(one);
  stop(writer);
  expect([fs.readdirSync(directory), fs.readFileSync(path, "utf8")]).toEqual([["a.csv"], "old"]);
  expect(process.listenerCount("exit")).toBe(listeners);
  expect(() => writer.write(one)).toThrow(/already committed or aborted/);
});

it("cleans up when the last step fails", () => {
  const writer = createTableWriter(join(directory, "a.csv"), { columns, rows: 0 });
  fs.mkdirSync(join(directory, "a.csv"));
  expect(() => writer.commit()).toThrow(/cannot be written/);
  expect(fs.readdirSync(directory)).toEqual(["a.csv"]);
});

it.each([
  ["missing/a.csv", "WRITE_FAILED", /no such file or directory/],
  ["folder.csv", "WRITE_FAILED", /it is a directory/],
  ["new.csv/", "WRITE_FAILED", /directory/],
  [`${"a".repeat(300)}.csv`, "WRITE_FAILED", /too long/],
  ["a.xlsx", "INVALID_ARGUMENT", /ends in .csv, .tsv, .txt or .npy/],
])("refuses path %# at creation", (name, code, message) => {
  fs.mkdirSync(join(directory, "folder.csv"));
  const create = () => createTableWriter(join(directory, name), { columns, rows: 1 });
  expect(create).toThrow(expect.objectContaining({ code, message: expect.stringMatching(message) }));
  expect(fs.readdirSync(directory)).toEqual(["folder.csv"]);
});

it("writes through a symbolic link, and keeps the old file's permissions", () => {
  const target = join(directory, "target.csv");
  fs.writeFileSync(target, "old", { mode: 0o600 });
  fs.symlinkSync("target.csv", join(directory, "link.csv"));
  expect(fs.lstatSync(write("link.csv", one)).isSymbolicLink()).toBe(true);
  expect(fs.readFileSync(target, "utf8")).toMatch(/^x,y,z,q/);
  expect(fs.statSync(target).mode & 0o777).toBe(0o600);
});
