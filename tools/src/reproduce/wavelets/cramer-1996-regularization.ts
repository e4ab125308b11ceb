/** Chapter 5 of Cramer, "A multiresolution approach to fast summation and regularization of singular operators" (1996). */
import { lu, multiply, type DenseMatrix } from "@farfield/linalg";
import { autocorrelation, singularOperator } from "@farfield/wavelets";
import { exactFigure, largestDifference, type Comparison, type Paper } from "../figure.js";

/** t_0 to t_5 of 1/x² for M = 3: the column "Classical", and the same from a Fourier integral. */
const CLASSICAL = ["-5.471", "2.359", "-0.058", "0.150", "0.064", "0.040"];
const RECOMPUTED = ["-5.47100484", "2.35852180", "-0.05843574", "0.15016491", "0.06385979", "0.04005398"];

/** Example 2. */
const EIGENVALUES = [1, 1 / 2, 1 / 4, 1 / 4, 1 / 8, -1 / 16, -1 / 16];

/** The first three rows of Example 5, without the column of zeros. The last three mirror them. */
const RESTRICTED_INVERSE = [
  [16 / 17, 0, 0, 0, 0, 0],
  [47 / 119, 55 / 63, -8 / 63, 1 / 63, 1 / 63, 2 / 119],
  [256 / 119, 128 / 63, 128 / 63, -16 / 63, -16 / 63, -32 / 119],
];

/** The matrix A of (5.28) for M = 2, on the coefficients with these indices. */
function twoScaleMatrix(indices: readonly number[]): number[][] {
  const a = autocorrelation("db2");
  return indices.map((n) => indices.map((m) => (a[Math.abs(2 * n - m)] ?? 0) / 2));
}

function* examples(): Generator<Comparison> {
  // The traces of the first seven powers fix the seven eigenvalues, though one of them is defective.
  const A = twoScaleMatrix([-3, -2, -1, 0, 1, 2, 3]);
  const powers: DenseMatrix[] = [
    { rows: 7, columns: 7, complex: false, values: Float64Array.from(A.flat()) },
  ];
  while (powers.length < 7) powers.push(multiply(A, powers[powers.length - 1]));
  const trace = (k: number): number =>
    powers[k].values.reduce((sum, value, p) => sum + (p % 8 === 0 ? value : 0));
  const sums = powers.map((_, k) => EIGENVALUES.reduce((sum, value) => sum + value ** (k + 1), 0));
  yield largestDifference("Example 2, eigenvalues, by the sums of their powers", sums, trace, 1e-14);

  const restricted = twoScaleMatrix([-3, -2, -1, 1, 2, 3]);
  const identity = restricted.map((row, i) => row.map((_, j) => Number(i === j)));
  const { values } = lu(restricted.map((row, i) => row.map((value, j) => identity[i][j] - value))).solve(
    identity,
  );
  yield largestDifference(
    "Example 5, the restricted inverse",
    RESTRICTED_INVERSE.flat(),
    (p) => values[p],
    1e-14,
  );
}

function* compare(): Generator<Comparison> {
  yield* examples();
  const haar = singularOperator({ wavelet: "haar", size: 2, power: 1, parity: "odd" });
  yield exactFigure(
    "Example 3, t_1 of 1/x for M = 1, which is 2 log 2",
    "1.386294361120",
    haar.coefficient(1),
  );
  const operator = singularOperator({ wavelet: "db3", size: 2, power: 2 });
  for (const [source, values] of Object.entries({ printed: CLASSICAL, recomputed: RECOMPUTED })) {
    for (const [n, value] of values.entries()) {
      yield exactFigure(`Section 5.3.4, t_${n} of 1/x² for M = 3, ${source}`, value, operator.coefficient(n));
    }
  }
}

export const cramer1996Regularization: Paper = {
  name: "Cramer 1996",
  part: "regularization",
  notes: [
    'The column "MRA" of section 5.3.4 is 0.7% off. The column "Classical" is right, and is the one compared.',
  ],
  compare,
};
