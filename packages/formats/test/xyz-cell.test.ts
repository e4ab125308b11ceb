import { expect, it } from "vitest";
import { expectRefusal, read } from "./support.js";

const cellOf = async (comment, type = "O", options = {}) =>
  (await read("a.xyz", `1\n${comment}\n${type} 0 0 0 1\n`, options)).cell;
const edges = [
  [4, 0, 0],
  [1, 5, 0],
  [2, 3, 6],
];
const lattice = `Lattice="${edges.flat().join(" ")}"`;

it.each([
  [lattice, [true, true, true]],
  [`pbc="T F T" ${lattice} energy=-1`, [true, false, true]],
  [`Lattice = [[4, 0, 0], [1, 5, 0], [2, 3, 6]] pbc=[True, True, False] stress=[1, 2]`, [true, true, false]],
  [`lattice={4 0 0 1 5 0 2 3 6} pbc=F`, [false, false, false]],
])("%s gives the edges row by row", async (comment, periodic) => {
  expect(await cellOf(comment)).toEqual({
    edges,
    origin: [0, 0, 0],
    periodic,
    place: expect.stringMatching(/line 2$/),
  });
});

it("reads an origin, and the part of a cell in the plane", async () => {
  const cell = await cellOf(`${lattice} Origin="1 2 3" pbc="T F T"`, "O", { dim: 2 });
  expect(cell).toMatchObject({
    edges: [
      [4, 0],
      [1, 5],
    ],
    origin: [1, 2],
    periodic: [true, false],
  });
});

it("reads lengths with angles, and lengths with tilts", async () => {
  const lengths = edges.map((edge) => Math.hypot(...edge));
  const angle = (a, b) =>
    (Math.acos(edges[a].reduce((sum, x, k) => sum + x * edges[b][k], 0) / lengths[a] / lengths[b]) * 180) /
    Math.PI;
  const found = await cellOf(`cell: ${lengths.join(" ")} ${angle(1, 2)} ${angle(0, 2)} ${angle(0, 1)}`);
  expect(found.edges.flat()).toEqual(edges.flat().map((x) => expect.closeTo(x, 13)));
  expect((await cellOf("cell: 2 3 4 90 90 90")).edges.flat()).toEqual([2, 0, 0, 0, 3, 0, 0, 0, 4]);
  expect((await cellOf("-1 4 5 6 1 2 3", "0")).edges).toEqual(edges);
});

it.each(["", "lattice=fcc", "cell: a neuron", "1 4 5 6 1 2 3"])(
  "the title %j states no cell",
  async (comment) => {
    expect(await cellOf(comment)).toBeUndefined();
  },
);

it.each([
  ['Lattice="4 0 0 0 4 0 0 0"', /line 2: Lattice has 8 numbers; expected 9/],
  ['Lattice="4 0 0 0 nan 0 0 0 4"', /line 2: entry 5 of Lattice is "nan"/],
  [`${lattice} pbc="T yes F"`, /line 2: pbc is "T yes F"/],
  ["cell: 20 20", /line 2: the cell has 2 numbers; expected 3 or 6/],
  ["cell: 1 1 1 10 10 90", /line 2: the angles 10, 10, 90 enclose no cell/],
])("%s is refused", (comment, message) => expectRefusal(cellOf(comment), message));
