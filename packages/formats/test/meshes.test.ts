import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { encodeVtk, readMesh } from "../src/meshes/index.js";
import { binaryStl, faces, gmsh, obj, textStl, vertices } from "./mesh-files.js";
import { expectRefusal, save } from "./support.js";

const read = (name, content) => readMesh(save(name, content));
const cornersOf = (mesh) => [...mesh.triangles].map((v) => [...mesh.vertices.subarray(3 * v, 3 * v + 3)]);
const tetrahedron = faces.flat().map((v) => vertices[v]);
const [objVertices, objFaces] = obj().split(/(?=f 1 2 3)/);

it.each([
  ["text.stl", textStl()],
  ["shouted.STL", `\ufeff${textStl().toUpperCase().replaceAll("\n", "\r\n").replaceAll("END", "END ")}`],
  ["solids.stl", textStl().replace("endfacet\n", "endfacet\nendsolid\nsolid b\n")],
  ["commas.stl", textStl().replaceAll(".", ",")],
  ["wide.stl", Buffer.from(`\ufeff${textStl()}`, "utf16le")],
  ["binary.stl", binaryStl()],
  ["padded.stl", Buffer.concat([binaryStl(), Buffer.of(0, 0)])],
  ["binary.stl.gz", gzipSync(binaryStl())],
  ["misnamed.obj", binaryStl()],
  ["a.obj", `# C:\\models\\\nmtllib a.mtl\nvn 0 0 1\ng solid\n${obj((v) => `${v + 1}//1`)}l 1 2\n`],
  ["negative.obj", obj((v) => `${v - 4}/1/1`)],
  ["continued.obj", obj((v) => `\\\n${v + 1}`)],
  ["faces-first.obj", objFaces + objVertices],
  ["nameless", obj()],
  ["text-2.msh", gmsh({ version: 2.2 })],
  ["text-4.msh.gz", gzipSync(gmsh({ version: 4.1 }))],
  ["binary-2.msh", gmsh({ version: 2.2, binary: true })],
  ["binary-4.msh", gmsh({ version: 4.1, binary: true })],
  ["big-endian.msh", gmsh({ version: 4.1, binary: true, little: false })],
  [
    "with-volume.msh",
    gmsh({
      version: 4.1,
      blocks: [
        [4, [[0, 1, 2, 3]]],
        [2, faces],
      ],
    }),
  ],
])("%s is the tetrahedron", async (name, content) => {
  const mesh = await read(name, content);
  expect(cornersOf(mesh)).toEqual(tetrahedron);
  expect(mesh.notes).toEqual([]);
});

it.each([
  ["endless.stl", textStl().replace("endsolid a", ""), /may be cut short/],
  ["volume.msh", gmsh({ version: 4.1, blocks: [[4, [[0, 1, 2, 3]]]] }), /boundary of its volume/],
  ["curved.msh", gmsh({ version: 2.2, blocks: [[9, faces.map((f) => [...f, ...f])]] }), /taken as flat/],
])("%s is read with a note", async (name, content, note) => {
  const mesh = await read(name, content);
  expect(cornersOf(mesh).sort()).toEqual(tetrahedron.toSorted());
  expect(mesh.notes).toEqual([expect.stringMatching(note)]);
});

it("a concave face is covered once, whichever corner comes first", async () => {
  const outline = [
    [0, 0],
    [1, 0],
    [3, 0],
    [3, 3],
    [2, 3],
    [2, 1],
    [1, 1],
    [1, 3],
    [0, 3],
  ];
  for (const first of outline.keys()) {
    const face = outline.map((_, k) => ((first + k) % outline.length) + 1).join(" ");
    const corners = cornersOf(
      await read("u.obj", `${outline.map(([u, v]) => `v ${u} 5 ${v}\n`).join("")}f ${face}`),
    );
    const areas = [...Array(corners.length / 3).keys()].map((t) => {
      const [a, b, c] = corners.slice(3 * t);
      return ((b[0] - a[0]) * (c[2] - a[2]) - (b[2] - a[2]) * (c[0] - a[0])) / 2;
    });
    expect(Math.min(...areas)).toBeGreaterThan(0);
    expect(areas.reduce((sum, area) => sum + area)).toBe(7);
  }
});

const text2 = gmsh({ version: 2.2 }).toString();
it.each([
  ["empty.stl", "", /is empty/],
  ["none.stl", "solid a\nendsolid\n", /has no triangles/],
  ["cut.stl", textStl().slice(0, textStl().indexOf("endloop")), /cut short after "vertex"/],
  ["nan.stl", textStl().replace("1.5", "nan"), /line 5: x .* expected a finite number/],
  ["two.stl", textStl().replace("vertex 0 0 0\n", "\n"), /line 7: a face has 2 corners/],
  ["huge.stl", binaryStl(4e9), /claims 4,000,000,000 triangles, which is more than the file can hold/],
  ["huge.stl.gz", gzipSync(binaryStl(4e9)), /more than the file can hold/],
  ["understated.stl", binaryStl(0), /claims 0 triangles, but the file holds 4/],
  ["zero.obj", obj((v) => `${v}`), /line 5: a face has the corner "0"/],
  ["beyond.obj", `${obj()}f 1 2 9`, /line 9: a face has vertex 9; expected at most 4/],
  [
    "bow.obj",
    "v 0 0 0\nv 3 0 0\nv 0 1 0\nv 1 1 0\nf 1 2 3 4",
    /line 5: the outline of a face crosses itself/,
  ],
  ["nurbs.obj", `${obj()}surf 0 1 0 1 1 2 3 4`, /free-form/],
  ["points.obj", objVertices, /has no triangles/],
  ["huge.msh", text2.replace("$Nodes\n4", "$Nodes\n4000000000"), /line 10: claims 4000000000 nodes/],
  ["stray.msh", text2.replace("20 40 30", "20 41 30"), /node 41, which is not among the nodes/],
  ["three.msh", text2.replace("2.2", "3.0"), /version 3; expected 2.2 or 4.1/],
  ["cut.msh", gmsh({ version: 4.1, binary: true }).subarray(0, -30), /byte \d+: is cut short/],
  ["lines.msh", gmsh({ version: 4.1, blocks: [[1, [[0, 1]]]] }), /physical groups/],
  ["model.step", "ISO-10303-21;\n", /STEP model/],
  ["table.csv", "x,y,z\n1,2,3\n", /expected STL, OBJ or Gmsh/],
])("%s is refused", (name, content, message) => expectRefusal(read(name, content), message));

it("VTK has the cells, their types and the values", () => {
  const mesh = {
    vertices: Float64Array.of(0, 0, 1, 0, 0, 0.1),
    dim: 2,
    triangles: Int32Array.of(0, 1, 2),
    polylines: [Int32Array.of(0, 1, 2, 0)],
  };
  const textOf = (data) =>
    Array.from(encodeVtk({ ...mesh, ...data }), (piece) => Buffer.from(piece).toString()).join("");
  expect(() => textOf({ cellData: { a: [1, 2, 3] } })).toThrow(/length of a is 3; expected 2 or 6/);
  const text = textOf({ cellData: { "a b": [1, 2, 3, 4, 5, 6] }, pointData: { c: [7, 8, 1e-30] } });
  expect(text.split("\n").slice(2).join("|")).toBe(
    "ASCII|DATASET UNSTRUCTURED_GRID|POINTS 3 double|0 0 0|1 0 0|0 0.1 0|CELLS 2 9|3 0 1 2|4 0 1 2 0|CELL_TYPES 2|5|4|" +
      "CELL_DATA 2|VECTORS a_b double|1 2 3|4 5 6|POINT_DATA 3|SCALARS c double 1|LOOKUP_TABLE default|7|8|1e-30|",
  );
});
