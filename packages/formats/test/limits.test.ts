// Every reader meets a header that claims too much, and a compressed file that expands too far.
import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { readCurves } from "../src/curves/index.js";
import { openParticles, readText } from "../src/index.js";
import { openInput, readVectors } from "../src/matrices/index.js";
import { readMesh } from "../src/meshes/index.js";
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
  curves: readCurves,
  mesh: readMesh,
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
  ["curves", "c.npy.gz", gzipSync(npy("'<f8'", "(200000000, 2)"))],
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
  ["particles", "a.csv.gz", "", "1,1,1,1\n"],
  ["curves", "c.csv.gz", "", "1 1\n"],
  ["mesh", "a.obj.gz", "v 0 0 0\n", "f 2 3 4\n"],
  ["mesh", "a.msh.gz", "$MeshFormat\n", " "],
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

it("little of a bomb reaches the parser, and all of a small file that compresses as well", async () => {
  async function bytesGiven(megabytes) {
    const input = await openInput(save("a.gz", Buffer.concat(Array(megabytes).fill(megabyteOf(" ")))));
    let given = 0;
    try {
      for await (const chunk of input.all) given += chunk.length;
    } catch (error) {
      expect(error.code).toBe("TOO_LARGE");
    }
    input.close();
    return given / 2 ** 20;
  }
  expect(await bytesGiven(7)).toBe(7);
  expect(await bytesGiven(1000)).toBeLessThan(4);
});

it("a large member of an archive is judged by its header, before it is expanded", async () => {
  const zeros = new Float64Array(1_200_000);
  const whole = zipOf(npy("'<f8'", "(1200000,)", zeros));
  expect((await readSignal(save("s.npz", whole))).shape).toEqual([1_200_000]);

  // Only expanding the member would show this damage.
  const damaged = Buffer.from(whole).fill(0xff, whole.length - 400, whole.length - 390);
  await expectRefusal(readSignal(save("s.npz", damaged)), /damaged/);
  await expectRefusal(readers.vectors(save("b.npz", damaged)), /has 1,200,000 rows/);
  const padded = zipOf(npy("'<f8'", "(3,)", zeros));
  await expectRefusal(readSignal(save("s.npz", padded)), /past the end of the array/, "TOO_LARGE");
});
