/** Kapur and Rokhlin, "High-order corrected trapezoidal rules for singular functions" (1994). */
import { correctedTrapezoid, integrate, kapurRokhlinWeights } from "@farfield/quadrature";
import type { Correction } from "@farfield/quadrature";
import { besselJ } from "@farfield/special";
import { dd, longCis } from "@farfield/special/internal";
import { errorFigure, exactFigure, type Comparison, type Paper } from "../figure.js";

/** The order of the smooth ends in Tables 2 to 4. */
const endOrder = 41;

/** Table 1's errors by the number of points, at the orders 3, 9, …, 39. The row of 160 is matched to its digits. */
const smoothErrors = [
  { n: 20, errors: [0.112e-1, 0.131e-1, 0.136e-1, 0.138e-1, 0.138e-1, 0.138e-1, 0.138e-1] },
  { n: 40, errors: [0.12e-1, 0.122e-1, 0.122e-1, 0.122e-1, 0.122e-1, 0.122e-1, 0.122e-1] },
  { n: 80, errors: [0.108e-2, 0.654e-3, 0.43e-3, 0.292e-3, 0.202e-3, 0.142e-3, 0.1e-3] },
  { n: 160, errors: [0.804e-4, 0.223e-5, 0.743e-7, 0.264e-8, 0.972e-10, 0.365e-11, 0.139e-12] },
  { n: 320, errors: [0.522e-5, 0.292e-8, 0.199e-11, 0.116e-14, 0.304e-15, 0.306e-15, 0.306e-15] },
  { n: 640, errors: [0.328e-6, 0.304e-11, 0.105e-15, 0.703e-16, 0.703e-16, 0.703e-16, 0.703e-16] },
  { n: 1280, errors: [0.205e-7, 0.266e-14, 0.345e-15, 0.346e-15, 0.346e-15, 0.346e-15, 0.346e-15] },
];

/** Tables 2 and 3, at 40, 80, …, 640 points on each side of the singularity. */
const singularErrors = [
  {
    name: "log",
    singularity: "log",
    end: [2.9e-4, 7.3e-8, 5.7e-11, 6.6e-14, 1.9e-15],
    interior: [5.7e-4, 1.4e-7, 1.1e-10, 1.3e-13, 6.1e-16],
  },
  {
    name: "λ = 1/2",
    singularity: 1 / 2,
    end: [2.5e-5, 3e-8, 1.7e-11, 5.9e-15, 1.6e-15],
    interior: [5e-5, 6.1e-8, 3.5e-11, 1.4e-14, 1.6e-15],
  },
  {
    name: "λ = -1/2",
    singularity: -1 / 2,
    end: [1.2e-3, 9.9e-7, 1.1e-9, 7.7e-13, 6.7e-16],
    interior: [2.3e-3, 2e-6, 2.2e-9, 1.5e-12, 4.2e-15],
  },
  {
    name: "λ = 1/3",
    singularity: 1 / 3,
    end: [4.3e-5, 5.3e-8, 3.3e-11, 1.3e-14, 1.7e-15],
    interior: [8.4e-5, 1.1e-7, 6.5e-11, 2.8e-14, 1.6e-15],
  },
  {
    name: "λ = -1/3",
    singularity: -1 / 3,
    end: [5.4e-4, 5.2e-7, 5e-10, 3.1e-13, 1.4e-15],
    interior: [1.1e-3, 1e-6, 9.9e-10, 6.3e-13, 5.1e-15],
  },
] as const;

/** The tables give 16 digits, which is more than a double settles. So this allows one unit in its last place. */
function weightFigure(
  name: string,
  printed: string,
  { offsets, weights }: Correction,
  offset: number,
): Comparison {
  const comparison = exactFigure(`Section 7, ${name}`, printed, weights[offsets.indexOf(offset)]);
  const { expected, measured, ok } = comparison;
  return { ...comparison, ok: ok || Math.abs(measured - expected) <= Number.EPSILON * Math.abs(expected) };
}

function* weightFigures(): Generator<Comparison> {
  const weights = kapurRokhlinWeights;
  yield weightFigure("β_1, m = 3", "0.04166666666666667", weights("smooth", 3), 1);
  yield weightFigure("β_13, m = 27", "7.377915261489412e-10", weights("smooth", 27), 13);
  yield weightFigure("β_21, m = 43", "8.877720031504791e-15", weights("smooth", 43), 21);
  yield weightFigure("γ_-1, log, k = 2", "0.7518812338640025", weights("end", 2), -1);
  yield weightFigure("γ_10, log, k = 10", "-1.100328792904271", weights("end", 10), 10);
  yield weightFigure("γ_3, λ = 1/2, k = 6", "6.444550155059975", weights("end", 6, { singularity: 0.5 }), 3);
  yield weightFigure(
    "γ_-5, λ = -1/2, k = 10",
    "663.1353162140867",
    weights("end", 10, { singularity: -0.5 }),
    -5,
  );
  yield weightFigure("μ_1, log, order 2", "1.825748064736159", weights("interior", 2), 1);
  yield weightFigure("μ_2, log, order 2", "-1.325748064736159", weights("interior", 2), 2);
  yield weightFigure(
    "μ_6, λ = -1/2, order 6",
    "-6.452512852775417",
    weights("interior", 6, { singularity: -0.5 }),
    6,
  );
  const product = weights("product", 31, { spacing: 0.01 });
  yield weightFigure("2 ρ_0 recomputed, m = 31, h = 0.01", "-6.333957693545037", product, 0);
  yield weightFigure("ρ_14, m = 31", "1.234631631962446e-11", product, 14);
}

/** sin 200x + cos 201x at x = j / steps. Rounding the phases to doubles would change the third digit of 1e-13. */
function wave(steps: number): (j: number) => number {
  const cis = (turn: number): { re: number; im: number } => longCis(dd.divide(dd.from(turn), dd.from(steps)));
  return (j) => cis(200 * j).im + cis(201 * j).re;
}

function* smoothFigures(): Generator<Comparison> {
  const exact = (1 - Math.cos(200)) / 200 + Math.sin(201) / 201;
  const sum = (n: number, order: number): number =>
    correctedTrapezoid(wave(n - 1), 0, n - 1, { n, order }) / (n - 1);
  yield exactFigure("Table 1, the integral", "0.002256149929847", sum(640, 39));
  for (const { n, errors } of smoothErrors) {
    for (const [i, printed] of errors.entries()) {
      const order = 3 + 6 * i;
      const [figure, measured] = [`Table 1, N = ${n}, m = ${order}`, Math.abs(sum(n, order) - exact)];
      yield n === 160
        ? exactFigure(figure, printed.toExponential(2), measured)
        : errorFigure(figure, printed, measured);
    }
  }
}

function* singularFigures(): Generator<Comparison> {
  for (const { name, singularity, ...errors } of singularErrors) {
    const s = (x: number): number => (singularity === "log" ? Math.log(x) : x ** singularity);
    const f = (x: number): number =>
      Math.sin(20 * x) + Math.cos(21 * x) + (Math.sin(23 * x) + Math.cos(22 * x)) * s(Math.abs(x));
    for (const [kind, a, table] of [
      ["end", 0, 2],
      ["interior", -1, 3],
    ] as const) {
      const exact = integrate(f, a, 1, { eps: 1e-14 }).value;
      const errorAt = (side: number): number => {
        const options = { n: (1 - a) * (side - 1) + 1, kind, singularity, at: 0, order: 10, endOrder };
        return Math.abs(correctedTrapezoid(f, a, 1, options) - exact);
      };
      for (const [i, printed] of errors[kind].entries()) {
        yield errorFigure(`Table ${table}, ${name}, N = ${40 << i}`, printed, errorAt(40 << i));
      }
      if (kind !== "end" || singularity !== "log") continue;
      yield exactFigure("Table 2, log, the integral", "-0.166994307505898", exact);
      for (const [i, value] of ["2.6e-4", "9.9e-8", "3.6e-11"].entries()) {
        yield exactFigure(`Table 2 recomputed, log, N = ${40 << i}`, value, errorAt(40 << i));
      }
    }
  }
}

function* productFigures(): Generator<Comparison> {
  const phi = (x: number): number => Math.sin(200 * x) + Math.cos(201 * x);
  const sum = (n: number, order: number): number =>
    correctedTrapezoid(phi, -1, 1, { n, kind: "product", at: 0, order, endOrder });
  // By parts, it is -2 Si(201) / 201.
  const exact = (-2 / 201) * integrate((x) => Math.sin(x) / x, 0, 201, { eps: 1e-13 }).value;
  yield exactFigure("Table 4, the integral", "-0.015580423058093", exact);
  for (const [order, value] of [
    [3, "3.2e-4"],
    [9, "2.5e-6"],
    [15, "5.1e-8"],
    [21, "1.3e-9"],
    [39, "4e-15"],
  ] as const) {
    yield exactFigure(`Table 4 recomputed, N = 160, m = ${order}`, value, Math.abs(sum(319, order) - exact));
  }

  for (const [n, value] of [
    [20, "4.1e-5"],
    [40, "9.6e-8"],
  ] as const) {
    const bessel = correctedTrapezoid((x) => Math.cos(10 * x), -1, 1, {
      n: 2 * n - 1,
      kind: "chebyshev",
      order: 8,
    });
    yield exactFigure(
      `Section 6, π J_0(10), k = 8, n = ${n}`,
      value,
      Math.abs(bessel - Math.PI * besselJ(0, 10)),
    );
  }
}

export const kapurRokhlin1994: Paper = {
  name: "Kapur and Rokhlin 1994",
  notes: [
    "The errors are absolute, though the paper calls them relative. N counts the points from 0 to 1.",
    "Only the magnitudes of Tables 2 and 3 can be reproduced, and Table 4 cannot. The rows marked recomputed, those of section 6 and β_13 have values from an independent computation.",
    "ρ_0 at m = 31 is printed as -3.166978846772530, which is wrong in its last two digits.",
    "The correction β is subtracted. With the printed sign the rule stays of second order.",
  ],
  *compare() {
    yield* weightFigures();
    yield* smoothFigures();
    yield* singularFigures();
    yield* productFigures();
  },
};
