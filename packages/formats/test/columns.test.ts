import { describe, expect, it } from "vitest";
import { clean, expectRefusal, lines, read } from "./support.js";

const bare = lines(([x, y, z, q], i) => [i, q, x, y, z, 7, 8, 9].join());
const named = `id,Strength (C),a,b,c,u,v,w\n${bare}`;
const csv = `x,y,z,q\n${lines()}`;
const flat = clean.points.map((value, i) => (i % 3 === 2 ? 0 : value));

describe("columns", () => {
  it.each([
    [bare, "3,4,5,2"],
    [bare, "x=3, y=4, z=5, q=2"],
    [bare, "id,q,x,y,z,-,-,-"],
    [named, "A,b,5,strength"],
    [named, "mass=Strength (C),x=a,y=b,z=c"],
    [lines(([x, y, z, q]) => [q, x, y, z].join()), "charge=1"],
    [`x,y,z,w\n${lines()}`, "charge=w"],
  ])("picks the columns of %j by %s", async (text, columns) => {
    expect(await read("a.csv", text, { columns })).toMatchObject({ ...clean, dipoles: undefined });
  });

  it.each(["3,4,none,2", "3,4,-,2", "x=3,y=4,z=none,m=2", "id,m,x,y,vx,vy,r,g,z=none"])(
    "reads an absent coordinate as zero with %s",
    async (columns) =>
      expect(await read("a.csv", bare, { columns })).toMatchObject({ ...clean, points: flat }),
  );

  it("reads dipoles, with charges or alone", async () => {
    const dipoles = [7, 8, 9, 7, 8, 9, 7, 8, 9];
    for (const columns of ["3,4,5,2,6,7,8", "3,4,5,2,dx=6,dy=7,dz=8", "id,q,x,y,z,dx,dy,dz"]) {
      expect(await read("a.csv", bare, { columns })).toMatchObject({ ...clean, dipoles });
    }
    expect(await read("a.csv", bare, { columns: "3,4,5,none,6,7,8" })).toMatchObject({
      charges: undefined,
      dipoles,
    });
    const found = await read("a.csv", `id,w,x,y,z,mux,muy,muz\n${bare}`);
    expect(found).toMatchObject({
      charges: undefined,
      dipoles,
      notes: [expect.stringMatching(/read as dipole/)],
    });
  });

  it("reads positions alone, whether or not there are charges", async () => {
    for (const text of [csv, lines(), lines((row) => row.slice(0, 3).join(" "))]) {
      expect(await read("a.txt", text, { need: "positions" })).toMatchObject({
        ...clean,
        charges: undefined,
      });
    }
  });

  it("reads two dimensions, and says when it leaves z out", async () => {
    expect(await read("a.txt", "1 2 3", { dim: 2 })).toMatchObject({ points: [1, 2], charges: [3] });
    expect((await read("a.csv", csv, { dim: 2 })).notes[0]).toMatch(/"z" left out/);
  });

  it.each([
    ["0,1,2,3", /counted from 1/],
    ["1,2", /the columns of x,y,z,charge/],
    ["1,2,2,4", /column 2 to be used only once/],
    ["x=1,x=2", /only one column for x/],
    ["w=1", /a key of --columns is "w"/],
    ["q,x,y,z", /the order x,y,z,charge/],
    ["q=none", /neither charges nor dipoles/],
    ["dx=4,q=none", /part of a dipole moment/],
  ])("refuses the option %s", (columns, message) =>
    expectRefusal(read("a.csv", csv, { columns }), message, "INVALID_ARGUMENT"),
  );

  it.each([
    [csv, "q=5", /column 5, but there are only 4/],
    [csv, "q=w", /"w", but the columns are "x", "y", "z", "q"/],
    [bare, "q=w", /the columns have no names/],
    [bare, "x,y,z,q", /has 8 columns without names, but --columns names 4/],
  ])("refuses %j with %s", (text, columns, message) =>
    expectRefusal(read("a.csv", text, { columns }), message),
  );
});

describe("charges by type", () => {
  const typed = lines((row, i) => `${["Na", "CL", "X"][i]},${row.slice(0, 3)}`);
  const charges = { Na: 0.5, Cl: -1, "*": 2 };

  it.each([typed, `element,x,y,z\n${typed}`])(
    "matches a type as written, in another case, or by *",
    async (text) => {
      expect(await read("a.csv", text, { charges })).toMatchObject(clean);
    },
  );

  it("gives all the same charge, and says when that overrides a column", async () => {
    const found = await read("a.csv", csv, { charges: { "*": 1 } });
    expect(found).toMatchObject({ charges: [1, 1, 1], notes: [expect.stringMatching(/"q" left out/)] });
  });

  it("names a type that has no charge, and a file that has no types", async () => {
    await expectRefusal(read("a.csv", typed, { charges: { Na: 1, Cl: -1 } }), /line 3: .*no charge for "X"/);
    await expectRefusal(
      read("a.csv", "constructor,1,2,3", { charges: { Na: 1 } }),
      /no charge for "constructor"/,
    );
    await expectRefusal(read("a.csv", csv, { charges }), /found no type column/);
  });
});

it.each([
  { charges: { O: NaN } },
  { charges: {} },
  { frame: 0 },
  { dim: 4 },
  { need: "all" },
  { column: "1" },
])("refuses the options %j", (options) =>
  expectRefusal(read("a.csv", csv, options), /expected/, "INVALID_ARGUMENT"),
);
