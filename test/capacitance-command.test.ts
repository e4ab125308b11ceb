import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { box } from "../packages/boundary/test/meshes.js";
import { commandHere } from "./in-process.js";
import { isFull, readCsv, root, succeed, temporaryFolder } from "./support.js";

const folder = temporaryFolder();
const { run, json } = commandHere(folder);

/** Boxes as an OBJ file, each with its first triangle turned over. */
function saveBoxes(name, ...boxes) {
  const rows = (keyword, values) =>
    values.flatMap((_, k) => (k % 3 === 0 ? [`${keyword} ${values.slice(k, k + 3).join(" ")}\n`] : []));
  const lines = boxes.flatMap(({ vertices, triangles: [a, b, ...rest] }) => [
    ...rows("v", vertices),
    ...rows(
      "f",
      [b, a, ...rest].map((vertex) => vertex - 8),
    ),
  ]);
  writeFileSync(join(folder, name), lines.join(""));
}
saveBoxes("cube.obj", box());
saveBoxes("two.obj", box(), box([2, 0, 0], [4, 1, 1]));
saveBoxes("overlap.obj", box(), box([0.5, 0.4, 0.3], [2, 2, 2]));

test("the table of densities adds up to the matrix, and the repairs are told", async () => {
  const { stdout, stderr } = await succeed(
    run("capacitance two.obj --refine 1 --eps 1e-4 -o two.csv --json"),
  );
  const { capacitance, change, asymmetry, triangles, repairs } = JSON.parse(stdout);
  expect(stderr).toContain("two.obj: flipped the orientation of 2 triangles");
  expect([triangles, repairs.flippedTriangles]).toEqual([96, 2]);
  expect(change).toBeGreaterThan(0);
  expect(asymmetry).toBeLessThan(1e-4);
  const { header, rows } = readCsv(join(folder, "two.csv"));
  expect(header).toBe("x,y,z,area,conductor,density1,density2");
  const charge = rows.reduce(
    (sum, [, , , area, conductor, , density]) => sum + (conductor === 1 ? area * density : 0),
    0,
  );
  expect(charge).toBeCloseTo(capacitance[0][1], 12);
});

test("it writes VTK, a picture and a summary", async () => {
  const { stdout } = await succeed(run("capacitance cube.obj -o cube.vtk --plot cube.svg"));
  expect(stdout).toMatch(/12 triangles, 1 closed body\nCapacitance +0.6488\d+, which is 72.19\d+ pF/);
  expect(readFileSync(join(folder, "cube.vtk"), "utf8")).toMatch(/CELL_DATA 12\n[^]*SCALARS density double/);
  expect(readFileSync(join(folder, "cube.svg"), "utf8")).toContain("Charge density at potential 1");
});

test("threads give the bits of one thread", async () => {
  const line = "capacitance cube.obj --refine 3 --eps 1e-3 --partitions 2 --threads";
  const [one, two] = [await json(`${line} 1`), await json(`${line} 2`)];
  expect([two.threads, two.capacitance]).toEqual([2, one.capacitance]);
});

test.each([
  ["overlap.obj", /overlap.obj: two bodies touch or overlap: the triangle \(/],
  ["cube.obj --refine 12", /expected at most 16777216/],
  ["missing.stl --eps 1e-13", /expected at least 1e-10/],
  ["missing.stl -o a.stl", /ends in .vtk, .csv/],
  ["missing.stl", /no such file/],
])("capacitance %s is refused", async (line, message) => {
  expect(await run(`capacitance ${line}`)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});

const data = join(root, "..", "shared", "data", "mesh");
describe.skipIf(!existsSync(data))("public meshes", () => {
  const solve = (name) => commandHere(data).json(`capacitance ${name} --eps 1e-4 --threads 1`);
  const total = (conductors, key) => conductors.reduce((sum, conductor) => sum + conductor[key], 0);

  // Areas and volumes are those that the data's README lists.
  test.each([
    ["cube_grid.msh", 6, 1],
    ["negative_indices.obj", 24, 8],
    ["sphere.msh", 12.2213028, 3.97687319],
    ["two_objects_mixed_case_names.stl", 12, 2],
    ["unit_sphere.STL", 12.5064926, 4.15274075],
    ...(isFull ? [["fandisk.obj", 6.29770419, 0.67935331]] : []),
  ])("%s is solved", async (name, area, volume) => {
    const { conductors, capacitance, iterations } = await solve(name);
    expect(total(conductors, "area")).toBeCloseTo(area, 6);
    expect(total(conductors, "volume")).toBeCloseTo(volume, 6);
    expect(iterations).toBeLessThan(12);
    // Of all bodies of one volume, the ball has the least capacitance.
    expect(capacitance[0][0]).toBeGreaterThan(Math.cbrt((3 * conductors[0].volume) / (4 * Math.PI)));
  });

  test("multibody.stl is solved once its triangles are turned", async () => {
    const { conductors, repairs, asymmetry } = await solve("multibody.stl");
    expect(conductors.map(({ closed }) => closed)).toEqual([true, true]);
    expect(repairs.flippedTriangles).toBe(26);
    expect(asymmetry).toBeLessThan(1e-4);
  });
});
