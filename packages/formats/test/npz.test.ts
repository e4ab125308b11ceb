import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { checkMemory } from "../src/limits.js";
import { matrixEncoder } from "../src/matrices/index.js";
import { encodeNpz } from "../src/npy/archive.js";
import { encodeZip } from "../src/zip/write-zip.js";
import { expectRefusal, fixture, loadRows, save } from "./support.js";

// SciPy 1.17 wrote this matrix to the fixtures, and times 1 − 2i to the complex ones.
const matrix = [
  [1, 2, 0, 0, 0, 0],
  [0, 3, 0, 4, 0, 0],
  [5, 0, 0, 0, 0, 6],
  [0, 0, 7, 0, 8, 0],
];
const complexMatrix = matrix.map((row) => row.flatMap((value) => [value, 0 - 2 * value]));
const rowsOf = (content) => loadRows(save("a.npz", content));
const joined = (pieces) => Buffer.concat(Array.from(pieces, (piece) => Buffer.from(piece)));

it.each(["csr.npz", "coo.npz", "dia.npz", "bsr.npz"])("reads SciPy's %s, also gzipped", async (name) => {
  expect(await rowsOf(fixture(name))).toEqual(matrix);
  expect(await rowsOf(gzipSync(fixture(name)))).toEqual(matrix);
});

it.each(["csc-complex-stored.npz", "complex-fortran.npy"])("reads %s", async (name) => {
  expect(await rowsOf(fixture(name))).toEqual(complexMatrix);
});

it.each(["a.mtx", "a.npz"])("reads back what it writes to %s, bit for bit", async (name) => {
  const pattern = {
    rows: 2,
    columns: 2,
    columnStarts: Int32Array.of(0, 2, 4),
    rowIndices: Int32Array.of(0, 1, 0, 1),
  };
  const values = Float64Array.of(0.1, 0, 1 / 3, 5e-324, 1 / 3, -5e-324, -1e300, 0);
  for (const symmetry of ["general", "hermitian"]) {
    const bytes = joined(matrixEncoder(name)({ ...pattern, complex: true, values }, symmetry));
    expect(await rowsOf(bytes)).toEqual([
      [0.1, 0, 1 / 3, -5e-324],
      [1 / 3, 5e-324, -1e300, 0],
    ]);
  }
});

function csr(changes) {
  const numbers = { shape: [2, 2], indptr: [0, 1, 2], indices: [1, 0], data: [5, 6], ...changes };
  const { format = "csr", ...arrays } = numbers;
  return joined(
    encodeNpz([
      {
        name: "format",
        shape: [],
        type: "U3",
        data: Int32Array.from(format, (letter) => letter.charCodeAt(0)),
      },
      ...Object.entries(arrays)
        .filter(([, values]) => values)
        .map(([name, values]) => ({
          name,
          shape: [values.length],
          type: "f8",
          data: Float64Array.from(values),
        })),
    ]),
  );
}

it("leaves out spare entries past the last pointer", async () => {
  expect(await rowsOf(csr({ indices: [1, 0, 0], data: [5, 6, 7] }))).toEqual([
    [0, 5],
    [6, 0],
  ]);
});

it.each([
  [{ format: "lil" }, /array "format": is "lil"; expected one of csr, csc, coo, bsr, dia/],
  [{ indptr: [1, 2, 3] }, /"indptr": starts at 1; .* start at 0, not at 1/],
  [{ indptr: [0, 2, 1] }, /"indptr": element 2 is 1/],
  [{ indptr: [0, 1, 9e9] }, /"indptr": element 2 is 9000000000/],
  [{ shape: [2e9, 2e9] }, /"indptr": has 3 numbers; expected 2000000001/],
  [{ indices: [2, 1] }, /"indices": element 0 is 2; .* start at 0/],
  [{ indices: undefined }, /has no array "indices", only "format"/],
  [{ data: [5, NaN] }, /"data": element \[1\] holds NaN/],
])("refuses arrays with %j", (changes, message) => expectRefusal(rowsOf(csr(changes)), message));

it("refuses a damaged archive, and one that holds something else", async () => {
  const stored = fixture("csc-complex-stored.npz");
  const changed = (at, byte) => Buffer.from(stored).fill(byte, at, at + 1);
  const entry = stored.indexOf("PK\x01\x02");
  await expectRefusal(rowsOf(changed(200, 1)), /"indices.npy" fails its checksum/);
  await expectRefusal(
    rowsOf(changed(entry + 27, 100)),
    /claims \d{10} bytes, more than its \d+ stored bytes/,
  );
  await expectRefusal(rowsOf(changed(entry + 10, 12)), /compression method 12/);
  await expectRefusal(rowsOf(changed(entry + 8, 1)), /is encrypted/);
  await expectRefusal(rowsOf(stored.subarray(0, -30)), /damaged or cut short/);
  await expectRefusal(
    rowsOf(joined(encodeZip([{ name: "sheet.xml", content: () => Buffer.of(1) }]))),
    /no NumPy arrays/,
  );
  const arrays = ["a", "b"].map((name) => ({ name, shape: [], type: "f8", data: Float64Array.of(1) }));
  await expectRefusal(rowsOf(joined(encodeNpz(arrays))), /holds the arrays "a", "b"; expected one/);
});

it("a claim on more memory than there is says how much", () => {
  expect(() => checkMemory("a.npz", "a lot", 1e15)).toThrow(
    /a.npz: claims a lot, which would take 1000000 GB/,
  );
});
