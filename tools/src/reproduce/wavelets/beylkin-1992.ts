/** Beylkin, "On the representation of operators in bases of compactly supported wavelets" (1992). */
import { sparseMultiply, svd } from "@farfield/linalg";
import {
  derivative,
  derivativeStencil,
  diagonalPreconditioner,
  exactDerivativeStencil,
  fractionalDerivative,
  hilbertTransform,
  integerShift,
  type Operator,
  type Wavelet,
} from "@farfield/wavelets";
import { exactFigure, largestDifference, type Comparison, type Paper } from "../figure.js";
import {
  CONDITION_NUMBERS,
  DECIMALS,
  FRACTIONS,
  HALF_DERIVATIVE,
  HILBERT,
  SHIFT,
} from "./beylkin-1992-tables.js";

/** How many of the fractions from r_first on are the printed ones. */
function equalFractions(
  figure: string,
  M: number,
  order: number,
  first: number,
  printed: readonly string[],
): Comparison {
  const stencil = exactDerivativeStencil(`db${M}`, order);
  const ours = stencil.values.slice(first - stencil.first).map((r) => `${r.numerator}/${r.denominator}`);
  const measured = ours.filter((fraction, k) => fraction === printed[k]).length;
  return {
    figure: `${figure}, equal fractions`,
    expected: printed.length,
    measured,
    ok: measured === printed.length,
  };
}

/** A column of the standard form, as a function of the distance from the diagonal. */
function aroundDiagonal(operator: Operator, column: number): (l: number) => number {
  const unit = new Float64Array(operator.size).fill(1, column, column + 1);
  const entries = sparseMultiply(operator.toStandardForm().matrix, unit);
  return (l) => entries[column + l];
}

/** The four-tap filter of Remark 1. */
function familyMember(nu: number): Wavelet {
  const recLo = Float64Array.of(nu * (nu - 1), 1 - nu, nu + 1, nu * (nu + 1)).map(
    (h) => h / Math.SQRT2 / (nu * nu + 1),
  );
  const recHi = recLo.toReversed().map((h, k) => (-1) ** k * h);
  const filters = { recLo, recHi, decLo: recLo.toReversed(), decHi: recHi.toReversed() };
  return { name: `ν = ${nu}`, orthogonal: true, length: 4, vanishingMoments: 1, ...filters };
}

function* derivatives(): Generator<Comparison> {
  for (const [M, printed] of Object.entries(FRACTIONS)) {
    yield equalFractions(`Section 3, d/dx for M = ${M}`, Number(M), 1, 1, printed);
  }
  yield equalFractions("Remark 3, third derivative for M = 2", 2, 3, -2, [
    "1/2",
    "-1/1",
    "0/1",
    "1/1",
    "-1/2",
  ]);
  const nu = 0.5;
  const closedForms = [-((1 + nu ** 2) ** 2), nu ** 2 * (1 - nu ** 2)].map((r) => r / (6 * nu ** 4 + 2));
  const { values } = derivativeStencil(familyMember(nu));
  yield largestDifference("Remark 1, r_1 and r_2 at ν = 1/2", closedForms, (k) => values[3 + k], 1e-14);

  const D = derivative({ wavelet: "db3", size: 64 });
  const alphas = [1, 2, 3, 4].map((l) => 4 * D.coefficient(2 * l) - D.coefficient(l));
  const firstLevel = aroundDiagonal(D, 16);
  yield largestDifference("Remark 2, α_l = 4 r_2l - r_l", alphas, (k) => 2 * firstLevel(k + 1), 1e-14);

  for (const [M, printed] of Object.entries(DECIMALS)) {
    const stencil = derivativeStencil(`db${M}`);
    const ratio = (k: number): number => stencil.values[k + 1 - stencil.first] / printed[k];
    yield largestDifference(
      `Table 1, M = ${M}, relative`,
      printed.map(() => 1),
      ratio,
      1e-10,
    );
  }
}

/** Without the zero singular value of the constants. */
export function conditionNumber(operator: Operator): number {
  const { values } = svd(operator.toDense(), { vectors: false });
  return values[0] / values[values.length - 2];
}

function* conditionNumbers(): Generator<Comparison> {
  for (const [table, M] of [
    [2, 3],
    [3, 6],
  ]) {
    for (const [size, plain, preconditioned] of CONDITION_NUMBERS[M]) {
      const D = derivative({ wavelet: `db${M}`, size, order: 2 });
      const P = diagonalPreconditioner(D, { order: 2, split: true });
      const figure = `Table ${table}, M = ${M}, N = ${size}`;
      yield exactFigure(`${figure}, κ`, plain, conditionNumber(D));
      yield exactFigure(`${figure}, κ_p`, preconditioned, conditionNumber(P.product(D).product(P)));
    }
  }
}

function* convolutions(): Generator<Comparison> {
  const H = hilbertTransform({ wavelet: "db6", size: 2 });
  yield largestDifference("Table 4, Hilbert transform", HILBERT, (k) => -H.coefficient(k + 1), 1e-8);
  const half = fractionalDerivative({ wavelet: "db6", size: 2, order: 0.5 });
  yield largestDifference(
    "Table 5, derivative of order 1/2",
    HALF_DERIVATIVE,
    (k) => half.coefficient(k - 7),
    1e-8,
  );

  for (const [k, printed] of SHIFT.entries()) {
    const levels = k + 1;
    const size = 16 << levels;
    const t = aroundDiagonal(integerShift({ wavelet: "db3", size, levels, shift: 1 }), size - 8);
    yield largestDifference(`Table 6, unit shift, j = ${levels}`, printed, (i) => t(i - 4), 1e-13);
  }
}

export const beylkin1992: Paper = {
  name: "Beylkin 1992",
  notes: [
    "A row for a whole table gives the largest difference from its entries, beside the most that is allowed.",
    "The third derivative printed in Remark 3 has the wrong sign for (4.4), and is negated here.",
    "The paper's Hilbert transform is minus the usual one, which is ours. Tables 4 and 5 claim an accuracy of 1e-7.",
  ],
  compare: () => [...derivatives(), ...conditionNumbers(), ...convolutions()],
};
