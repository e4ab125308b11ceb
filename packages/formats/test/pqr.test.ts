import { describe, expect, it } from "vitest";
import { expectRefusal, read } from "./support.js";

const atom = "ATOM      1  N   GLY     1       6.011  23.726   5.538 -0.3200 2.0000";
const values = [6.011, 23.726, 5.538, -0.32];

describe("records", () => {
  it.each([
    [atom, values],
    [`${atom}           N  `, values],
    [`${atom} O1-`, values],
    [`  ${atom.toLowerCase()}`, values],
    [atom.replace(/ +/g, "\t"), values],
    ["ATOM 1 N GLY A 36A 6.011 23.726 5.538 -0.32 2.0", values],
    ["HETATM10000 HH11AARG A1000      6.011  23.726   5.538 -0.3200 2.0000", values],
    ["ATOM 1 N GLY 1 6.011e0 2.3726E+01 5.538 -3.2e-1 2.0", values],
    [
      "ATOM      1    C STP     1    -126.417-162.269-123.283-0.1000 3.30",
      [-126.417, -162.269, -123.283, -0.1],
    ],
    [
      "ATOM      1  N   GLY A1000    1000.1232000.4563000.789  0.5000 1.5000",
      [1000.123, 2000.456, 3000.789, 0.5],
    ],
    ["ATOM 1 N GLY 7-10.5 2.0 3.0 1.0 2.0", [-10.5, 2, 3, 1]],
    ["ATOM 1 I ION 1 0 0 5 -1 3", [0, 0, 5, -1]],
    ["ATOM 1 I ION A -2 1.5 0 5 1 3 Na", [1.5, 0, 5, 1]],
  ])("reads %s", async (line, [x, y, z, q]) => {
    const found = await read("a.pqr", `REMARK 1.0 2.0 3.0 4.0 5.0\n${line}\n${line}\nTER\nEND`);
    // The second record may take the fast path.
    expect(found).toMatchObject({ points: [x, y, z, x, y, z], charges: [q, q], notes: [] });
  });

  it.each([
    [atom.slice(0, -7), /line 2: .* five numbers/],
    ["ATOM 1 N GLY A 1 6.011 23.726 5.538 -0.32", /line 2: .* five numbers/],
    [`${atom} 1.000`, /line 2: .* five numbers/],
    [atom.replace("-0.3200", "    nan"), /line 2: the charge is "nan"/],
    [atom.replace("  23.726", " *******"), /line 2: y .* overflowed/],
    [atom.replace("ATOM", "ATM "), /line 2: starts with "ATM"/],
    ["ATOM", /line 2: .* five numbers/],
  ])("refuses %s", (line, message) => expectRefusal(read("a.pqr", `${atom}\n${line}\n`), message));
});

it("reads one model, and says when there are more", async () => {
  const text = `MODEL 1\n${atom}\nENDMDL\nMODEL 2\n${atom}\n${atom}\nENDMDL\nEND\n`;
  expect(await read("a.pqr", text)).toMatchObject({
    count: 1,
    notes: [expect.stringMatching(/has 2 frames/)],
  });
  expect(await read("a.pqr", text, { frame: 2 })).toMatchObject({ count: 2, notes: [] });
  await expectRefusal(read("a.pqr", text, { frame: 3 }), /has 2 frames, but --frame asks for number 3/);
});

it("reads files that were joined, and says so", async () => {
  const found = await read("a.pqr", `${atom}\nEND\n\ufeff${atom}\nEND\n`);
  expect(found).toMatchObject({ count: 2, notes: [expect.stringMatching(/line 2: atoms follow END/)] });
});

it("knows PQR under another name", async () => {
  expect((await read("a.txt", atom)).charges).toEqual([-0.32]);
});

it("does not pass off a PDB file's occupancies as charges", async () => {
  const pdb = "ATOM      1  N   GLY A   1       6.011  23.726   5.538  1.00 20.50           N";
  await expectRefusal(read("a.pdb", pdb), /no partial charges/);
  expect((await read("a.pqr", pdb)).notes[0]).toMatch(/occupancies of a PDB file/);
});

it("refuses a file without atoms, and options that do not apply", async () => {
  await expectRefusal(read("a.pqr", "1 2 3 4"), /no ATOM or HETATM records/);
  await expectRefusal(read("a.pqr", atom, { columns: "1,2,3,4" }), /does not apply/, "INVALID_ARGUMENT");
});
