// Every reader meets a header that claims too much, and a compressed file that expands too far.
import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { openParticles, readText } from "../src/index.js";
import { readVectors } from "../src/matrices/index.js";
import { readBands, readSignal } from "../src/signals/index.js";
import { encodeZip } from "../src/zip/write-zip.js";
import { dataFile, dumpFile } from "./lammps-files.js";
import { expectRefusal, loadEntries, npy, save } from "./support.js";

const readers = {
  particles: (path) => openParticles(path, {}),
  matrix: loadEntries,
  vectors: (path) => readVectors(path, { length: 3 }),
  signal: (path) => readSignal(path),
  bands: readBands,
  document: (path) => readText(path, 1e9),
};

const market = "%%MatrixMarket matrix coordinate real general\n";
const zipOf = (bytes) => Buffer.concat([...encodeZip([{ name: "a1.npy", content: () => bytes }])]);
const hugeArray = npy("'<f8'", "(3, 1000000000000)", Float64Array.of(1));
const billions = "4000000000";

it.each([
  ["particles", "a.data", dataFile("id mol type q x y z").replace(/\d+ atoms/, `${billions} atoms`)],
  ["particles", "a.dump", dumpFile("id x y z q").replace(/OF ATOMS\n\d+/, `OF ATOMS\n${billions}`)],
  ["matrix", "a.npy", npy("'<f8'", "(1000000, 1000000)", Float64Array.of(1))],
  ["matrix", "a.mtx.gz", gzipSync(`${market}9 9 ${billions}\n1 1 1\n`)],
  ["matrix", "a.mtx", "%%MatrixMarket matrix array real general\n1000000 1000000\n1\n"],
  ["vectors", "b.npy", hugeArray],
  ["vectors", "b.mtx", `${market}3 2000000000 1\n1 1 1\n`],
  ["signal", "s.npy.gz", gzipSync(hugeArray)],
  ["signal", "s.npz", zipOf(hugeArray)],
  ["bands", "bands.npz", zipOf(hugeArray)],
])("the reader of %s refuses the huge claim of %s", async (reader, name, content) => {
  const error = await readers[reader](save(name, content)).catch((error) => error);
  expect(error.code).toMatch(/TOO_LARGE|INVALID_FILE/);
  expect(error.message).toContain(name);
  expect(error.message).toMatch(/\d{7}/);
});

const megabyteOf = (line) => gzipSync(line.repeat(2 ** 20 / line.length));

it.each([
  ["matrix", "a.mtx.gz", market, `%${" ".repeat(1022)}\n`],
  ["vectors", "b.csv.gz", "1\n", `#${" ".repeat(1022)}\n`],
  ["signal", "s.csv.gz", "1\n", `#${" ".repeat(1022)}\n`],
  ["document", "t.json.gz", "[", " "],
  ["bands", "bands.npz.gz", "PK\x03\x04", "\0"],
])("the reader of %s refuses %s, which expands to 4 GB", (reader, name, head, line) => {
  const bomb = Buffer.concat([gzipSync(head), ...Array(4096).fill(megabyteOf(line))]);
  return expectRefusal(readers[reader](save(name, bomb)), /expands to more than 200 times/, "TOO_LARGE");
});

it("a member of an archive may not expand past the size that it states", () => {
  const archive = zipOf(npy("'<f8'", "(100000,)", new Float64Array(100_000)));
  // In the directory, the size comes first in the zip64 field that follows the name.
  archive.writeUInt32LE(1000, archive.lastIndexOf("a1.npy") + "a1.npy".length + 4);
  return expectRefusal(readSignal(save("s.npz", archive)), /"a1.npy" cannot be expanded/);
});
