import { existsSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { ewald } from "../packages/fmm/test/ewald.js";
import { commandHere } from "./in-process.js";
import { errorOf, readCsv, root, succeed, temporaryFolder } from "./support.js";

const folder = temporaryFolder();
const { run, json } = commandHere(folder);
const save = (name, text) => writeFileSync(join(folder, name), text);
const table = (name) => readCsv(join(folder, name));
const MADELUNG = 1.747564594633;

/** Compares rows of results with Ewald's, at the first `count` of the particles. */
function expectEwald(rows, { vectors, sources, charges }, count, eps) {
  const exact = ewald({ vectors, sources, charges, targets: sources.slice(0, count * vectors[0].length) });
  const first = rows.slice(0, count);
  expect(
    errorOf(
      first.map((row) => row[0]),
      exact.potential,
    ),
  ).toBeLessThan(eps);
  expect(
    errorOf(
      first.flatMap((row) => row.slice(1)),
      exact.gradient,
    ),
  ).toBeLessThan(eps);
}

describe("generated salt", () => {
  test.each([
    ["-n 8", "--cell 2,2,2", MADELUNG],
    ["-n 2744", "--cell 14,0,0,0,14,0,0,0,14 --periodic xyz", MADELUNG],
    ["-n 2", "--cell 2,0,0 --periodic x", 2 * Math.LN2],
    // Its images in Dirichlet walls, half a spacing away, continue the crystal.
    ["-n 27", "--cell 3,3,3 --origin -0.5,-0.5,-0.5 --walls xyz=dirichlet", MADELUNG],
  ])("%s with %s has Madelung's constant at every site", async (size, options, constant) => {
    await json(`generate salt ${size} -o salt.csv`);
    const { energy, points, check } = await json(
      `sum salt.csv ${options} --eps 1e-12 --derivatives 0 -o u.csv`,
    );
    expect(Math.abs((-2 * energy) / points - constant)).toBeLessThan(1e-11);
    const charges = table("salt.csv").rows.map((row) => row[3]);
    expect(
      errorOf(
        table("u.csv").rows.flat(),
        charges.map((q) => -q * constant),
      ),
    ).toBeLessThan(1e-11);
    expect(check.ok).toBe(true);
  });

  test("has a field that cancels, which the check knows even where random signs would be refused", async () => {
    await json("generate salt -n 2744 -o crystal.csv");
    const { check } = await json("sum crystal.csv --cell 14,14,14 --dielectric 1 --eps 1e-3");
    expect(check).toMatchObject({ ok: true, cancelled: ["gradient"] });
  });
});

describe("a file that states its cell", () => {
  const [sources, charges] = [
    [0.5, 0.5, 1, 3.5, 1, 2],
    [1, -1],
  ];
  const edges = [
    [4, 0, 0],
    [1, 3, 0],
    [0, 0, 5],
  ];
  const frame = (second) =>
    `2\nLattice="${edges.flat().join(" ")}" pbc="T T F" Properties=species:S:1:pos:R:3:q:R:1\nNa 0.5 0.5 1 1\nCl 3.5 1 2 ${second}\n`;
  beforeAll(() => {
    save("slab.xyz", frame(-1));
    save("ion.xyz", frame(1));
    save("bare.txt", "0 0 0 1\n");
  });

  test("is summed in it, and the command says so", async () => {
    const { stdout, stderr } = await succeed(run("sum slab.xyz --eps 1e-10 -o slab.csv"));
    expect(stderr).toMatch(
      /^note: slab.xyz, line 2: using the cell of the file.*periodic in xy.*--periodic none/,
    );
    expect(stdout).toContain("Boundary  cell (4, 0, 0) (1, 3, 0) (0, 0, 5), periodic in xy, free in z");
    expectEwald(table("slab.csv").rows, { vectors: edges.slice(0, 2), sources, charges }, 2, 1e-10);
  });

  test("yields to --periodic and --cell", async () => {
    const free = await succeed(run("sum slab.xyz --periodic none --json"));
    expect(free.stderr).toBe("");
    expect(JSON.parse(free.stdout)).toMatchObject({
      boundary: null,
      energy: expect.closeTo(-1 / Math.hypot(3, 0.5, 1), 12),
    });
    await json("sum slab.xyz --periodic xz --cell 6,1,7 --eps 1e-10 -o other.csv");
    expectEwald(
      table("other.csv").rows,
      {
        vectors: [
          [6, 0, 0],
          [0, 0, 7],
        ],
        sources,
        charges,
      },
      2,
      1e-10,
    );
  });

  test("gets a background, with a warning, if it is closed and charged", async () => {
    const { stdout, stderr } = await succeed(run("sum ion.xyz --periodic xyz --eps 1e-10 -o ion.csv --json"));
    expect(stderr).toContain("warning: the charges add up to 2; a uniform background of -2");
    expect(JSON.parse(stdout).settings.background).toBe(-2);
    expectEwald(table("ion.csv").rows, { vectors: edges, sources, charges: [1, 1] }, 2, 1e-10);
  });

  test("in a vacuum gains 2πD²/3V, with the molecule made whole by its image flags", async () => {
    const box = "0 4 xlo xhi\n0 4 ylo yhi\n0 4 zlo zhi";
    save(
      "pair.data",
      `Pair\n2 atoms\n2 atom types\n${box}\nAtoms # charge\n\n1 1 1 0.5 1 1 0 0 0\n2 2 -1 3.5 1 1 -1 0 0\n`,
    );
    const conductor = await json("sum pair.data --eps 1e-10");
    const vacuum = await json("sum pair.data --eps 1e-10 --dielectric 1");
    expect(vacuum.energy - conductor.energy).toBeCloseTo((2 * Math.PI) / 3 / 64, 9);
    expect(vacuum.check.ok).toBe(true);
  });

  test.each([
    ["ion.xyz", /the charges add up to 2; expected 0 in a cell that is open/],
    ["slab.xyz --kernel cauchy", /the kernel cauchy has no periodic cells or walls/],
    ["slab.xyz --kernel helmholtz --wavenumber 2", /the kernel helmholtz has no periodic cells or walls/],
    ["slab.xyz --dielectric 80", /--dielectric needs a cell that is periodic along every axis/],
    ["slab.xyz --walls z=dirichlet --cell 4,4,1.5", /within the walls/],
    ["bare.txt --periodic xyz", /--periodic needs --cell/],
    ["bare.txt --cell 1,0,0,2,0,0,0,0,1", /edge 2.*independent/],
    ["absent.txt --cell 1,2", /--cell is 2; expected 3 lengths, or 9/],
    ["absent.txt --periodic xx", /Expected axes/],
    ["absent.txt --dim 2 --periodic xyz", /names the axis z, but the points have only x and y/],
    ["absent.txt --periodic x --walls xy=neumann", /both name the axis x/],
    ["absent.txt --walls x=hard", /expected AXES=SIDE/],
  ])("sum %s is refused", async (line, message) => {
    expect(await run(`sum ${line} -o refused.csv`)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
    expect(existsSync(join(folder, "refused.csv"))).toBe(false);
  });
});

test("in the plane, a cell repeats and the potential vanishes on a Dirichlet wall", async () => {
  save("plane.txt", "0.25 0.5 1\n0.75 0.125 -1\n");
  await json("sum plane.txt --dim 2 --cell 1,0,0.25,1 --eps 1e-10 -o plane.csv");
  const system = {
    vectors: [
      [1, 0],
      [0.25, 1],
    ],
    sources: [0.25, 0.5, 0.75, 0.125],
    charges: [1, -1],
  };
  expectEwald(table("plane.csv").rows, system, 2, 1e-10);

  save("walls.txt", "0.5 0\n0.5 1\n");
  await json(
    "sum plane.txt --dim 2 --cell 1,1 --periodic x --walls y=dirichlet:neumann --targets walls.txt --eps 1e-10 -o walls.csv",
  );
  const [low, high] = table("walls.csv").rows;
  expect([low[0], high[2]]).toEqual([expect.closeTo(0, 9), expect.closeTo(0, 9)]);
  expect(Math.min(Math.abs(low[2]), Math.abs(high[0]))).toBeGreaterThan(0.1);
});

const data = join(root, "..", "shared", "data", "periodic");

describe.skipIf(!existsSync(data))("the public files", () => {
  beforeAll(() => symlinkSync(data, join(folder, "data")));
  const wordsOf = (name) =>
    readFileSync(join(data, name), "utf8")
      .trim()
      .split("\n")
      .map((line) => line.trim().split(/\s+/));
  const positionsOf = (atoms) => atoms.flatMap((words) => words.slice(1, 4).map(Number));
  const cube = (side) => [
    [side, 0, 0],
    [0, side, 0],
    [0, 0, side],
  ];
  const tilted = [
    [30, 0, 0],
    [7.764571353075622, 28.97777478867205, 0],
    [-2.6146722824297473, -4.692615336756641, 29.51512917398008],
  ];

  test.each([
    ["spce-1.xyz", -64.358634707, cube(20)],
    ["spce-2.xyz", -129.2060770049, cube(20)],
    ["spce-3.xyz", -194.8702529252, cube(20)],
    ["spce_triclinic_sample_periodic1.xyz", -248.3352407947, tilted],
  ])("the water of %s has Ewald's energy, potentials and forces", async (name, energy, vectors) => {
    const facts = await json(
      `sum data/nist-spce/${name} --charges O=-0.8476,H=0.4238,0=-0.8476,1=0.4238 --eps 1e-10 -o water.csv`,
    );
    expect(Math.abs(facts.energy / energy - 1)).toBeLessThan(1e-9);
    expect(facts).toMatchObject({ check: { ok: true } });
    const atoms = wordsOf(`nist-spce/${name}`).slice(2);
    const charges = atoms.map(([type]) => (["O", "0"].includes(type) ? -0.8476 : 0.4238));
    expectEwald(table("water.csv").rows, { vectors, sources: positionsOf(atoms), charges }, 3, 1e-10);
  });

  test.each([
    [1, -1.7125096139],
    [2, -1.3795475494],
    [3, -1.1018163902],
  ])("frame %i of the salt has them too", async (frame, energy) => {
    const facts = await json(`sum data/coulomb_test_frames.xyz --frame ${frame} --eps 1e-10 -o frame.csv`);
    expect(Math.abs(facts.energy / energy - 1)).toBeLessThan(1e-9);
    const [, comment, ...atoms] = wordsOf("coulomb_test_frames.xyz").slice(10 * frame - 10, 10 * frame);
    const lattice = /Lattice="(.*?)"/.exec(comment.join(" "))[1].split(" ").map(Number);
    const vectors = [0, 3, 6].map((at) => lattice.slice(at, at + 3));
    expectEwald(
      table("frame.csv").rows,
      { vectors, sources: positionsOf(atoms), charges: atoms.map((words) => +words[4]) },
      8,
      1e-10,
    );
  });

  test("a charged LAMMPS data file gets a background, and a charged slab is refused", async () => {
    for (const [name, points, charge] of [
      ["a_lot_of_bond_types", 28, -1.64],
      ["additional_columns", 10, -0.006771],
    ]) {
      const facts = await json(`sum data/lammps/${name}.data`);
      expect(facts).toMatchObject({
        points,
        check: { ok: true },
        settings: { background: expect.closeTo(-charge, 6) },
      });
    }
    const slab = await run("sum data/lammps/additional_columns.lammpstrj");
    expect(slab).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/periodic in xy.*the charges add up to 0.0426/s),
    });
  });
});
