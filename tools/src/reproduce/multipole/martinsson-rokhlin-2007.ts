/** Martinsson and Rokhlin, "An accelerated kernel-independent fast multipole method in one dimension" (2007). */
import { sampleIndices, seededRandom } from "@farfield/core/internal";
import { legendreProjector, planLineSum } from "@farfield/fmm";
import { directLineSum, relativeError } from "@farfield/fmm/internal";
import { gaussLegendre } from "@farfield/quadrature";
import { errorFigure, type Comparison, type Paper } from "../figure.js";

const COUNT = 10_000;
const SAMPLED = 1000;

/** P_0(x) … P_k(x). Stepping by their differences keeps the digits that the usual recurrence loses near ±1. */
function fillLegendre(x: number, P: Float64Array): Float64Array {
  for (let m = 0, value = 1, difference = 0; m < P.length; m++) {
    P[m] = x < 0 && m % 2 === 1 ? -value : value;
    difference = (m * difference + (2 * m + 1) * (Math.abs(x) - 1) * value) / (m + 1);
    value += difference;
  }
  return P;
}

/** Eq. 6.2, whose kernel is Σ (2m + 1) P_m(x) P_m(y)/(k + 1). As printed it cancels near ±1, to 1e-8. */
function legendreSum(
  nodes: Float64Array,
  k: number,
  charges: Float64Array,
  targets: Float64Array,
): Float64Array {
  const [P, moments] = [new Float64Array(k + 1), new Float64Array(k + 1)];
  nodes.forEach((y, j) => {
    fillLegendre(y, P);
    for (let m = 0; m <= k; m++) moments[m] += P[m] * charges[j];
  });
  return targets.map(
    (x) => fillLegendre(x, P).reduce((total, p, m) => total + (2 * m + 1) * p * moments[m], 0) / (k + 1),
  );
}

function* compare(): Generator<Comparison> {
  const random = seededRandom(1);
  const charges = Float64Array.from({ length: COUNT }, () => 2 * random() - 1);
  const rows = sampleIndices(COUNT, SAMPLED, random);
  const sample = (values: Float64Array): Float64Array => Float64Array.from(rows, (i) => values[i]);

  /** Equation A.1. */
  function* errors(
    name: string,
    all: Float64Array,
    exact: Float64Array,
    rms: number,
    max?: number,
  ): Generator<Comparison> {
    const found = sample(all);
    yield errorFigure(`${name}, E_rms`, rms, relativeError(found, exact, 1, 0));
    if (max === undefined) return;
    const mean = exact.reduce((total, u) => total + Math.abs(u), 0) / SAMPLED;
    yield errorFigure(`${name}, E_max`, max, Math.max(...found.map((u, i) => Math.abs(u - exact[i]))) / mean);
  }

  const sources = charges.map(() => random());
  const logarithms = directLineSum("log", sources, charges, sample(sources));
  const ofLogarithm = (eps: number): Float64Array =>
    planLineSum({ kernel: "log", sources, eps }).apply(charges);
  yield* errors("Table 2, logarithm", ofLogarithm(1e-10), logarithms, 2.9e-11, 2.4e-10);

  const [{ nodes, weights }, degree] = [gaussLegendre(COUNT), Math.round(COUNT / 3)];
  const values = charges.map((q, i) => (2 * q) / ((degree + 1) * weights[i]));
  const projection = legendreProjector({ nodes, weights, degree, eps: 1e-10 }).apply(values);
  yield* errors(
    "Table 3, Legendre",
    projection,
    legendreSum(nodes, degree, charges, sample(nodes)),
    1e-12,
    2e-9,
  );

  const [even, a] = [charges.map((_, i) => (2 * i) / (COUNT - 1) - 1), (Math.PI * COUNT) / 5];
  const sinc = (x: number, y: number): number => (x === y ? a : Math.sin(a * (x - y)) / (x - y));
  const filtered = planLineSum({ kernel: { sinc: a }, sources: even, eps: 1e-10 }).apply(charges);
  yield* errors("Table 4, sinc", filtered, directLineSum(sinc, even, charges, sample(even)), 2e-10, 4.6e-9);

  yield* errors("Table 5, ε = 10^-3.5", ofLogarithm(10 ** -3.5), logarithms, 2.2e-4);
  yield* errors("Table 5, ε = 1e-7", ofLogarithm(1e-7), logarithms, 1e-7);
  yield* errors("Table 5, ε = 1e-14", ofLogarithm(1e-13), logarithms, 4.5e-15);
}

export const martinssonRokhlin2007: Paper = {
  name: "Martinsson and Rokhlin 2007",
  notes: [
    `These are the rows for N = ${COUNT}, with errors taken at ${SAMPLED} of the points.`,
    "The last row is run at our smallest eps, 1e-13.",
  ],
  compare,
};
