/** Matviyenko, "On the evaluation of Bessel functions", in the final report of Rokhlin, Coifman and Wickerhauser (1994). */
import { besselCutoffOrder, besselSequence, hankel1, type Complex } from "@farfield/special";
import { debyeMonotonic, debyeOscillating } from "@farfield/special/internal";
import { errorFigure, exactFigure, type Comparison, type Paper } from "../figure.js";
import { halfOrderBessel } from "./half-order-bessel.js";

const THIRTEEN_DIGITS = 1e-13;

/** Table 1: the least g = |x - ν| / x^(1/3) for so many terms of Debye's expansions. */
const debyeTable = [
  { terms: 5, gap: 23 },
  { terms: 9, gap: 10 },
  { terms: 13, gap: 7 },
  { terms: 17, gap: 6.5 },
];

/** The exact rows of Tables 2 and 3, with the first column corrected. */
const cutoffArguments = [1, 2, 10, 50, 100, 1000, 10_000, 100_000];
const cutoffRows = [
  ["J", 1e-5, "6.286 8.37 20.10 66.38 120.2 1040.8 10082.1 100163.9"],
  ["J", 1e-10, "10.316 13.15 27.60 78.79 135.8 1074.5 10156.0 100326.7"],
  ["J", 1e-20, "17.210 21.20 39.76 98.33 160.1 1126.2 10267.8 100569.4"],
  ["J", 1e-30, "23.393 28.34 50.25 114.8 180.5 1169.0 10359.7 100768.1"],
  ["Y", 1e-5, "7.457 9.89 23.02 72.26 128.2 1062.5 10139.0 100309.4"],
  ["Y", 1e-10, "11.462 14.59 30.18 83.76 142.5 1092.2 10202.1 100443.3"],
  ["Y", 1e-20, "18.337 22.57 42.07 102.6 165.7 1140.7 10305.2 100663.6"],
  ["Y", 1e-30, "24.510 29.68 52.43 118.7 185.6 1181.9 10392.9 100851.4"],
] as const;

/** Of J + iY: relative to the modulus where it oscillates, and to each part beyond. */
function hankelError(order: number, x: number, found: Complex, exact: Complex): number {
  if (order >= x) return Math.max(Math.abs(found.re / exact.re - 1), Math.abs(found.im / exact.im - 1));
  return Math.hypot(found.re - exact.re, found.im - exact.im) / Math.hypot(exact.re, exact.im);
}

function worstOverOrders(x: number): number {
  const { j, y } = halfOrderBessel(Math.ceil(x + 16 * Math.cbrt(x)), x);
  const errors = j.map((re, k) => hankelError(k + 0.5, x, hankel1(k + 0.5, x), { re, im: y[k] }));
  return errors.reduce((a, b) => Math.max(a, b));
}

function debyeError(terms: number, gap: number, x: number): number {
  const orders = [x - gap * Math.cbrt(x), x + gap * Math.cbrt(x)].filter((order) => order >= 0);
  const errors = orders.map((order) => {
    const truncated = (order < x ? debyeOscillating : debyeMonotonic)(order, x, terms);
    return hankelError(order, x, truncated, hankel1(order, x));
  });
  return Math.max(...errors);
}

function* identities(x: number): Generator<Comparison> {
  const j = besselSequence("J", Math.ceil(besselCutoffOrder(x, 1e-20)) + 2, x);
  const sumOverAll = (term: (n: number) => number): number =>
    j.subarray(2).reduce((sum, _, k) => sum + 2 * term(k + 1), term(0));
  const slope = (n: number): number => (n === 0 ? -j[1] : (j[n - 1] - j[n + 1]) / 2);
  const defects = {
    "Eq. 234, Σ J_n² - 1": sumOverAll((n) => j[n] ** 2) - 1,
    "Eq. 235, Σ J_2n - 1": sumOverAll((n) => (n % 2 === 0 ? j[n] : 0)) - 1,
    "Eq. 240, Σ J_n'² - 1/2": sumOverAll((n) => slope(n) ** 2) - 0.5,
  };
  for (const [name, defect] of Object.entries(defects)) {
    yield errorFigure(`${name}, x = ${x}`, THIRTEEN_DIGITS, Math.abs(defect));
  }
}

function* compare(): Generator<Comparison> {
  for (const x of [2, 9, 17, 100, 150, 1000, 10_000, 100_000]) {
    yield errorFigure(
      `13 digits of H for ν up to x + 16 x^(1/3), x = ${x}`,
      THIRTEEN_DIGITS,
      worstOverOrders(x),
    );
  }
  for (const { terms, gap } of debyeTable) {
    const error = Math.max(...[17.5, 30, 200].map((x) => debyeError(terms, gap, x)));
    yield errorFigure(`Table 1, ${terms} terms at g = ${gap}`, THIRTEEN_DIGITS, error);
  }
  for (const [kind, eps, row] of cutoffRows) {
    const name = kind === "J" ? "Table 2, order at which J" : "Table 3, order at which -1/Y";
    for (const [i, printed] of row.split(" ").entries()) {
      const x = cutoffArguments[i];
      yield exactFigure(
        `${name} is ${eps.toExponential()}, x = ${x}`,
        printed,
        besselCutoffOrder(x, eps, kind),
      );
    }
  }
  for (const x of [10, 1000, 100_000]) yield* identities(x);
}

export const matviyenko: Paper = {
  name: "Matviyenko 1994",
  notes: [
    "The 13 digits are checked at every half-integer order, against recurrences in extended precision.",
    "Near ν = x we use Olver's expansion or a short recurrence, in place of the paper's contour integrals.",
    "Table 1 is the worst truncation error at x = 17.5, 30 and 200, on either side of ν = x.",
    "The column x = 1 of Tables 2 and 3 is misprinted by 0.02 to 0.04, and is compared with recomputed values.",
    "Their asymptotic rows are left out, since we solve for the order itself.",
  ],
  compare,
};
