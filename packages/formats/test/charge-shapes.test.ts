import { expect, it } from "vitest";
import { expectRefusal, npy, read } from "./support.js";

const complex = { dim: 2, chargeShape: { components: 1, complex: true } };
const forces = { dim: 2, chargeShape: { components: 2, complex: false } };
const values = Float64Array.of(1, 2, 3, 4);

it.each([
  ["a.txt", "1 2 3 4\n", complex, [3, 4]],
  ["a.txt", "1 2 3\n", complex, [3, 0]],
  ["a.csv", "imag,real,x,y\n4,3,1,2\n", complex, [3, 4]],
  ["a.csv", "x,y,q\n1,2,3\n", complex, [3, 0]],
  ["a.txt", "4 9 1 2 3\n", { ...complex, columns: "x=3,y=4,re=5,im=1" }, [3, 4]],
  ["a.txt", "1 2\n", { ...complex, charges: { "*": 3 } }, [3, 0]],
  ["a.npy", npy("'<c16'", "(1, 2)", values), complex, [3, 4]],
  ["a.npy", npy("[('x', '<f8'), ('y', '<f8'), ('q', '<c16')]", "(1,)", values), complex, [3, 4]],
  ["a.txt", "1 2 3 4\n", forces, [3, 4]],
  ["a.csv", "fy,fx,x,y,q\n4,3,1,2,9\n", forces, [3, 4]],
  ["a.txt", "4 3 1 2\n", { ...forces, columns: "3,4,2,1" }, [3, 4]],
  ["a.xyz", "1\nProperties=species:S:1:pos:R:3:forces:R:3\nC 1 2 0 3 4 0\n", forces, [3, 4]],
  [
    "a.csv",
    "x,y,q1,q2,q2_imag\n1,2,3,4,5\n",
    { dim: 2, chargeShape: { components: 2, complex: true } },
    [3, 0, 4, 5],
  ],
])("%s gives complex or vector charges: %#", async (name, content, options, charges) => {
  expect(await read(name, content, options)).toMatchObject({ points: [1, 2], charges });
});

it("reads points on a line", async () => {
  expect(await read("a.txt", "1 2\n3 4\n", { dim: 1 })).toMatchObject({ points: [1, 3], charges: [2, 4] });
  const { notes } = await read("a.csv", "x,y,z,q\n1,2,3,4\n", { dim: 1 });
  expect(notes).toEqual([expect.stringMatching(/"y", "z" left out.*one dimension/)]);
});

it("refuses too few numbers for a vector", async () => {
  await expectRefusal(read("a.txt", "1 2 3\n", forces), /line 1: has 3 columns.*expected x, y, q1, q2/);
  await expectRefusal(read("a.csv", "x,y,fx\n1,2,3\n", forces), /line 1: found no q2 column/);
  await expectRefusal(
    read("a.txt", "1 2\n", { ...forces, charges: { "*": 1 } }),
    /the kernel takes 2/,
    "INVALID_ARGUMENT",
  );
});

it.each([
  ["q,mux_real,muy_real,other", /"mux_real", "muy_real" left out; if these are dipole/],
  ["q,mux_imag,muy_imag,muz_imag", /"muz_imag" left out; if these are dipole/],
  ["mux,muy,muz,mux_imag", /found no column for imagdy, imagdz, so zero is taken/],
  ["q,strength_imag,image,time", /: "strength_imag" left out; give an imaginary part/],
])("no part of a complex source is lost without a note, with the columns %s", async (names, note) => {
  const chargeShape = { components: 1, complex: true, complexDipoles: true };
  const { notes } = await read("a.csv", `x,y,z,${names}\n1,2,3,4,5,6,7\n`, { chargeShape });
  expect(notes.join("\n")).toMatch(note);
});

it.each(["re_q,im_q", "Real part,Imaginary part", "q,q_imaginary"])(
  "%s are the parts of a charge",
  async (names) => {
    const chargeShape = { components: 1, complex: true };
    const found = await read("a.csv", `x,y,z,${names}\n1,2,3,4,5\n`, { chargeShape });
    expect(found).toMatchObject({ charges: [4, 5], notes: [] });
  },
);
