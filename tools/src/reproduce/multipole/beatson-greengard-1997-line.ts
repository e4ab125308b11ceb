/** Sections 1.2 and 2 of Beatson and Greengard (1997): kernels of finite rank, and multiquadrics on a line. */
import { seededRandom } from "@farfield/core/internal";
import { finiteRankSum, multiquadricSpline } from "@farfield/fmm";
import {
  directLineSum,
  multiquadricSeries,
  multiquadricSeriesAt,
  relativeError,
} from "@farfield/fmm/internal";
import { boundFigure, errorFigure, exactFigure, largestDifference, type Comparison } from "../figure.js";

const unitSeries = (t: number, c: number, order: number): ReturnType<typeof multiquadricSeries> =>
  multiquadricSeries(
    { points: Float64Array.of(t), charges: Float64Array.of(1) },
    c,
    { center: 0, radius: 1 },
    order,
  );

export function* lineFigures(): Generator<Comparison> {
  const [t, c] = [0.6, 0.3];
  const printed = [
    1,
    -t,
    c ** 2 / 2,
    (t * c ** 2) / 2,
    (4 * t ** 2 * c ** 2 - c ** 4) / 8,
    (4 * t ** 3 * c ** 2 - 3 * t * c ** 4) / 8,
  ];
  const { coefficients } = unitSeries(t, c, 4);
  yield largestDifference("Eq. 2.1, six coefficients", printed, (k) => coefficients[k], 1e-15);

  // The worst case has t = c = h and x = 3h. Its terms repeat their signs every eight, and also fall as n^(-3/2).
  const terms = unitSeries(1, 1, 808).coefficients;
  const growth = ((terms[808] / terms[800]) * (808 / 800) ** 1.5) ** (1 / 8);
  yield exactFigure("Eq. 2.6, gain of each term", "2.12", 3 / growth);
  for (const order of [5, 15, 30]) {
    const bound = (4 * 2.12 ** -(order + 1)) / (1 - 1 / 2.12);
    const error = Math.abs(multiquadricSeriesAt(unitSeries(1, 1, order), 3) - Math.sqrt(5));
    yield boundFigure(`Eq. 2.6, bound at p = ${order}`, bound, error);
  }

  const random = seededRandom(1);
  const sources = Float64Array.from({ length: 10_000 }, () => random());
  const [charges, targets] = [sources.map(() => 2 * random() - 1), sources.subarray(0, 200)];
  const spline = multiquadricSpline({ centers: sources, coefficients: charges, shape: 1e-4, eps: 1e-10 });
  const exact = directLineSum({ multiquadric: 1e-4 }, sources, charges, targets);
  yield errorFigure(
    "Section 2.1, treecode at ε = 1e-10",
    1e-10,
    relativeError(spline.evaluate(targets), exact, 1, 0),
  );

  const phases = (x: number): number[] => [Math.cos(x), Math.sin(x)];
  const found = finiteRankSum({ targetFactors: phases, sourceFactors: phases, sources, charges, targets });
  const cosines = directLineSum((x, y) => Math.cos(x - y), sources, charges, targets);
  yield errorFigure(
    "Section 1.2, cos(x − y) as rank 2, exact to rounding",
    1e-14,
    relativeError(found, cosines, 1, 0),
  );
}
