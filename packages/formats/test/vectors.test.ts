import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { readVectors, vectorEncoder } from "../src/matrices/index.js";
import { expectRefusal, fixture, npy, save } from "./support.js";

async function read(content, options = {}) {
  const { complex, columns, notes } = await readVectors(save("b.dat", content), { length: 3, ...options });
  return { complex, columns: columns.map((column) => [...column]), notes };
}

const b = [1.5, 0, -2];
it.each([
  ["a column", "1.5\n0\n-2\n"],
  ["a named column", "load\n1.5\n0\n-2"],
  ["a row", "1.5,0,-2\n"],
  ["decimal commas", "b;\n1,5;\n0;\n-2;\n"],
  ["pandas's index", ",b\n0,1.5\n1,0\n2,-2\n"],
  ["R's row names", '"","x"\n"1",1.5\n"2",0\n"3",-2\n'],
  ["labels", "left 1.5\nmiddle 0\nright -2\n"],
  ["Matrix Market", "%%MatrixMarket matrix coordinate real general\n3 1 3\n1 1 1\n3 1 -2\n1 1 .5\n"],
  ["NumPy", npy("'<f4'", "(3,)", Float32Array.from(b))],
  ["a NumPy row", gzipSync(npy("'<f8'", "(1, 3)", Float64Array.from(b)))],
])("reads a real vector from %s", async (_, content) => {
  expect(await read(content)).toMatchObject({ complex: false, columns: [b] });
});

it.each([
  ["named parts", "Re,Im\n1.5,2\n0,0\n0,-1e-3\n"],
  ["numpy.savetxt", " (1.5e+00+2.0e+00j)\n (0.0e+00+0.0e+00j)\n (0.0e+00-1.0e-03j)\n"],
  ["MATLAB", "1.5+2i\n0\n-0.001i\n"],
  ["Matrix Market", "%%MatrixMarket matrix array complex general\n3 1\n1.5 2\n0 0\n0 -1e-3\n"],
  ["NumPy", npy("'<c16'", "(3,)", Float64Array.of(1.5, 2, 0, 0, 0, -1e-3))],
])("reads a complex vector from %s", async (_, content) => {
  expect(await read(content)).toMatchObject({ complex: true, columns: [[1.5, 2, 0, 0, 0, -1e-3]] });
});

it("reads a sparse vector, and several vectors stored as a triangle", async () => {
  expect((await read(fixture("coo-vector.npz"))).columns).toEqual([[1, 0, 2]]);
  const hermitian = "%%MatrixMarket matrix array complex hermitian\n2 2\n1 0\n2 3\n4 0\n";
  expect((await read(hermitian, { length: 2 })).columns).toEqual([
    [1, 0, 2, 3],
    [2, -3, 4, 0],
  ]);
});

it("says that numbered columns are not put in order", async () => {
  expect((await read("b2,b1\n1,2\n3,4\n5,6\n")).notes).toEqual([
    expect.stringMatching(/"b2", "b1" are taken in this order/),
  ]);
});

it("two bare columns are two vectors, unless they could well be something else", async () => {
  expect(await read("1 2\n3 4\n5 6\n")).toEqual({
    complex: false,
    columns: [
      [1, 3, 5],
      [2, 4, 6],
    ],
    notes: [],
  });
  expect((await read("1,5\n3,25\n5,0\n")).notes).toEqual([
    expect.stringMatching(/if its commas are decimal marks/),
  ]);
  await expectRefusal(read("1 2\n3 4\n5 6\n", { complexLikely: true }), /head them "real,imag"/);
});

it.each([
  ["1\n2\n", /has 2 rows and 1 column; expected 3 rows/],
  ["3\n1\n2\n3\n", /a header or a count/],
  ['b\n"1,234.5"\n2\n3\n', /has 2 rows .* skipped line 2/],
  ["real,imag\n1,\n2,\n3,\n", /line 2: .*column 2\) is empty/],
  ["load,b2\n1,\n2,\n3,\n", /line 2: .*column 2\) is empty/],
  ["1 2 3\n4 5 6\n", /save the transpose/],
  ["1\nnan\n3\n", /line 2: .* expected a finite number/],
  ["imag,real\n1,2\n3,4\n5,6\n", /each imaginary part right after its real part/],
  ["%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 5\n1 2 5\n", /\(1, 2\) are both given/],
  ["%%MatrixMarket vector coordinate pattern general\n3 1\n1\n", /a pattern with no values/],
  [
    npy("'<f8'", "(3, 2)", Float64Array.of(1, 2, 3, Infinity, 5, 6), "True"),
    /element \[0, 1\] holds Infinity/,
  ],
  [npy("'<f8'", "(3, 1, 1)", new Float64Array(3)), /expected a vector or a matrix/],
  [npy("'<f8'", "(3, 0)"), /has no columns/],
  [npy("'<U1'", "(3,)", new Int32Array(3)), /type "<U1"; expected numbers/],
])("refuses %j", (content, message) => expectRefusal(read(content), message));

it.each(["x.csv", "x.tsv", "x.txt", "x.npy", "x.mtx"])(
  "reads back what it writes to %s, bit for bit",
  async (name) => {
    for (const [complex, count, length] of [
      [false, 1, 3],
      [true, 1, 3],
      [false, 2, 3],
      [true, 2, 33_000],
    ]) {
      const columns = Array.from({ length: count }, (_, k) =>
        new Float64Array(complex ? 2 * length : length).map((_, i) => (k - i - 0.5) / 3),
      );
      const bytes = Buffer.concat(
        Array.from(vectorEncoder(name)({ complex, columns }), (piece) => Buffer.from(piece)),
      );
      const found = await readVectors(save(name, bytes), { length, complexLikely: true });
      expect([found.complex, found.notes, found.columns.length]).toEqual([complex, [], count]);
      expect(
        found.columns.every((column, k) => Buffer.from(column.buffer).equals(Buffer.from(columns[k].buffer))),
      ).toBe(true);
    }
  },
);
