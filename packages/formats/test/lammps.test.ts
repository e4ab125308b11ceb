import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { columnsOf, dataFile, dumpFile, edges, origin } from "./lammps-files.js";
import { expectRefusal, read } from "./support.js";

const [points, whole, charges] = ["x y z", "xu yu zu", "q"].map(columnsOf);

describe("a data file", () => {
  const full = dataFile("id mol type q x y z ix iy iz", "Atoms # full");
  const cell = { edges, origin, periodic: [true, true, true] };

  it.each([
    ["full", "id mol type q x y z"],
    ["full/kk", "id mol type q x y z ix iy iz"],
    ["charge", "id type q x y z"],
    ["electron", "id type q 1 0.5 x y z"],
  ])("of the style %s gives its charges and its tilted box, whatever its name", async (style, names) => {
    const found = await read("data.water.gz", gzipSync(dataFile(names, `Atoms # ${style}`)));
    expect(found).toMatchObject({ points, charges, cell, notes: [] });
    expect(found.cell.place).toMatch(/line 6$/);
  });

  it("may have a general box, or none", async () => {
    const box = "8 0 0 avec\n-2 4 0 bvec\n1 0.5 16 cvec\n-1 2 0.5 abc origin";
    expect((await read("a.lmp", dataFile("id type q x y z", "Atoms", { box }))).cell).toMatchObject(cell);
    expect((await read("a.lmp", dataFile("id type q x y z", "Atoms", { box: "" }))).cell).toBeUndefined();
  });

  it("gives dipoles, and the columns of a hybrid style by position", async () => {
    const dipoles = await read("a.data", dataFile("id type q x y z xs ys zs", "Atoms # dipole"));
    expect(dipoles.dipoles).toEqual(columnsOf("xs ys zs"));
    const hybrid = await read("a.data", dataFile("id type x y z 9 q", "Atoms # hybrid"), { columns: "q=7" });
    expect(hybrid).toMatchObject({ points, charges });
  });

  it.each([
    ["full", "id mol type q x y z ix iy iz"],
    ["charge", "id type q x y z"],
  ])("that names no style is read as %s, with a note", async (style, names) => {
    const notes = [expect.stringContaining(`line 16: names no atom style; read it as ${style}`)];
    expect(await read("a.data", dataFile(names))).toMatchObject({ points, charges, notes });
  });

  it("that fits two styles needs to be told", async () => {
    const text = dataFile("id type 1 x y z");
    await expectRefusal(
      read("a.data", text),
      /line 18: fits the atom styles charge and molecular.*--atom-style/,
    );
    expect((await read("a.data", text, { atomStyle: "charge" })).charges).toEqual([1, 1, 1]);
    await expectRefusal(read("a.data", text, { atomStyle: "ful" }), /--atom-style/, "INVALID_ARGUMENT");
  });

  it("takes charges by number, by the comment on a mass, or by label", async () => {
    const labels = { before: "Atom Type Labels\n\n1 O\n2 H\n\nMasses\n\nO 16\nH 1" };
    for (const text of [dataFile("id type x y z"), dataFile("id element x y z", "Atoms", labels)])
      for (const given of [
        { 1: -1, 2: 0.5 },
        { O: -1, h: 0.5 },
        { O: -1, "*": 0.5 },
      ])
        expect(await read("a.data", text, { charges: given })).toMatchObject({ points, charges });
  });

  it("applies image flags only to unwrap", async () => {
    expect((await read("a.data", full, { unwrap: true })).points).toEqual(whole);
  });

  it.each([
    [full.replace("3 atoms", "4 atoms"), /line 3: promises 4 atoms, but the Atoms section has 3/],
    [full.replace("3 atoms", "2 atoms"), /line 3: promises 2 atoms, but the Atoms section has 3/],
    [full.replace("Atoms # full", "Bonds"), /line 3: promises 3 atoms, but found no Atoms section/],
    [full.replace("# full", "# charge"), /line 18: has 10 fields; expected 6 for the atom style charge/],
    [full.replace(" -1 0 2\n", "\n"), /line 19: has 7 fields; expected 10/],
    [full.replace("2 7 2 0.5", "2 7 2 nan"), /line 19: the charge \(column 4\) is "nan"/],
    [full.replace("-1 7 xlo", "-1 seven xlo"), /line 6: entry 2 of "xlo xhi" is "seven"/],
    [full.replace("-1 7 xlo", "7 -1 xlo"), /line 6: has the bounds 7 and -1/],
    [dataFile("id type x y z"), /line 16: found no charge column.*--charges/],
  ])("is refused with its line and the cause: %#", (text, message) =>
    expectRefusal(read("a.data", text), message),
  );
});

describe("a dump", () => {
  const cell = { edges, origin, periodic: [true, true, false] };
  const plain = dumpFile("id type x y z q");

  it("tells the user's own columns apart by their case", async () => {
    const text = dumpFile("id q x y z").replace("ATOMS id q x y z", "ATOMS v_q v_Q X Y Z");
    expect(await read("a.dump", text, { columns: "q=v_Q" })).toMatchObject({ points, charges });
  });

  it.each([
    ["id type x y z q", points, points],
    ["q zs ys xs", points, points],
    ["id xs ys zs ix iy iz q", points, whole],
    ["xu yu zu x y z q", points, whole],
    ["xu yu zu ix iy iz q", whole, whole],
    ["xsu ysu zsu q", whole, whole],
  ])("with %s gives its points and the box within its bounds", async (names, wrapped, unwrapped) => {
    expect(await read("dump.100", dumpFile(names))).toMatchObject({
      points: wrapped,
      charges,
      cell,
      notes: [],
    });
    expect((await read("dump.100", dumpFile(names), { unwrap: true })).points).toEqual(unwrapped);
  });

  it("may have a general box, or an upright one with no boundaries", async () => {
    const general = dumpFile("xs ys zs q", "abc origin pp pp fs\n8 0 0 -1\n-2 4 0 2\n1 0.5 16 0.5");
    expect(await read("a.dump", general)).toMatchObject({ points, cell });
    expect((await read("a.dump", dumpFile("x y z q", "\n0 2\n1 4\n0 1"), { dim: 2 })).cell).toMatchObject({
      edges: [
        [2, 0],
        [0, 3],
      ],
      periodic: [true, true],
    });
  });

  it("takes charges by type or by element", async () => {
    for (const given of [
      { 1: -1, 2: 0.5 },
      { O: -1, H: 0.5 },
    ])
      expect((await read("a.dump", dumpFile("type element x y z"), { charges: given })).charges).toEqual(
        charges,
      );
  });

  it("gives each frame its own box", async () => {
    const text = gzipSync(
      `ITEM: UNITS\nreal\n${dumpFile("x y z q", "pp pp pp\n0 1\n0 1\n0 1")}ITEM: TIME\n0.5\n${plain}`,
    );
    expect(await read("a.lammpstrj.gz", text)).toMatchObject({
      cell: { origin: [0, 0, 0] },
      notes: [expect.stringContaining("has 2 frames")],
    });
    expect(await read("a.lammpstrj.gz", text, { frame: 2 })).toMatchObject({ points, cell, notes: [] });
    await expectRefusal(read("a.lammpstrj.gz", text, { frame: 3 }), /has 2 frames/);
  });

  it("says that atoms out of order stay so", async () => {
    const { notes } = await read("a.dump", plain.replace("\n1 1 ", "\n9 1 "));
    expect(notes).toEqual([expect.stringMatching(/line 11: the atoms are not in the order of their ids/)]);
  });

  it.each([
    [plain.replace("\n3\n", "\n4\n") + plain, /line 4: promises 4 atoms, but the frame has 3/],
    [plain.replace("\n3\n", "\nthree\n"), /line 4: found "three"; expected one count/],
    [plain.slice(0, -5), /line 12: has 5 fields; expected 6/],
    [plain.replace("-3 8 -2", "-3 8"), /line 6: the box has 2 numbers; expected 3/],
    [plain.replace("-3 8 -2\n", ""), /line 5: the box has 2 lines/],
    [plain.replace("pp ff", "pp pf"), /line 5: has the boundaries "pp pp pf"/],
    [plain.replace("OF ATOMS", "OF ENTRIES"), /expected a dump of the style atom or custom/],
    [dumpFile("id type xs ys zs"), /line 9: found no charge column.*--charges/],
  ])("is refused with its line and the cause: %#", (text, message) =>
    expectRefusal(read("a.dump", text), message),
  );
});

it("a damaged line of the box is not passed over", () => {
  const text = dataFile("id mol type q x y z").replace("ylo yhi", "ylo, yhi");
  return expectRefusal(read("a.data", text), /line 7: found "2 6 ylo, yhi"; expected a line of the box/);
});
