/** Chapters 3 to 7 of Martinsson and Tygert (2013): the Dirichlet problem, iterations, norms and decompositions. */
import { largestError } from "../errors.js";
import { planLaplace } from "@farfield/boundary";
import { seededRandom } from "@farfield/core/internal";
import {
  estimateNorm,
  gmres,
  interpolativeDecomposition,
  multiply,
  neumannSeries,
  svd,
} from "@farfield/linalg";
import { ellipse, harmonic, matrixOf } from "./ellipse.js";
import { boundFigure, errorFigure, exactFigure, type Comparison, type Paper } from "../figure.js";

const NODES = 128;

function* dirichletProblem(): Generator<Comparison> {
  const setting = { curves: [ellipse()], side: "interior", boundary: "dirichlet", eps: 1e-13 } as const;
  const plan = planLaplace({ ...setting, quadrature: "trapezoid", nodes: NODES });
  const [inside, close] = plan.solve({ dirichlet: harmonic }).evaluate([0.3, 0.2, 0, 1 - 1e-10]);
  yield errorFigure(
    "(3.7): Re e^z on the ellipse, at 0.3 + 0.2i",
    1e-15,
    Math.abs(inside - harmonic(0.3, 0.2)),
  );
  yield boundFigure("the same 1e-10 from the curve", 1e-12, Math.abs(close - harmonic(0, 1 - 1e-10)));
  const rows = matrixOf(NODES, (x) => plan.apply(x));
  const { values } = svd(rows);
  yield exactFigure("(3.6): the condition number", "3.000", values[0] / values[NODES - 1]);

  // The eigenvalues are −1 and −(1 ± 3^−n) / 2, so the terms of the series for −A fall by 2/3.
  const b = Float64Array.from({ length: NODES }, seededRandom(1));
  const negated = (x: Float64Array): Float64Array => multiply(rows, x).map((value) => -value);
  const [series, krylov] = [neumannSeries, gmres].map((solve) => solve(negated, b, { tolerance: 1e-12 }));
  const [before, last] = series.history.slice(-2);
  yield exactFigure("(4.3): the rate of the Neumann series", "0.667", last / before);
  yield boundFigure(
    "chapter 4: GMRES takes no more steps than the series",
    series.iterations,
    krylov.iterations,
  );
  yield boundFigure(
    "their solutions' difference",
    1e-10,
    largestError(series.x, (i) => krylov.x[i]),
  );
}

/** The hard case for the power method: one singular value of 1 above many that are just under a half. */
function* normEstimates(n: number, trials: number): Generator<Comparison> {
  const apply = (x: Float64Array): Float64Array => x.map((value, i) => (i === 0 ? value : 0.49 * value));
  const operator = { columns: n, apply, applyAdjoint: apply };
  for (const j of [2, 3, 5]) {
    const estimates = Array.from({ length: trials }, (_, seed) =>
      estimateNorm(operator, { iterations: j, seed: seed + 1 }),
    );
    yield boundFigure(
      `chapter 5, j = ${j}: the largest estimate of a norm of 1`,
      1 + 1e-15,
      Math.max(...estimates),
    );
    const failures = estimates.filter((estimate) => estimate < 0.5).length / trials;
    yield boundFigure(
      `chapter 5, j = ${j}: the share under ½`,
      Math.sqrt(n / (2 * j - 1)) * 4 ** -j,
      failures,
    );
  }
}

function* decompositions(n: number): Generator<Comparison> {
  const indices = Array.from({ length: n }, (_, i) => i);
  const rows = indices.map((i) => indices.map((j) => 1 / (1 + 40 * ((i - j) / n) ** 2)));
  const singular = svd(rows).values;
  for (const k of [5, 20]) {
    const { skeleton, interpolation } = interpolativeDecomposition(rows, { rank: k });
    const name = `chapter 7, k = ${k}, property`;
    const block = Float64Array.from(
      { length: k * k },
      (_, at) => interpolation.values[n * Math.floor(at / k) + skeleton[at % k]],
    );
    yield boundFigure(
      `${name} 1: distance from the identity`,
      0,
      largestError(block, (at) => Number(at % (k + 1) === 0)),
    );
    yield boundFigure(
      `${name} 2: the largest entry of P`,
      2,
      largestError(interpolation.values, () => 0),
    );
    const { values } = svd(interpolation);
    const growth = Math.sqrt(4 * k * (n - k) + 1);
    yield boundFigure(`${name} 3: ‖P‖`, growth, values[0]);
    yield boundFigure(`${name} 4: 1 / the least singular value of P`, 1 + 1e-14, 1 / values[k - 1]);
    const product = multiply(
      rows.map((row) => Array.from(skeleton, (column) => row[column])),
      interpolation,
    ).values;
    const difference = rows.map((row, i) => row.map((entry, j) => product[n * i + j] - entry));
    yield boundFigure(`${name} 6: ‖BP − A‖`, growth * singular[k], svd(difference).values[0]);
  }
}

export const martinssonTygert2013Equations: Paper = {
  name: "Martinsson and Tygert 2013",
  part: "chapters 3 to 7",
  notes: [
    "The notes have no experiments. The ellipse (2 cos t, sin t) with 128 nodes is ours, and its figures follow from its known eigenvalues.",
    "The decomposition is held to the notes' bounds for a practical algorithm, with β = 2.",
  ],
  *compare() {
    yield* dirichletProblem();
    yield* normEstimates(100, 200);
    yield* decompositions(80);
  },
};
