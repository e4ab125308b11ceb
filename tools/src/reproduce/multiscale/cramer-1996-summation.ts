/** Chapters 3 and 4 of Cramer, "A multiresolution approach to fast summation and regularization of singular operators" (1996). */
import { seededRandom } from "@farfield/core/internal";
import { relativeError } from "@farfield/fmm/internal";
import { splineSum } from "@farfield/multiscale";
import { errorFigure, type Comparison, type Paper } from "../figure.js";

const LINE = { dim: 1, kernel: (x: number): number => 1 / x, counts: [64, 128, 256, 512, 1024, 2048, 4096] };
const PLANE = {
  dim: 2,
  kernel: (x: number, y: number): number => 1 / (x * x + y * y),
  counts: [64, 128, 256, 512, 1024, 4096, 8192],
};

/** The column E₂. */
const TABLES = [
  {
    name: "3.1",
    ...LINE,
    degree: 3,
    eps: 1e-5,
    errors: "4.69e-6 4.14e-6 3.88e-6 3.64e-6 3.32e-6 3.13e-6 3.32e-6",
  },
  {
    name: "3.2",
    ...LINE,
    degree: 7,
    eps: 1e-10,
    errors: "2.48e-10 1.36e-10 5.77e-11 2.71e-11 1.41e-11 8.11e-12 5.01e-12",
  },
  {
    name: "3.3",
    ...LINE,
    degree: 11,
    eps: 1e-14,
    errors: "5.09e-15 2.37e-15 4.31e-15 8.57e-15 7.88e-15 9.14e-15 1.14e-14",
  },
  {
    name: "4.1",
    ...PLANE,
    degree: 3,
    eps: 1e-5,
    errors: "2.70e-5 2.97e-5 3.11e-5 7.10e-6 9.91e-7 2.55e-6 2.01e-6",
  },
];

function errorOf({ dim, kernel, degree, eps }: (typeof TABLES)[number], count: number): number {
  const random = seededRandom(count);
  const sources = new Float64Array(dim * count).map(random);
  const charges = new Float64Array(count).map(random);
  const exact = charges.map((_, m) => {
    let sum = 0;
    for (let n = 0; n < count; n++) {
      const y = dim === 2 ? sources[2 * m + 1] - sources[2 * n + 1] : 0;
      if (n !== m) sum += charges[n] * kernel(sources[dim * m] - sources[dim * n], y);
    }
    return sum;
  });
  return relativeError(splineSum({ kernel, dim, sources, charges, degree, eps }), exact, 1, 0);
}

function* compare(): Generator<Comparison> {
  for (const table of TABLES) {
    for (const [k, printed] of table.errors.split(" ").entries()) {
      const count = table.counts[k];
      yield errorFigure(
        `Table ${table.name}, degree ${table.degree}, N = ${count}`,
        Number(printed),
        errorOf(table, count),
      );
    }
  }
}

export const cramer1996Summation: Paper = {
  name: "Cramer 1996",
  part: "spline summation",
  notes: [
    "The thesis gives neither its bands, its grids nor its charges. Ours follow from an eps of 1e-5, 1e-10 or 1e-14.",
    "Table 4.1 at N = 2,048 is left out: its 3.6e-8 is far below the rows on both sides, as one very close pair would make it.",
  ],
  compare,
};
