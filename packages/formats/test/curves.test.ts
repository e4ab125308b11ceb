import { existsSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { readCurves } from "../src/curves/index.js";
import { expectRefusal, npy, save } from "./support.js";

const read = (name, content) => readCurves(save(name, content));
const curvesIn = async (name, content) => (await read(name, content)).curves.map((curve) => [...curve]);
const text = (points, format = (point) => point.join(" ")) =>
  points.map((p, i) => `${format(p, i)}\n`).join("");

const wing = [
  [1, 0],
  [0.5, 0.06],
  [0, 0],
  [0.5, -0.04],
  [1, 0],
];
const box = [
  [5, 5],
  [6, 5],
  [6, 6.5],
  [5, 6.5],
];

describe("a table of points", () => {
  it.each([
    ["no names", text(box)],
    ["names in any order", `id,Y (m),X (m)\n${text(box, ([x, y], i) => `${i},${y},${x}`)}`],
    ["decimal commas", `x;y\n${text(box, (point) => point.join(";").replace(".", ","))}`],
    ["a constant z", text(box, (point) => `${point.join()},2`)],
    ["an empty line after each row", text(box).replaceAll("\n", "\n\n")],
    ["NumPy's format", npy("'<f8'", "(4, 2)", Float64Array.from(box.flat()))],
  ])("may have %s", async (_, content) => {
    expect(await curvesIn("a.txt", content)).toEqual([box.flat()]);
  });

  it.each([
    ["empty lines", `${text(wing)}\n${text(box)}`],
    ["a return to the first point", text(wing) + text(box)],
    ["a column", `curve,x,y\n${text(wing, (p) => `a,${p}`)}${text(box, (p) => `b,${p}`)}`],
    ["the separator of MSES", `Two elements\n${text(wing)}999.0 999.0\n${text(box)}`],
  ])("parts curves by %s, and says so", async (_, content) => {
    expect(await curvesIn("a.dat", content)).toEqual([wing.flat(), box.flat()]);
    expect((await read("a.dat", content)).notes.join()).toMatch(/read as 2 curves/);
  });

  it("is not parted by a stray empty line", async () => {
    const ring = Array.from({ length: 20 }, (_, j) => [Math.cos(0.3 * j), Math.sin(0.3 * j)]);
    expect(await curvesIn("a.txt", `${text(ring.slice(0, 9))}\n${text(ring.slice(9))}`)).toEqual([
      ring.flat(),
    ]);
  });

  it("is refused with the cause", async () => {
    await expectRefusal(read("a.txt", "0 0\n1 1\n"), /has 2 points; expected at least 3/);
    await expectRefusal(read("a.txt", "0 0\n1 nan\n1 1\n"), /line 2: y \(column 2\) is "nan"/);
    await expectRefusal(read("a.txt", "0 0 0\n1 0 0\n1 1 1\n"), /line 3: column 3 is 1, but 0 above/);
    await expectRefusal(read("a.txt", "1\n2\n3\n"), /expected two columns/);
    await expectRefusal(
      read("a.npy", npy("'<f8'", "(2, 3)", new Float64Array(6))),
      /shape 2 × 3; expected N × 2/,
    );
  });
});

describe("an airfoil", () => {
  it.each(["E387", "NACA 0012", "CLARK Y", "NACA 64 210", "GOE 398 AIRFOIL", "20-32C AIRFOIL"])(
    "may be named %s",
    async (name) => {
      expect(await curvesIn("a.dat", `${name}\r\n${text(wing)}`)).toEqual([wing.flat()]);
    },
  );

  it("in Lednicer's format comes in Selig's order", async () => {
    const surfaces = `${text(wing.slice(0, 3).toReversed())}\n${text(wing.slice(2))}`;
    expect(await curvesIn("a.dat", `NACA 2412\n 3. 3.\n\n${surfaces}`)).toEqual([wing.flat()]);
    await expectRefusal(
      read("a.dat", `Cut\n17. 17.\n${surfaces}${surfaces}`),
      /promises 17 points above .* but 12 follow/,
    );
  });

  const folder = new URL("../../../../shared/data/airfoil/", import.meta.url).pathname;
  it.skipIf(!existsSync(folder)).each([
    ["e387.dat", 61],
    ["naca0012.dat", 130],
  ])("from the public file %s is whole", async (name, count) => {
    const { curves } = await readCurves(folder + name);
    expect(curves.map(({ length }) => length)).toEqual([2 * count]);
    expect([...curves[0].subarray(0, 2)]).toEqual([1, 0]);
  });
});
