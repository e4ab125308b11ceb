// Symmetric rules on the triangle, with positive weights and inner nodes, by the Levenberg-Marquardt method from
// random starts.
import { seededRandom, type Random } from "@farfield/core/internal";
import { gaussJacobi, gaussLegendre } from "@farfield/quadrature";
import { factorial } from "@farfield/special/internal";
import { dot, solveDamped, triangularize, type Columns } from "../least-squares.js";
import type { Table } from "./table.js";

/** The degree, and the numbers of orbits with 1, 3 and 6 nodes. Degree 3 has no rule smaller than degree 4's. */
type Plan = readonly [degree: number, centres: number, medians: number, general: number];

export const trianglePlans: readonly Plan[] = [
  [1, 1, 0, 0],
  [2, 0, 1, 0],
  [4, 0, 2, 0],
  [5, 1, 2, 0],
  [6, 0, 2, 1],
  [7, 0, 3, 1],
  [8, 1, 3, 1],
  [9, 1, 4, 1],
  [10, 1, 2, 3],
  [11, 1, 5, 2],
  [12, 0, 5, 3],
  [13, 1, 4, 4],
  [14, 0, 6, 4],
];

/** An orbit's share of the area, and its barycentric coordinates. */
interface Orbit {
  readonly size: number;
  readonly share: number;
  readonly point: readonly number[];
}

const PERMUTATIONS = ["012", "120", "201", "102", "210", "021"].map((order) => [...order].map(Number));

/**
 * The symmetrized monomials of one degree in the barycentric coordinates, each scaled to a mean of 1. A symmetric
 * rule need meet only these. Every monomial is a positive sum of them, so their relative errors bound all others.
 */
function invariants(degree: number): (point: readonly number[]) => Float64Array {
  const exponents: number[][] = [];
  for (let i = 0; 3 * i <= degree; i++) {
    for (let j = i; i + 2 * j <= degree; j++) exponents.push([i, j, degree - i - j]);
  }
  const scales = exponents.map((own) =>
    own.reduce((scale, e) => scale / factorial(e), factorial(degree + 2) / 12),
  );
  return (point) => {
    const powers = point.map((x) => Array.from({ length: degree + 1 }, (_, e) => x ** e));
    return Float64Array.from(exponents, ([i, j, k], m) =>
      PERMUTATIONS.reduce(
        (sum, [a, b, c]) => sum + scales[m] * powers[a][i] * powers[b][j] * powers[c][k],
        0,
      ),
    );
  };
}

/** Takes errors in the invariants to errors in an orthonormal basis of them, in which the search does far better. */
function whitener(degree: number): (errors: Float64Array) => Float64Array {
  const radial = gaussJacobi(degree + 1, 0, 1, { interval: [0, 1] });
  const across = gaussLegendre(degree + 1, { interval: [0, 1] });
  const evaluate = invariants(degree);
  const rows = [...radial.nodes].flatMap((r, i) =>
    Array.from(across.nodes, (t, j) => {
      const scale = Math.sqrt(2 * radial.weights[i] * across.weights[j]);
      return evaluate([1 - r, r * t, r * (1 - t)]).map((value) => scale * value);
    }),
  );
  const r: Columns = Array.from(rows[0], (_, m) => Float64Array.from(rows, (row) => row[m]));
  triangularize(r);
  return (errors) => {
    const white = new Float64Array(errors.length);
    errors.forEach((error, m) => (white[m] = (error - dot(white, r[m])) / r[m][m]));
    return white;
  };
}

/** The unknowns are, for each orbit, the square root of its share and its 0, 1 or 2 free coordinates. */
function toOrbits(sizes: readonly number[], unknowns: Float64Array): Orbit[] {
  let next = 0;
  return sizes.map((size) => {
    const share = unknowns[next++] ** 2;
    if (size === 1) return { size, share, point: [1 / 3, 1 / 3, 1 / 3] };
    const a = unknowns[next++];
    const b = size === 3 ? a : unknowns[next++];
    return { size, share, point: [a, b, 1 - a - b] };
  });
}

function randomStart(sizes: readonly number[], random: Random): Float64Array {
  const count = sizes.reduce((sum, size) => sum + size);
  return Float64Array.from(
    sizes.flatMap((size) => {
      const free = size === 6 ? [random() ** 2 / 3, random() / 2] : size === 3 ? [random() / 2] : [];
      return [Math.sqrt(size / count), ...free];
    }),
  );
}

function minimize(residualOf: (unknowns: Float64Array) => Float64Array, start: Float64Array): Float64Array {
  const difference = 1e-8;
  let [unknowns, residual, damping] = [start, residualOf(start), 3];
  for (let step = 0; step < 80 && damping < 1e3; step++) {
    const jacobian = Array.from(unknowns, (x, j) =>
      residualOf(unknowns.with(j, x + difference)).map((moved, m) => (moved - residual[m]) / difference),
    );
    const change = solveDamped(jacobian, residual, damping);
    const trial = unknowns.map((x, j) => x - change[j]);
    const trialResidual = residualOf(trial);
    const isBetter = dot(trialResidual, trialResidual) < dot(residual, residual);
    if (isBetter) [unknowns, residual] = [trial, trialResidual];
    damping *= isBetter ? 1 / 2 : 3;
  }
  return unknowns;
}

/** Each orbit as the weight of one node, for the area 1/2, and its barycentric coordinates. */
export function triangleOrbits([degree, ...counts]: Plan): number[][] {
  const sizes = [1, 3, 6].flatMap((size, i) => Array<number>(counts[i]).fill(size));
  const [evaluate, whiten, random] = [invariants(degree), whitener(degree), seededRandom(degree)];
  function errorsOf(unknowns: Float64Array): Float64Array {
    const terms = toOrbits(sizes, unknowns).map(({ share, point }) =>
      evaluate(point).map((value) => share * value),
    );
    return terms[0].map((_, m) => terms.reduce((sum, term) => sum + term[m], 0) - 1);
  }
  for (;;) {
    const near = minimize((unknowns) => whiten(errorsOf(unknowns)), randomStart(sizes, random));
    if (errorsOf(near).some((error) => Math.abs(error) > 1e-9)) continue;
    // Whitening magnifies rounding, so the last digits come from the errors themselves.
    const found = minimize(errorsOf, near);
    const orbits = toOrbits(sizes, found);
    const isInside = orbits.every(({ point }) => Math.min(...point) > 1e-3);
    if (isInside && errorsOf(found).every((error) => Math.abs(error) < 2e-15)) {
      return orbits.map(({ size, share, point }) => [share / (2 * size), ...point]);
    }
  }
}

export const triangleTable: Table = {
  path: "packages/quadrature/src/surface/triangle-table.ts",
  source() {
    const rules = trianglePlans.map((plan) => ({ degree: plan[0], orbits: triangleOrbits(plan) }));
    return [
      "/** The weight of each of its nodes, and the barycentric coordinates of one. The others are their permutations. */",
      "export type Orbit = readonly [weight: number, a: number, b: number, c: number];\n",
      "/** Symmetric rules on a triangle of area 1/2, by ascending degree. */",
      `export const symmetricRules: readonly { degree: number; orbits: readonly Orbit[] }[] = ${JSON.stringify(rules)};`,
    ].join("\n");
  },
};
