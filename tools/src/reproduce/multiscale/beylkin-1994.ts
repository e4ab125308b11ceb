/** Beylkin, "On wavelet-based algorithms for solving differential equations" (1994). */
import { lu, multiply, svd } from "@farfield/linalg";
import { twoPointProblem } from "@farfield/multiscale";
import {
  convolution,
  diagonalPreconditioner,
  linearCombination,
  nonStandardForm,
  schulzInverse,
  type Operator,
} from "@farfield/wavelets";
import { errorFigure, exactFigure, lastDigitFigure, type Comparison, type Paper } from "../figure.js";
import { conditionNumber } from "../wavelets/beylkin-1992.js";

/** Tables 1 and 2: N, κ, and κ_p for M = 3 and 6. */
const CONDITION_NUMBERS = [
  [32, "104.09", "8.021", "5.2002"],
  [64, "415.35", "9.086", "5.2610"],
  [128, "1660.5", "10.019", "5.2897"],
  [256, "6640.5", "10.841", "5.3035"],
  [512, "26562", "11.562", "5.3103"],
  [1024, "1.0625e5", "12.197", "5.3137"],
] as const;
const OFF_BY_A_DIGIT: readonly number[] = [128, 512, 1024];

/** The periodic matrix (1, -2, 1), and its preconditioned form. */
function secondDifference(moments: number, size: number): [Operator, Operator] {
  const kernel = { first: -1, values: Float64Array.of(1, -2, 1) };
  const D = convolution({ wavelet: `db${moments}`, size, kernel, eps: 1e-14 });
  const P = diagonalPreconditioner(D, { order: 2, split: true });
  return [D, P.product(D).product(P)];
}

function* conditionNumbers(): Generator<Comparison> {
  for (const [size, plain, ...preconditioned] of CONDITION_NUMBERS) {
    for (const [k, moments] of [3, 6].entries()) {
      const [D, scaled] = secondDifference(moments, size);
      if (k === 0) {
        const kappa = conditionNumber(D);
        const match = OFF_BY_A_DIGIT.includes(size) ? lastDigitFigure : exactFigure;
        yield match(`Tables 1 and 2, N = ${size}, κ`, plain, kappa);
        yield exactFigure(
          `N = ${size}, κ against 1/sin²(π/N)`,
          (Math.sin(Math.PI / size) ** -2).toPrecision(7),
          kappa,
        );
      }
      yield exactFigure(`Table ${k + 1}, N = ${size}, κ_p`, preconditioned[k], conditionNumber(scaled));
    }
  }
}

/** Figure 3. The mean, which B leaves out, is given the eigenvalue -10, amid the others. */
function schulzResidual(): number {
  const size = 256;
  const [, scaled] = secondDifference(3, size);
  const mean = nonStandardForm(() => 1 / size, { wavelet: "db3", size, threshold: 1e-14 });
  const B = linearCombination([
    [1, scaled],
    [-10, mean],
  ]);
  const product = multiply(B.toDense(), schulzInverse(B, { eps: 1e-9 }).toDense());
  for (let i = 0; i < size; i++) product.values[i * (size + 1)] -= 1;
  return svd(product, { vectors: false }).values[0];
}

/** The largest error in an entry of the inverse of minus (2.5), which lacks our factor 1/h². */
function greensError(diffusion: (x: number) => number): number {
  const size = 32;
  const a = (i: number): number => diffusion((i + 0.5) / (size + 1));
  const table = (entry: (i: number, j: number) => number): number[][] =>
    Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => entry(i, j)));
  const L = table((i, j) => (i === j ? a(i) + a(i + 1) : Math.abs(i - j) === 1 ? -a(Math.max(i, j)) : 0));
  const exact = lu(L).solve(table((i, j) => Number(i === j))).values;
  const { values } = twoPointProblem({ size, diffusion, wavelet: "db3", eps: 3e-13 })
    .greensOperator()
    .toDense();
  return Math.max(...exact.map((entry, p) => Math.abs(entry - values[p] * (size + 1) ** 2)));
}

function* compare(): Generator<Comparison> {
  yield* conditionNumbers();
  yield errorFigure("Figure 3, ‖BB⁻¹ - I‖ for N = 256", 1e-9, schulzResidual());
  for (const [name, a] of Object.entries({ "1": (): number => 1, "1 + x": (x: number): number => 1 + x })) {
    yield errorFigure(
      `(3.21) to (3.28) against a dense inverse, a = ${name}, recomputed`,
      3e-13,
      greensError(a),
    );
  }
}

export const beylkin1994: Paper = {
  name: "Beylkin 1994",
  notes: [
    "The printed κ is off in its fifth digit for N = 128, 512 and 1,024, as the closed form shows.",
    "Figure 3 is checked on the preconditioned matrix (4.1), which is the one that the iteration inverts.",
  ],
  compare,
};
