import { existsSync, readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { expectRefusal, load, read } from "./support.js";

const data = fileURLToPath(new URL("../../../../shared/data/", import.meta.url));
const total = (values) => values.reduce((sum, value) => sum + value, 0);

/** The sum over pairs of q q' / r. */
function energy(points, charges) {
  let sum = 0;
  for (let i = 0; i < charges.length; i++) {
    let potential = 0;
    for (let j = 0; j < i; j++) {
      const dx = points[3 * i] - points[3 * j];
      const dy = points[3 * i + 1] - points[3 * j + 1];
      const dz = points[3 * i + 2] - points[3 * j + 2];
      potential += charges[j] / Math.sqrt(dx * dx + dy * dy + dz * dz);
    }
    sum += charges[i] * potential;
  }
  return sum;
}

// Atoms, net charge and energy, as the data's README lists them.
const proteins = [
  ["1A2C.pqr", 5313, -4, -347.894626361],
  ["1ajj.pqr", 519, -5, -24.9082853355],
  ["3NJW.pqr", 346, -1, -21.8387854646],
  ["achbp.pqr", 16090, -49.67, -948.836297533],
  ["barnase.pqr", 1730, 2, -104.089050874],
];

// The last atom of each, as its file has it.
const snippets = [
  ["snippets/pqr_snippet2_transcomp.pqr", [17.591, 48.101, 25.416], -0.0054],
  ["snippets/pqr_snippet3_fpocket.pqr", [-30.521, 65.07, -122.439], 0],
  ["snippets/pqr_snippet4_pymol.pqr", [-16.947, -5.133, -27.838], 0],
];

describe.skipIf(!existsSync(data))("the real files in ../shared/data", () => {
  it("has a case for every PQR file", () => {
    const files = readdirSync(`${data}pqr`, { recursive: true }).filter((name) => name.endsWith(".pqr"));
    expect(files.sort()).toEqual([...proteins, ...snippets].map(([name]) => name));
  });

  it.each(proteins)("gives the atoms, net charge and energy of %s", async (name, count, net, expected) => {
    const found = await load(`${data}pqr/${name}`);
    expect(found).toMatchObject({ count, notes: [] });
    expect(total(found.charges)).toBeCloseTo(net, 8);
    expect(energy(Float64Array.from(found.points), Float64Array.from(found.charges)) / expected).toBeCloseTo(
      1,
      10,
    );
  });

  it.each(snippets)("reads %s, also gzipped", async (name, point, charge) => {
    const found = await load(`${data}pqr/${name}`);
    expect([found.count, found.points.slice(12), found.charges[4], found.notes]).toEqual([
      5,
      point,
      charge,
      [],
    ]);
    expect(await read("a.pqr.gz", gzipSync(readFileSync(`${data}pqr/${name}`)))).toEqual(found);
  });

  it("reads the frames of an extended XYZ file", async () => {
    const path = `${data}periodic/coulomb_test_frames.xyz`;
    const first = await load(path);
    expect(first.charges).toEqual([1, 1, 1, 1, -1, -1, -1, -1]);
    expect(first.points.slice(0, 3)).toEqual([6.40999985, 1.92000008, 7.67000008]);
    expect(first.notes).toEqual([expect.stringMatching(/has 3 frames/)]);
    expect((await load(path, { frame: 3 })).points.slice(-3)).toEqual([0.88, 3.1099999, 1.18000007]);
  });

  it("asks for the charges that an extended XYZ file lacks, and reads its positions", async () => {
    const path = `${data}periodic/extended-no-charges.xyz`;
    await expectRefusal(load(path), /line 2: found no charge column.*--charges/);
    const frames = await Promise.all([1, 2, 3].map((frame) => load(path, { frame, need: "positions" })));
    expect(frames.map(({ count }) => count)).toEqual([192, 62, 8]);
  });

  it.each([
    ["spce-1.xyz", 300],
    ["spce-2.xyz", 600],
    ["spce-3.xyz", 900],
    ["spce_triclinic_sample_periodic1.xyz", 1200],
  ])("reads the neutral water of %s, with bonds of length 1", async (name, count) => {
    const charges = { O: -0.8476, H: 0.4238, 0: -0.8476, 1: 0.4238 };
    const found = await load(`${data}periodic/nist-spce/${name}`, { charges });
    expect(found).toMatchObject({ count, notes: [] });
    expect(total(found.charges)).toBeCloseTo(0, 10);
    expect(Math.hypot(...[0, 1, 2].map((axis) => found.points[axis] - found.points[3 + axis]))).toBeCloseTo(
      1,
      6,
    );
  });

  it("reads a flat galaxy once its columns are given", async () => {
    const path = `${data}nbody/galaxy10k.txt`;
    await expectRefusal(load(path), /line 3: has 8 columns of numbers/);
    const { count, points, charges } = await load(path, { columns: "x=1,y=2,z=none,mass=5" });
    expect([count, points.slice(3, 6), charges.slice(0, 2)]).toEqual([
      10001,
      [1.23262e6, -1.93059e6, 0],
      [3e22, 5.7e19],
    ]);
  });
});
