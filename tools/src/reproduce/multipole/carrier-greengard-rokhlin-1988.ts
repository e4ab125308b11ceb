/**
 * Carrier, Greengard and Rokhlin, "A fast adaptive multipole algorithm for particle simulations" (1988). Its tables
 * are also tables 4.1 to 4.4 of Greengard, "The rapid evaluation of potential fields in particle systems" (1987).
 */
import type { Random } from "@farfield/core/internal";
import { errorFigure, type Comparison, type Paper } from "../figure.js";
import { atOrder, fieldError, inSquare, pairError, type Placement } from "./plane-errors.js";

function around([x, y]: readonly number[], radius: number, random: Random): number[] {
  const angle = 2 * Math.PI * random();
  return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
}

/** With a density of 1/r², from 0.003 out to this radius. */
const inCusp = (center: readonly number[], radius: number, random: Random): number[] =>
  around(center, 0.003 * (radius / 0.003) ** random(), random);

const onCurve: Placement = (random) => {
  const angle = 2 * Math.PI * random();
  return [Math.cos(angle), Math.sin(angle)].map((x) => x * (0.4 + 0.1 * Math.cos(5 * angle)));
};

const clustered: Placement = (random, i) => {
  if (i % 5 === 0) return inSquare(random, i);
  return i % 5 < 3 ? around([0, 0], 0.003 * Math.sqrt(random()), random) : inCusp([0, 0], 0.5, random);
};

const curveAndDiscs: Placement = (random, i) =>
  i % 2 === 0 ? onCurve(random, i) : inCusp([i & 2 ? 0.12 : -0.12, i & 4 ? 0.12 : -0.12], 0.1, random);

const counts = [400, 1600, 6400, 25_600];
const tables = [
  { name: "Table 1, a square", place: inSquare, order: 20, errors: [7.0e-7, 3.7e-7, 7.0e-7, 8.3e-7] },
  { name: "Table 2, a curve", place: onCurve, order: 17, errors: [5.6e-5, 2.0e-5, 4.2e-5, 8.9e-5] },
  { name: "Table 3, a cluster", place: clustered, order: 17, errors: [1.9e-6, 2.4e-6, 5.8e-6, 2.9e-6] },
  {
    name: "Table 4, a curve and discs",
    place: curveAndDiscs,
    order: 17,
    errors: [8.1e-5, 9.2e-5, 5.4e-6, 4.4e-5],
  },
];

/** The set-up of table 1 at N = 1600, recomputed in doubles: the order, and the error. */
const inDoubles = [
  [5, 9e-5],
  [10, 6e-7],
  [17, 1e-9],
  [20, 1e-10],
  [30, 2e-14],
];

/** The largest error of a multipole turned into a local expansion two boxes away, between points of their rims. */
function conversionError(order: number): number {
  const rim = [-0.5, 0, 0.5].flatMap((x) => [-0.5, 0, 0.5].map((y) => [x, y]));
  return Math.max(
    ...rim.flatMap((source) => rim.map(([x, y]) => pairError(source, [2 + x, y], order, true))),
  );
}

function* compare(): Generator<Comparison> {
  for (const { name, place, order, errors } of tables) {
    for (const [k, count] of counts.entries())
      yield errorFigure(
        `${name}, p = ${order}, N = ${count}`,
        errors[k],
        fieldError(place, count, atOrder(order)),
      );
  }
  for (const [order, error] of inDoubles)
    yield errorFigure(
      `Table 1 in doubles, p = ${order}, N = 1600`,
      error,
      fieldError(inSquare, 1600, atOrder(order)),
    );
  for (const order of [10, 20, 30]) {
    const figure = `Greengard, section 2.3, worst error of a local expansion, 1.828^−p at p = ${order}`;
    yield errorFigure(figure, (2 * Math.SQRT2 - 1) ** -order, conversionError(order));
  }
}

export const carrierGreengardRokhlin1988: Paper = {
  name: "Carrier, Greengard and Rokhlin 1988, and Greengard 1987",
  notes: [
    "The order is the paper's p. The leaf size is our cost model's, not 30.",
    "The printed errors are the rounding of single precision. The rows in doubles, which are not the paper's, show truncation.",
    "The curve and the discs are given only as pictures, and the inner radius of the density 1/r² not at all: ours are a star of five arms, and 0.003.",
  ],
  compare,
};
