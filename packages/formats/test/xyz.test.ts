import { describe, expect, it } from "vitest";
import { clean, expectRefusal, lines, read } from "./support.js";

const atoms = lines((row, i) => `${["C", "O", "Ca"][i]} ${row.slice(0, 3).join(" ")}`);
const charges = { C: 0.5, O: -1, Ca: 2 };
const plain = `3\nthree atoms\n${atoms}`;
const charged = lines((row) => `C ${row.join(" ")}`);

describe("plain XYZ", () => {
  it.each([
    ["a comment", plain],
    ["an empty comment", `3\n\n${atoms}`],
    ["a comment that is a number", `  3\n3\n${atoms}`],
    ["a comment that looks like an atom", `3\nH 1 2 3\n${atoms}`],
    ["empty lines", `\n3\n#\n${atoms.replaceAll("\n", "\n \n")}`],
    ["decimal commas", plain.replaceAll(".", ",")],
    ["velocities", `3\n\n${atoms.replaceAll("\n", " 7 8 9\n")}`],
  ])("reads a file with %s", async (_, text) => {
    expect(await read("a.xyz", text, { charges })).toMatchObject({ ...clean, notes: [] });
  });

  it("takes a fifth column as the charge, and says so unless it was told to", async () => {
    const text = `3\n\n${charged}`;
    expect(await read("a.xyz", text)).toMatchObject({
      ...clean,
      notes: [expect.stringMatching(/fifth column/)],
    });
    expect(await read("a.xyz", text, { columns: "q=5" })).toMatchObject({ ...clean, notes: [] });
  });

  it("goes by the content where the name misleads", async () => {
    expect(
      await read(
        "a.xyz",
        lines((row) => row.join(" ")),
      ),
    ).toMatchObject(clean);
    expect(await read("a.dat", plain + plain, { charges })).toMatchObject(clean);
  });

  it("asks for charges where there are none", () => expectRefusal(read("a.xyz", plain), /--charges O=/));

  it.each([
    [`4\n\n${atoms}`, /line 1: promises 4 atoms .* ends after 3/],
    [`3\n${atoms}`, /promises 3 atoms after a comment line/],
    [`2\n\n${atoms}`, /line 5: found "Ca .*" after the 2 atoms that line 1 promises/],
    [`4\n\n${atoms}${plain}`, /line 6: has 1 field; expected 4 for atom 4 of the 4/],
    ["1\n\nC 1 2 x", /line 3: z \(column 4\) is "x"/],
    ["0\n\n", /has no particles/],
  ])("refuses %j", (text, message) => expectRefusal(read("a.xyz", text, { charges }), message));

  it("refuses a huge count at once", () =>
    expectRefusal(
      read("a.xyz", `99999999999\n\n${atoms}`),
      /line 1: has 99999999999 particles/,
      "TOO_LARGE",
    ));
});

describe("frames", () => {
  const text = `1\n\nO 0 0 0\n${plain}3\n\nO 1 2`;

  it("reads the one asked for, though a later one is cut short", async () => {
    expect(await read("a.xyz", text, { charges, frame: 2 })).toMatchObject({ ...clean, notes: [] });
    await expectRefusal(
      read("a.xyz", plain, { charges, frame: 2 }),
      /has 1 frame, but --frame asks for number 2/,
    );
  });

  it("says that there are more, without reading all of a long trajectory", async () => {
    expect((await read("a.xyz", text, { charges })).notes[0]).toMatch(/has 3 frames; read the first/);
    expect((await read("a.xyz", plain.repeat(50_000), { charges })).notes[0]).toMatch(
      /has at least 4\d{4} frames/,
    );
  });
});

describe("extended XYZ", () => {
  it("finds the columns by their properties", async () => {
    const rows = lines(([x, y, z, q]) => `${q} 8 "a b" ${x} ${y} ${z} 16`);
    const text = `3\nenergy=1 Properties="charge:R:1:Z:I:1:tag:S:1:pos:R:3:masses:R:1"\n${rows}`;
    expect(await read("a.extxyz", text)).toMatchObject({ ...clean, notes: [] });
  });

  it("takes masses as charges only when told to", async () => {
    const text = `3\nProperties=species:S:1:pos:R:3:masses:R:1\n${charged}`;
    await expectRefusal(read("a.xyz", text), /line 2: found no charge column/);
    expect(await read("a.xyz", text, { columns: "q=masses" })).toMatchObject(clean);
  });

  it.each([
    ["species:S:1:pos:R:3:charges:R:1:initial_charges:R:1", /charge could be any of/],
    ["species:S:1:pos:R", /line 2: Properties has "pos:R"/],
    ["pos:R:99999999999", /line 2: Properties has/],
    ["species:S:1:pos:R:3:q:R:1:forces:R:3", /line 3: has 5 fields; expected 8/],
  ])("refuses the properties %s", (properties, message) =>
    expectRefusal(read("a.xyz", `3\nProperties=${properties}\n${charged}`), message),
  );
});
