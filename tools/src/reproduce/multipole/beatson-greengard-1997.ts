/** Beatson and Greengard, "A short course on fast multipole methods" (1997). */
import { evaluate, expand, translate, type Expansion } from "@farfield/expansions";
import { distributions } from "@farfield/fmm/internal";
import { errorFigure, exactFigure, type Comparison, type Paper } from "../figure.js";
import { lineFigures } from "./beatson-greengard-1997-line.js";
import { fieldError, inSquare, pairError } from "./plane-errors.js";
import { potentialError } from "./potential-error.js";

/** The two tables of section 5.4. */
const tables = [
  { digits: 3, order: 8, counts: [1000, 8000, 64_000] },
  { digits: 10, order: 30, counts: [5000, 40_000] },
];

const corners = [-0.5, 0.5].flatMap((x) => [-0.5, 0.5].flatMap((y) => [-0.5, 0.5].map((z) => [x, y, z])));

function unitMultipole(source: readonly number[], order: number): Expansion {
  return expand({ kind: "multipole", sources: source, charges: [1], center: [0, 0, 0], order });
}

function errorAt(expansion: Expansion, source: readonly number[], target: readonly number[]): number {
  const distance = Math.hypot(...target.map((x, axis) => x - source[axis]));
  return Math.abs(evaluate(expansion, target).potential[0] - 1 / distance);
}

/** The worst case of eq. 5.17 for a unit cube: a charge in its corner, and a target in line with it at 3/2. */
function multipoleError(order: number): number {
  const source = [0.5, 0.5, 0.5];
  const target = source.map((x) => x * Math.sqrt(3));
  return errorAt(unitMultipole(source, order), source, target);
}

/** The largest error of a multipole turned into a local expansion two cubes away, from corner to corner. */
function conversionError(order: number): number {
  const errors = corners.flatMap((source) => {
    const local = translate(unitMultipole(source, order), { kind: "local", center: [2, 0, 0] });
    return corners.map(([x, y, z]) => errorAt(local, source, [2 + x, y, z]));
  });
  return Math.max(...errors);
}

/** The table of section 4.3: N, and the error of Carrier, Greengard and Rokhlin's method. */
const planeTable = [
  [400, 3.5e-13],
  [1600, 1.1e-12],
  [6400, 4.9e-13],
  [25_600, 2.5e-12],
];

function* compareInPlane(): Generator<Comparison> {
  // The worst case of eq. 4.9 for a unit square: a charge in its corner, and a target in line with it at 3/2.
  const target = [1.5 * Math.SQRT1_2, 1.5 * Math.SQRT1_2];
  const bounded = (order: number): number => (order + 1) * pairError([0.5, 0.5], target, order, false);
  const decay = (bounded(30) / bounded(20)) ** (1 / 10);
  yield exactFigure("Section 4.1, decay of a multipole's error per order, √2/3", "0.47", decay);
  for (const [count, error] of planeTable)
    yield errorFigure(
      `Section 4.3, the plane, N = ${count}`,
      error,
      fieldError(inSquare, count, { eps: 1e-12 }),
    );
}

function* compare(): Generator<Comparison> {
  yield* compareInPlane();
  yield* lineFigures();
  const decay = (multipoleError(30) / multipoleError(10)) ** (1 / 20);
  yield exactFigure("Section 5.2, decay of a multipole's error per order, √3/3", "0.57735", decay);
  for (const { order } of tables) {
    const figure = `Section 5.3, worst error of a local expansion, (3/4)^p at p = ${order}`;
    yield errorFigure(figure, 0.75 ** order, conversionError(order));
  }
  for (const { digits, order, counts } of tables) {
    const eps = Number(`1e-${digits}`);
    for (const count of counts) {
      const { points, charges } = distributions.cube(count, 1);
      const ours = potentialError({ sources: points, charges }, eps);
      const figure = `Section 5.4, ${digits} digits, N = ${count} (p = ${order}; ours ${ours.order})`;
      yield errorFigure(figure, eps, ours.error);
    }
  }
}

export const beatsonGreengard1997: Paper = {
  name: "Beatson and Greengard 1997",
  notes: [
    "Section 5.4 gives digits, but no set-up or norm: ours is a uniform cube, and the potential's relative l2 error.",
    "We ask for those digits, and the order follows from them; it is not set to the paper's p.",
    "Section 4.3 gives no set-up either: ours is a uniform square at eps 1e-12, and the field's relative l2 error.",
    "Sections 1.2 and 2 print no measured errors, so their rows check the series, its bound and the tolerance.",
  ],
  compare,
};
