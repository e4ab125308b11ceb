import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { sphereMesh } from "farfield/boundary";
import { beforeAll, expect, test } from "vitest";
import { sphereField, spherePattern } from "../tools/src/bench/boundary/sphere-series.js";
import { Testbed } from "../tools/src/soak/testbed.js";
import { closing } from "./cluster/support.js";
import { commandHere } from "./in-process.js";
import { errorOf, isFull, readCsv, root, temporaryFolder } from "./support.js";

const folder = temporaryFolder();
const { run, json } = commandHere(folder);
const at = (name) => join(folder, name);
const targets = [
  [0, 0, 2],
  [1.1, 0.5, -0.2],
];

function objOf({ vertices, triangles }) {
  const rows = (key, values, shift) =>
    Array.from(
      { length: values.length / 3 },
      (_, row) =>
        `${key} ${values
          .subarray(3 * row, 3 * row + 3)
          .map((value) => value + shift)
          .join(" ")}\n`,
    );
  return [...rows("v", vertices, 0), ...rows("f", triangles, 1)].join("");
}

beforeAll(() => {
  writeFileSync(at("ball.obj"), objOf(sphereMesh({ divisions: 4 })));
  writeFileSync(at("fine.obj"), objOf(sphereMesh({ divisions: isFull ? 10 : 4 })));
  writeFileSync(at("plate.obj"), "v 0 0 0\nv 0 1 0\nv 0 1 1\nv 0 0 1\nf 1 2 3 4\n");
  writeFileSync(at("targets.txt"), targets.map((point) => point.join(" ")).join("\n"));
});

test("scatter writes the field of a soft sphere at the targets, and the values on it", async () => {
  const facts = await json(
    "scatter ball.obj --wavenumber 1 --direction 0,0,2 --targets targets.txt -o u.csv --surface u.vtk",
  );
  expect(facts).toMatchObject({
    boundary: "soft",
    unknowns: 320,
    direction: [0, 0, 1],
    targets: 2,
    polarization: null,
  });
  expect(facts.iterations).toBeGreaterThan(3);
  expect(facts.seconds.total).toBeGreaterThan(facts.seconds.compute);
  const { header, rows } = readCsv(at("u.csv"));
  expect(header).toBe("field_real,field_imag");
  expect(
    errorOf(
      rows.flat(),
      targets.flatMap((target) => sphereField("soft", 1, target)),
    ),
  ).toBeLessThan(0.03);
  expect(readFileSync(at("u.vtk"), "utf8")).toMatch(
    /CELL_DATA 320\nSCALARS normal_derivative_abs.*_real.*_imag/s,
  );
});

test("scatter gives a conductor's pattern and radar cross section in two planes, and draws them", async () => {
  const wave = "--wavenumber 1 --boundary conductor --direction 0,0,1 --polarization 1,0,0 --eps 1e-3";
  const facts = await json(
    `scatter ball.obj ${wave} --angles 24 --pattern f.csv --plot f.svg --surface j.vtk`,
  );
  // Mie's series gives 3.638 π and 2.036 π.
  expect(facts.backscatter / Math.PI / 3.638).toBeCloseTo(1, 1);
  expect(facts.crossSection / Math.PI / 2.036).toBeCloseTo(1, 1);
  const { header, rows } = readCsv(at("f.csv"));
  expect(header).toBe("cut,degrees,x,y,z,ex_real,ex_imag,ey_real,ey_imag,ez_real,ez_imag,cross_section");
  expect(rows).toHaveLength(48);
  expect(
    errorOf([...rows[6].slice(0, 5), ...rows[30].slice(0, 5)], [1, 90, 1, 0, 0, 2, 90, 0, 1, 0]),
  ).toBeLessThan(1e-15);
  expect(rows[12].at(-1)).toBeCloseTo(facts.backscatter, 10);
  const exact = rows.flatMap((row) => spherePattern("conductor", 1)(row.slice(2, 5)));
  expect(
    errorOf(
      rows.flatMap((row) => row.slice(5, 11)),
      exact,
    ),
  ).toBeLessThan(0.03);
  expect(readFileSync(at("f.svg"), "utf8")).toMatch(/E-plane.*H-plane/s);
  expect(readFileSync(at("j.vtk"), "utf8")).toContain("VECTORS current_real");
});

test("a mesh that is too coarse gets a warning, which names the refinement that ends it", async () => {
  const coarse = await run("scatter plate.obj --wavenumber 5");
  expect(coarse).toMatchObject({ status: 0, stderr: expect.stringMatching(/too coarse.*--refine 3/) });
  const fine = await run("scatter plate.obj --wavenumber 5 --refine 3 --boundary hard");
  expect(fine).toMatchObject({
    status: 0,
    stderr: "",
    stdout: expect.stringMatching(/1 open sheet.*49 unknowns/s),
  });
});

test("threads and a cluster write the same bits as one thread", async () => {
  const line = (name) =>
    `scatter fine.obj --wavenumber 2 --eps 1e-3 --partitions 2 --targets targets.txt -o ${name}.npy`;
  const bed = await closing(Testbed.start({ workers: 1 }));
  expect(await json(`${line("one")} --threads 1`)).toMatchObject({ threads: 1 });
  expect(await json(`${line("two")} --threads 2`)).toMatchObject({ threads: 2 });
  expect(await json(`${line("far")} --redis ${bed.address.redis}`)).toMatchObject({
    run: expect.any(String),
  });
  for (const name of ["two.npy", "far.npy"])
    expect(readFileSync(at(name))).toEqual(readFileSync(at("one.npy")));
  expect(await bed.leftovers()).toEqual([]);
});

const sharedSphere = join(root, "../shared/data/mesh/unit_sphere.STL");

test.skipIf(!isFull || !existsSync(sharedSphere))(
  "a sphere from a CAD program scatters as its series says",
  async () => {
    writeFileSync(at("cad.stl"), readFileSync(sharedSphere));
    const { backscatter } = await json("scatter cad.stl --wavenumber 1 --eps 1e-3");
    const exact = 4 * Math.PI * Math.hypot(...spherePattern("soft", 1)([0, 0, -1])) ** 2;
    expect(Math.abs(backscatter / exact - 1)).toBeLessThan(0.01);
  },
);

test.each([
  ["ball.obj", 2, /--wavenumber/],
  ["ball.obj --wavenumber 0", 2, /real number above 0/],
  ["ball.obj --wavenumber 2+1i", 2, /real number above 0/],
  ["absent.stl --wavenumber 1", 2, /absent\.stl/],
  ["ball.obj --wavenumber 1 --boundary wet", 2, /soft, hard, conductor/],
  ["ball.obj --wavenumber 1 --direction 1,0", 2, /components of --direction is 2; expected 3/],
  ["ball.obj --wavenumber 1 --polarization 0,1,0", 2, /only for --boundary conductor/],
  ["ball.obj --wavenumber 1 --boundary conductor --polarization 1,0,0", 2, /expected 90/],
  ["ball.obj --wavenumber 1 --smooth", 2, /only for curves/],
  ["ball.obj --wavenumber 1 -o new.csv", 2, /--targets/],
  ["ball.obj --wavenumber 1 --targets targets.txt -o targets.txt", 2, /not also an input/],
  ["ball.obj --wavenumber 1 --pattern new.json", 2, /\.csv/],
  ["ball.obj --wavenumber 1 --plot new.gif", 2, /\.svg or \.png/],
  ["ball.obj --wavenumber 1 --surface new.stl", 2, /\.vtk/],
  ["plate.obj --wavenumber 0.1 --boundary hard", 2, /on a rim/],
  ["ball.obj --wavenumber 1 --max-iterations 1 --pattern new.csv", 1, /at iteration 1; expected/],
])("scatter %s ends with status %i, and writes nothing", async (line, status, message) => {
  const before = readdirSync(folder);
  expect(await run(`scatter ${line}`)).toMatchObject({
    status,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
  expect(readdirSync(folder)).toEqual(before);
});
