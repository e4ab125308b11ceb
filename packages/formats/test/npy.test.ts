import { closeSync, ftruncateSync, openSync, readFileSync, truncateSync, writeSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { openParticles } from "../src/index.js";
import { clean, expectRefusal, load, npy, read, rows, save } from "./support.js";

const fixture = (name) => fileURLToPath(new URL(`fixtures/${name}.npy`, import.meta.url));
const doubles = Float64Array.from(rows.flat());

describe("files that NumPy 2.4 wrote", () => {
  it.each(["plain", "big-endian-fortran", "long-double", "records-v2", "records-v3"])(
    "reads %s",
    async (name) => {
      expect(await load(fixture(name))).toMatchObject(clean);
      expect(await read("a.npy.gz", gzipSync(readFileSync(fixture(name))))).toMatchObject(clean);
    },
  );

  it("reads half precision", async () => {
    expect(await load(fixture("half"))).toMatchObject({ points: [1.5, -2.25, 65504], charges: [2 ** -24] });
  });

  it("takes charges from a nested field or by type, but not from text", async () => {
    const path = fixture("records-v3");
    expect((await load(path, { columns: "q=cell.i" })).charges).toEqual([7, 8, 9]);
    expect((await load(path, { columns: "type=id", charges: { 1: -2, 2: 4 } })).charges).toEqual([-2, 4, -2]);
    await expectRefusal(load(path, { columns: "q=élément" }), /field "élément" has the type "<U2"/);
  });
});

describe("types and orders", () => {
  const types = { i1: Int8Array, i2: Int16Array, i4: Int32Array, i8: BigInt64Array, f4: Float32Array };
  const unsigned = { u1: Uint8Array, u2: Uint16Array, u4: Uint32Array, u8: BigUint64Array };

  it.each(Object.entries({ ...types, ...unsigned }))("reads %s in both byte orders", async (code, Type) => {
    const values = Type.from([1, -2, 3, 100], code.endsWith("8") ? BigInt : Number);
    const [x, y, z, q] = Array.from(values, Number);
    const size = Type.BYTES_PER_ELEMENT;
    const little = new Uint8Array(values.buffer);
    const big = little.map((_, at) => little[at - (at % size) + size - 1 - (at % size)]);
    for (const file of [npy(`'<${code}'`, "(1, 4)", little), npy(`'>${code}'`, "(1L, 4L)", big)]) {
      expect(await read("a.npy", file)).toMatchObject({ points: [x, y, z], charges: [q] });
    }
  });

  it.each(["False", "True"])("reads ranges across blocks with fortran_order %s", async (fortran) => {
    const count = 70_001;
    const value = (at) => (fortran === "True" ? 4 * (at % count) + Math.floor(at / count) : at);
    const data = Float64Array.from({ length: 4 * count }, (_, at) => value(at));
    const particles = await openParticles(save("a.npy", npy("'<f8'", `(${count}, 4)`, data, fortran)));
    const points = particles.points.read(5, count);
    expect(points.length).toBe(3 * (count - 5));
    expect(points.every((x, at) => x === 4 * (5 + Math.floor(at / 3)) + (at % 3))).toBe(true);
    expect([...particles.charges.read(count - 2, count)]).toEqual([4 * count - 5, 4 * count - 1]);
    expect(() => particles.points.read(0, count + 1)).toThrow(/end is 70002/);
    particles.close();
    expect(() => particles.points.read(0, 1)).toThrow(/after it was closed/);
  });

  it("reads an absent column as zeros, and says when more follows the array", async () => {
    const file = npy("'<f8'", "(3, 4)", doubles);
    const found = await read("a.npy", Buffer.concat([file, file]), { columns: "1,2,none,3" });
    expect(found.points.slice(0, 3)).toEqual([1.5, 2.25, 0]);
    expect(found.notes[0]).toMatch(/bytes that follow the first array/);
  });
});

it("reads a gzipped array however well it compresses, but not a bomb that follows it", async () => {
  const zeros = new Uint8Array(32e6);
  const particles = await openParticles(save("a.npy.gz", gzipSync(npy("'<f8'", "(1000000, 4)", zeros))));
  expect([...particles.points.read(999_999, 1_000_000)]).toEqual([0, 0, 0]);
  await expectRefusal(
    read("a.npy.gz", gzipSync(npy("'<f8'", "(1, 4)", zeros))),
    /expands to more/,
    "TOO_LARGE",
  );
});

it("reads 2e7 rows by ranges in bounded memory, and names the row of a NaN", async () => {
  const count = 20_000_000;
  const header = npy("'<f8'", `(${count}, 4)`);
  const path = save("large.npy", header);
  const file = openSync(path, "r+");
  ftruncateSync(file, header.length + 32 * count);
  writeSync(file, Float64Array.of(1, 2, 3, 4, 5, NaN, 7, 8), 0, 64, header.length + 32 * (count - 2));
  closeSync(file);
  const before = process.memoryUsage().arrayBuffers;
  const particles = await openParticles(path);
  expect([...particles.points.read(count - 100_000, count - 1).subarray(-3)]).toEqual([1, 2, 3]);
  expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(10e6);
  expect(() => particles.points.read(count - 9, count)).toThrow(
    /row 20000000 \(index 19999999\): column 2 is NaN/,
  );
  truncateSync(path, 1000);
  expect(() => particles.points.read(500, 600)).toThrow(/cut short while it was being read/);
  particles.close();
});

describe("refusals", () => {
  it.each([
    [
      npy("'<f8'", "(4, 4)", doubles),
      /is cut short: the header claims shape \(4, 4\), or 128 bytes, but only 96/,
    ],
    [gzipSync(npy("'<f8'", "(4, 4)", doubles)), /is cut short/],
    [npy("'<f8'", "(1000000000000, 4)", doubles), /is cut short/],
    [npy("'<f8'", "(12,)", doubles), /has shape \(12,\); expected two dimensions/],
    [npy("'<f4'", "(4, 6)", doubles), /save the transpose/],
    [npy("'<f8'", "(0, 4)"), /has no particles/],
    [npy("'<c8'", "(3, 4)", doubles), /"<c8"; expected real numbers/],
    [npy("'|O'", "(3, 4)"), /pickled Python objects/],
    [npy("'<f8'", "(-3, 4)"), /header is damaged/],
    [npy("__import__('os')", "(3, 4)"), /other than a literal/],
    [npy("[".repeat(9000), "(3, 4)"), /nested too deeply/],
    [npy("'<f8'", "(3, 4)").subarray(0, 30), /cut short/],
    ["1 2 3 4", /does not start as an .npy file does/],
  ])("names what is wrong with file %#", (file, message) => expectRefusal(read("a.npy", file), message));

  it.each([
    [gzipSync(npy("'<f8'", "(100000000, 4)", doubles)), /claims shape \(100000000, 4\).*the limit/],
    [Buffer.from("\x93NUMPY\x02\0\xff\xff\xff\xff{", "latin1"), /claims a header of 4294967295 bytes/],
    [npy("[('a', [], (99999999999,))]", "(1,)"), /limit of 10000 fields/],
    [npy("'<f8'", "(0, 99999999999)"), /limit of 10000 columns/],
    [npy("[('a', '<U999999999')]", "(0,)"), /has records of/],
  ])("refuses the huge claim of file %#", (file, message) =>
    expectRefusal(read("a.npy", file), message, "TOO_LARGE"),
  );
});
