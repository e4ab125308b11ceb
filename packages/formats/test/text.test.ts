import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { lineText, readLines } from "../src/text/lines.js";
import { clean, expectRefusal, folder, lines, load, read } from "./support.js";

const csv = `x,y,z,q,name\n${lines((row) => `${row},Café`)}`;
const utf16 = (text) => Buffer.from(text, "utf16le");

describe("encodings and compression", () => {
  it.each([
    ["a byte-order mark", `\ufeff${csv}`],
    ["UTF-16", utf16(`\ufeff${csv}`)],
    ["big-endian UTF-16", utf16(`\ufeff${csv}`).swap16()],
    ["UTF-16 without a mark", utf16(csv)],
    ["a legacy code page", Buffer.from(csv, "latin1")],
    ["CRLF", csv.replaceAll("\n", "\r\n")],
    ["CR", csv.replaceAll("\n", "\r")],
    ["no last line end", csv.trimEnd()],
    ["the end-of-file mark of DOS", `${csv}\x1a`],
    ["gzip", gzipSync(csv)],
    ["gzipped UTF-16", gzipSync(utf16(`\ufeff${csv}`))],
    ["gzip in several members", Buffer.concat([gzipSync(csv.slice(0, 1)), gzipSync(csv.slice(1))])],
  ])("reads %s", async (_, content) => {
    expect(await read("a.csv", content)).toMatchObject({ ...clean, notes: [] });
  });

  it.each([
    ["", /is empty/],
    ["\n \n", /is empty/],
    ["PK\x03\x04 and so on", /zip archive/],
    [Buffer.from(Float64Array.of(1, 2, 3, 4).buffer), /binary data/],
    [gzipSync(csv).subarray(0, -10), /gzip data is damaged or cut short/],
    [gzipSync(gzipSync(csv)), /gzipped twice/],
  ])("names what is wrong with file %#", (content, message) =>
    expectRefusal(read("a.csv", content), message),
  );

  it("names a missing file and a directory", async () => {
    await expectRefusal(load(`${folder}/none.csv`), /none.csv: cannot be read: no such file/);
    await expectRefusal(load(folder), /is a directory/);
  });
});

it("finds the same lines, with the same numbers, however the bytes are cut into chunks", async () => {
  const piece = fc.string({ unit: fc.constantFrom("a", "b", " ", "\r", "\n"), maxLength: 6 });
  const property = fc.asyncProperty(fc.array(piece), async (pieces) => {
    const found = [];
    const text = { path: "a", all: Readable.from(pieces.map((piece) => Buffer.from(piece))) };
    await readLines(text, { read: (line) => found.push([line.number, lineText(line)]) });
    const expected = pieces
      .join("")
      .split(/\r\n|\r|\n/)
      .map((line, index) => [index + 1, line.trim()]);
    expect(found).toEqual(expected.filter(([, line]) => line !== ""));
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

describe("limits", () => {
  it.each(["a.csv", "a.pqr", "a.xyz"])("refuses an endless line in %s", async (name) => {
    await expectRefusal(
      read(name, `1\n${"1 ".repeat(2 ** 20)}`),
      /line 2: is longer than the limit/,
      "TOO_LARGE",
    );
  });

  it("refuses a gzip bomb of 4 GB", async () => {
    const member = gzipSync(`${" ".repeat(1023)}\n`.repeat(4096));
    const bomb = Buffer.concat(Array(1000).fill(member));
    await expectRefusal(read("a.csv.gz", bomb), /expands to more than 200 times/, "TOO_LARGE");
  });

  it("keeps a file's control codes and length out of its error", async () => {
    const error = await read("a.csv", `x,y,z,q\n1,2,3,\x1b[31m${"a".repeat(9000)}`).catch((error) => error);
    expect(error.message).toMatch(/the charge \(column 4\) is "\ufffd\[31ma{52}\.\.\."/);
  });
});
