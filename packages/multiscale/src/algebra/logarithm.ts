import { FarfieldError } from "@farfield/core";
import { lu, type DenseMatrix } from "@farfield/linalg";
import { attempt } from "../arguments.js";
import { identityMatrix, plus, productOf, rowSumNorm, scaled } from "./dense.js";

/** Under this norm, so many terms of the series of log(I + Z) reach rounding. */
const SMALL = 1 / 4;
const TERMS = 26;
/** An eigenvalue 1e-6 from the negative axis takes about 25. One that is on it would wander for ever. */
const MOST_ITERATIONS = 40;

/** The principal square root, by the iteration of Denman and Beavers (1976). */
function squareRoot(a: DenseMatrix): DenseMatrix | undefined {
  const identity = identityMatrix(a.rows);
  const meanWithInverse = (x: DenseMatrix, y: DenseMatrix): DenseMatrix =>
    scaled(0.5, plus(x, 1, lu(y).solve(identity)));
  let [root, inverse] = [a, identity];
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const before = root;
    [root, inverse] = [meanWithInverse(root, inverse), meanWithInverse(inverse, root)];
    // Convergence is quadratic, so the error is the square of this change.
    if (root.values.every((value, i) => Math.abs(value - before.values[i]) <= 1e-9 * rowSumNorm(root))) {
      return meanWithInverse(root, inverse);
    }
  }
  return undefined;
}

/**
 * The principal log(I + Z) of a real matrix, by square roots and a series. There is none if I + Z has an eigenvalue that
 * is negative or zero.
 */
export function logOfIdentityPlus(z: DenseMatrix): DenseMatrix | undefined {
  const identity = identityMatrix(z.rows);
  if (rowSumNorm(z) <= SMALL) {
    let series = scaled(1 / TERMS, identity);
    for (let k = TERMS - 1; k >= 1; k--) series = plus(scaled(1 / k, identity), -1, productOf(z, series));
    return productOf(z, series);
  }
  const root = attempt(["SINGULAR_MATRIX", "TOO_LARGE"], () => squareRoot(plus(z, 1, identity)));
  if (root === undefined || root instanceof FarfieldError) return undefined;
  // √(I + Z) - I = (√(I + Z) + I)⁻¹ Z, in which nothing cancels.
  const half = logOfIdentityPlus(lu(plus(root, 1, identity)).solve(z));
  return half && scaled(2, half);
}
