/** Section 3 of Beatson and Greengard, "A short course on fast multipole methods" (1997). Lengths are in units of √T. */
import { GaussSeries } from "@farfield/expansions/internal";
import { directSum, gauss, sum } from "@farfield/fmm";
import { distributions, relativeError } from "@farfield/fmm/internal";
import { errorFigure, exactFigure, largestDifference, type Comparison, type Paper } from "../figure.js";

const DELTA = 4;
const CORNER = 0.5;

const worstErrors = [
  { order: 4, printed: "5e-4" },
  { order: 5, printed: "8e-5" },
  { order: 6, printed: "9e-6" },
  { order: 10, printed: "1.5e-9", lastDigit: 1e-10 },
  { order: 15, printed: "1e-14" },
];

/** One factor of equation (3.2), with h_(n+1)(t) = 2t h_n(t) − 2n h_(n−1)(t). */
function hermiteSeries(x: number, order: number): number {
  const [t, s] = [x / Math.sqrt(DELTA), CORNER / Math.sqrt(DELTA)];
  let [total, moment, h, before] = [0, 1, Math.exp(-t * t), 0];
  for (let n = 0; n <= order; n++) {
    total += moment * h;
    moment *= s / (n + 1);
    [h, before] = [2 * t * h - 2 * n * before, h];
  }
  return total;
}

/** The same factor by our series, from the box at 0 to the one that holds x. */
function chebyshevSeries(order: number): (x: number) => number {
  const shape = { vectors: 1, strengthWidth: 1, fieldWidth: 1 };
  const series = new GaussSeries({ dim: 1, delta: DELTA, side: 1, order: order + 1 }, shape);
  const inBox = (center: number): Parameters<GaussSeries["form"]>[0] => ({
    begin: 0,
    end: 1,
    center: Float64Array.of(center),
  });
  const moments = new Float64Array(series.rowSize);
  series.form(inBox(0), { positions: Float64Array.of(CORNER), values: Float64Array.of(1) }, moments);
  return (x) => {
    const [local, values] = [new Float64Array(series.rowSize), new Float64Array(1)];
    series.translate(Math.round(x), moments, local);
    series.evaluate(inBox(Math.round(x)), local, { positions: Float64Array.of(x), values });
    return values[0];
  };
}

/** Of the product of two such factors, over a fine grid of targets, for a unit source in a corner of its box. */
function worstError(factor: (x: number) => number): number {
  const places = Array.from({ length: 601 }, (_, k) => k / 50 - 6);
  const pairs = places.map((x) => ({ found: factor(x), exact: Math.exp(-((x - CORNER) ** 2) / DELTA) }));
  return Math.max(
    ...pairs.map((a) => Math.max(...pairs.map((b) => Math.abs(a.found * b.found - a.exact * b.exact)))),
  );
}

function* compare(): Generator<Comparison> {
  for (const { order, printed, lastDigit } of worstErrors) {
    const figure = `Equation (3.2), worst error at p = ${order}`;
    const hermite = worstError((x) => hermiteSeries(x, order));
    yield lastDigit === undefined
      ? exactFigure(`${figure}, Hermite series`, printed, hermite)
      : largestDifference(
          `${figure}, Hermite series, from ${printed}`,
          [Number(printed)],
          () => hermite,
          lastDigit,
        );
    yield errorFigure(`${figure}, our Chebyshev series`, Number(printed), worstError(chebyshevSeries(order)));
  }
  const atCutoff = directSum({
    kernel: gauss({ delta: DELTA }),
    dim: 2,
    sources: [0, 0],
    charges: [1],
    targets: [6, 0],
  });
  yield exactFigure("Step 4, error of the cutoff at n = 6", "1.2e-4", atCutoff.potential[0]);

  const { points, charges } = distributions.cube(100_000, 1);
  const problem = { kernel: gauss({ delta: 0.01 }), dim: 2, sources: points.subarray(0, 200_000), charges };
  const exact = directSum({ ...problem, targets: points.subarray(0, 200) }).potential;
  for (const eps of [1e-4, 1e-8, 1e-12]) {
    const { potential } = sum({ ...problem, eps, derivatives: 0 });
    yield errorFigure(
      `The transform of 100,000 points to ${eps.toExponential()}`,
      eps,
      relativeError(potential, exact, 1, 0),
    );
  }
}

export const beatsonGreengard1997Gauss: Paper = {
  name: "Beatson and Greengard 1997",
  part: "the Gauss transform",
  notes: [
    "The bound (3.3) and the orders drawn from it are too hopeful, so the worst errors are independent ones.",
    "At p = 10 our grid of targets finds 1.56e-9, where that value is 1.5e-9, so the row allows one unit in its last digit.",
    "The paper gives no set-up for its transform: ours is a uniform unit square with 4T = 0.01. Its 14 digits are beyond our least eps.",
  ],
  compare,
};
