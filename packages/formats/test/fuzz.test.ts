import { gzipSync } from "node:zlib";
import { FarfieldError } from "@farfield/core";
import { seededRandom } from "@farfield/core/internal";
import { expect, it } from "vitest";
import { readCurves } from "../src/curves/index.js";
import { readText } from "../src/index.js";
import { readVectors } from "../src/matrices/index.js";
import { readMesh } from "../src/meshes/index.js";
import { readBands, readSignal } from "../src/signals/index.js";
import { encodeZip } from "../src/zip/write-zip.js";
import { dataFile, dumpFile } from "./lammps-files.js";
import { binaryStl, gmsh, obj, textStl } from "./mesh-files.js";
import { mutate } from "./mutate.js";
import { fixture, full, lines, load, loadEntries, npy, read, save } from "./support.js";

const csv = `Title\nname,x,y,z,q\n${lines((row) => `"a",${row}`)}`;
const frame = `3\nProperties=species:S:1:pos:R:3:q:R:1\n${lines((row) => `C ${row.join(" ")}`)}`;
const atoms = lines(
  (row) => `ATOM      1  N   GLY     1    ${row.map((x) => x.toFixed(3).padStart(8)).join("")} 1.5`,
);
const generalData = {
  box: "8 0 0 avec\n0 4 1 bvec\n1 0 9 cvec\n1 2 3 abc origin",
  before: "Atom Type Labels\n\n1 O\n2 H",
};
const options = [
  {},
  {},
  { need: "positions" },
  { frame: 2 },
  { dim: 2 },
  { unwrap: true },
  { columns: "q=1" },
  { charges: { C: 1 } },
  { chargeShape: { components: 1, complex: true, complexDipoles: true } },
];

it.each([
  ["a.csv", csv],
  ["commas.csv", csv.replaceAll(",", ";").replaceAll(".", ",")],
  ["a.txt", lines((row) => row.join(" "))],
  ["long.csv", lines().repeat(100)],
  ["utf16.csv", Buffer.from(`\ufeff${csv}`, "utf16le")],
  ["a.csv.gz", gzipSync(csv)],
  ["a.pqr", atoms],
  ["models.pqr", `MODEL 1\n${atoms.repeat(3)}ENDMDL\nMODEL 2\n${atoms}END\n`],
  ["dipoles.csv", `x,y,z,q,im,mux,muy,muz,mux_im\n${lines((row) => `${row},1,2,3,4,5`)}`],
  ["lumol.xyz", frame.replace(/Prop.*/, "cell: 4 5 6 80 90 100")],
  ["feasst.xyz", frame.replace(/Prop.*/, "-1 4 5 6 0 1 0").replaceAll("C ", "0 ")],
  ["labels.data", dataFile("id element q x y z", "Atoms # charge", generalData)],
  ["general.dump", dumpFile("id type xu yu zu q", "abc origin pp pp ff\n8 0 0 1\n0 4 1 2\n1 0 9 3")],
  ["a.npy.gz", gzipSync(fixture("plain.npy"))],
  ["a.xyz", frame + frame],
  ["cell.xyz", frame.replace("Prop", 'Lattice="4 0 0 1 5 0 2 3 6" pbc="T T F" Prop')],
  ["a.data", dataFile("id mol type q x y z ix iy iz")],
  ["a.dump", dumpFile("id element xs ys zs ix iy iz q").repeat(2)],
  ["a.npy", fixture("big-endian-fortran.npy")],
  ["records.npy", fixture("records-v3.npy")],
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
      expect(
        [...found.points, ...(found.charges ?? []), ...(found.cell?.edges.flat() ?? [])].every(
          Number.isFinite,
        ),
        context,
      ).toBe(true);
    }
  }
});

/** Damages a file in many ways. Each result must pass `check`, or give an error that names the file. */
async function fuzz(name, damage, open, check) {
  const random = seededRandom(name.length);
  check(
    await open(
      save(
        name,
        damage((bytes) => bytes, random),
      ),
    ),
  );
  for (let run = 0; run < (full ? 400 : 40); run++) {
    const bytes = damage((whole) => mutate(run % 2 ? mutate(whole, random) : whole, random), random);
    const found = await open(save(name, bytes)).catch((error) => error);
    const context = JSON.stringify(bytes.toString("latin1"));
    if (found instanceof Error) {
      expect(found, context).toBeInstanceOf(FarfieldError);
      expect(found.message, context).toContain(name);
    } else check(found, context);
  }
}

function checkEntries({ rows, columns, complex, rowIndices, columnIndices, values }, context) {
  expect([columnIndices.length, values.length / (complex ? 2 : 1)], context).toEqual([
    rowIndices.length,
    rowIndices.length,
  ]);
  const inRange = rowIndices.every(
    (i, k) => i >= 0 && i < rows && columnIndices[k] >= 0 && columnIndices[k] < columns,
  );
  expect(inRange && values.every(Number.isFinite), context).toBe(true);
}

const market =
  "%%MatrixMarket matrix coordinate complex hermitian\n% note\n3 3 3\n1 1 2.5 0\n3 1 -1e3 4\n3 2 7 .5\n";

it.each([
  ["a.mtx", market],
  ["a.mtx.gz", gzipSync(market)],
  ["array.mtx", "%%MatrixMarket matrix array real skew-symmetric\n3 3\n1.5\n-2\n3e2\n"],
  ["csr.npz", fixture("csr.npz")],
  ["stored.npz", fixture("csc-complex-stored.npz")],
  ["dense.npy", fixture("complex-fortran.npy")],
])("a damaged %s gives entries in range or an error that names the file", (name, content) =>
  fuzz(name, (change) => change(Buffer.from(content)), loadEntries, checkEntries),
);

// A checksum stops most damage to an archive, so here it is done to an array before the archive is made.
function damageOneOf(arrays) {
  return (change, random) => {
    const chosen = Math.floor(random() * arrays.length);
    const members = arrays.map(([name, bytes], k) => ({
      name: `${name}.npy`,
      content: () => (k === chosen ? change(bytes) : bytes),
    }));
    return Buffer.concat([...encodeZip(members)]);
  };
}

it.each([
  ["bsr", "(2, 1, 2)", { indptr: [0, 1, 2], indices: [0, 0] }],
  ["csc", "(4,)", { indptr: [0, 2, 4], indices: [0, 1, 0, 1] }],
  ["coo", "(4,)", { row: [0, 0, 1, 1], col: [0, 1, 0, 1] }],
  ["dia", "(2, 2)", { offsets: [0, -1] }],
])("a damaged array of a %s matrix gives entries in range or an error", (format, shape, integers) => {
  const arrays = Object.entries({ ...integers, shape: [2, 2] })
    .map(([name, values]) => [name, npy("'|i1'", `(${values.length},)`, Int8Array.from(values))])
    .concat([
      ["format", npy("'|S3'", "()", Buffer.from(format))],
      ["data", npy("'<f8'", shape, Float64Array.of(1, 2, 3, 4))],
    ]);
  return fuzz(`${format}.npz`, damageOneOf(arrays), loadEntries, checkEntries);
});

it.each([
  ["b.csv", "real,imag\n1.5,2\n-3,4e2\n5,6\n"],
  ["b.txt", " (1.5+2j)\n (-3+4e2j)\n (5-6j)\n"],
  ["labelled.csv", ",b\n0,1.5\n1,-3\n2,5\n"],
  ["b.mtx", market],
])("a damaged %s gives finite vectors or an error that names the file", (name, content) => {
  function check({ complex, columns }, context) {
    const isRight = (column) => column.length === (complex ? 6 : 3) && column.every(Number.isFinite);
    expect(columns.length > 0 && columns.every(isRight), context).toBe(true);
  }
  return fuzz(
    name,
    (change) => change(Buffer.from(content)),
    (path) => readVectors(path, { length: 3 }),
    check,
  );
});

it.each([
  ["signal.csv", "time,left\ns,mV\n0,1.5\n1,-3\n\n2,4e2\n"],
  ["signal.npy", fixture("big-endian-fortran.npy")],
  ["half.npy", fixture("half.npy")],
  ["long-double.npy", fixture("long-double.npy")],
  ["zip64.npz", Buffer.concat([...encodeZip([{ name: "a.npy", content: () => fixture("plain.npy") }])])],
])("a damaged %s gives finite samples or an error that names the file", (name, content) =>
  fuzz(
    name,
    (change) => change(Buffer.from(content)),
    readSignal,
    ({ shape, values }, context) => {
      expect(values.filter(Number.isFinite).length, context).toBe(shape.reduce((a, b) => a * b));
    },
  ),
);

it.each([
  ["selig.dat", "NACA 0012\n1 0\n.5 .06\n0 0\n.5 -.06\n1 0\n"],
  ["lednicer.dat", "Clark Y\n3. 3.\n\n0 0\n.5 .06\n1 0\n\n0 0\n.5 -.06\n1 0\n"],
  ["mses.dat", "Flap\n1 0\n.5 .06\n0 0\n1 0\n999 999\n2 0\n1.5 .1\n1.2 0\n"],
  ["curve.npy", npy("'<f8'", "(3, 2)", Float64Array.of(0, 0, 1, 0, 0, 1))],
  ["curves.csv", "curve,x,y\n1,0,0\n1,1.5,0\n1,0,1\n2,5,5\n2,6,5\n2,5,6e0\n"],
])("a damaged %s gives curves of finite points or an error that names the file", (name, content) =>
  fuzz(
    name,
    (change) => change(Buffer.from(content)),
    readCurves,
    ({ curves }, context) => {
      const isRight = (curve) => curve.length >= 6 && curve.length % 2 === 0 && curve.every(Number.isFinite);
      expect(curves.length > 0 && curves.every(isRight), context).toBe(true);
    },
  ),
);

it("a damaged array of a wavelet transform gives finite bands or an error", () => {
  const arrays = Object.entries({
    a1: npy("'<f8'", "(2,)", Float64Array.of(1, 2)),
    shape: npy("'|i1'", "(1,)", Int8Array.of(4)),
    wavelet: npy("'|S3'", "()", Buffer.from("db1")),
    columns: npy("'<U1'", "(1,)", Uint32Array.of(120)),
  });
  return fuzz("bands.npz", damageOneOf(arrays), readBands, ({ bands }, context) => {
    expect(bands.a1.every(Number.isFinite), context).toBe(true);
  });
});

const gmsh40 = `$MeshFormat\n4 0 8\n$EndMeshFormat\n$Nodes\n1 3\n1 2 1 3\n1 0 0 0 0 0\n2 1 0 0 1 0\n3 0 1 0 0 1\n$EndNodes
$Elements\n1 1\n1 2 2 1\n1 1 2 3\n$EndElements\n`;

it("a damaged document gives text or an error that names the file", () =>
  fuzz(
    "list.json.gz",
    (change) => change(gzipSync(change(Buffer.from('\ufeff[{"input": "å.csv"}]', "utf16le")))),
    (path) => readText(path, 100),
    (text, context) => expect(text, context).toBeTypeOf("string"),
  ));

it("a damaged list of columns gives particles or an error", async () => {
  const random = seededRandom(1);
  const path = save("columns.csv", csv);
  for (let run = 0; run < (full ? 500 : 100); run++) {
    const whole = ["x=2,y=y,z=none,q=5", "2,3,4,-,2,3,4", "x,y,z,q"][run % 3];
    const columns = mutate(Buffer.from(whole), random).toString();
    const found = await load(path, { columns }).catch((error) => error);
    if (found instanceof Error) expect(found, columns).toBeInstanceOf(FarfieldError);
    else expect(found.points.filter(Number.isFinite), columns).toHaveLength(9);
  }
});

it.each([
  ["text.stl", textStl()],
  ["binary.stl", binaryStl()],
  ["binary.stl.gz", gzipSync(binaryStl())],
  ["a.obj", `${obj()}f -1/1 2//2 \\\n 3 1\n`],
  ["concave.obj", "f 1 2 3 4 5\nv 0 0 0\nv 4 0 0\nv 4 4 0\nv 2 1 0\nv 0 4 0\n"],
  ["volume.msh", gmsh({ version: 2.2, blocks: [[4, [[0, 1, 2, 3]]]] })],
  ["four-zero.msh", gmsh40],
  ["text-2.msh", gmsh({ version: 2.2 })],
  ["binary-2.msh", gmsh({ version: 2.2, binary: true })],
  ["text-four.msh", gmsh({ version: 4.1 })],
  ["binary-four.msh", gmsh({ version: 4.1, binary: true })],
])("a damaged %s gives a mesh in range or an error that names the file", (name, content) =>
  fuzz(
    name,
    (change) => change(Buffer.from(content)),
    readMesh,
    ({ vertices, triangles }, context) => {
      const inRange = triangles.every((vertex) => vertex >= 0 && 3 * vertex < vertices.length);
      expect(inRange && triangles.length % 3 === 0 && vertices.every(Number.isFinite), context).toBe(true);
    },
  ),
);

// These are the lines on which a careless pattern would backtrack without end.
it.each([" ", "(", '"', "1", "1,", " #", "a "])(
  "a line of %j many times over does not hang",
  async (unit) => {
    const long = unit.repeat(full ? 100_000 : 30_000);
    for (const [name, text] of [
      ["a.csv", `x${long}y\n# x${long}y\n1${long}y\n`],
      ["a.txt", `# x y${long}z\nx${long}y\n1 2 3 4\n1 2 3 1${long}y\nEND`],
      ["a.xyz", `2\nProperties${long}y\nC 1 2 3 4\nC${long}y\n`],
      ["cell.xyz", `2\nLattice=[${long}y\nC 1 2 3 4\n`],
      ["a.data", `\n2 atoms\n1 atom types\n1${long}y\nAtoms ${long}y\n1${long}y\n`],
      ["a.dump", `ITEM: NUMBER OF ATOMS\n2\nITEM: ATOMS ${long}y\n1${long}y\n`],
      ["a.pqr", `${atoms}ATOM ${long}y\n`],
    ]) {
      await expect(read(name, text)).rejects.toBeInstanceOf(FarfieldError);
    }
  },
);
