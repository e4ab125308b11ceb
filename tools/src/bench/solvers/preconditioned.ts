import { seededRandom } from "@farfield/core/internal";
import type { Factor } from "@farfield/factorization";
import { backwardError, cg, gmres } from "@farfield/linalg";

/** As in Ho and Ying (2016): CG or GMRES to 1e-12, on a uniform random right-hand side. */
export function iterateWith(factor: Factor): { iterations: number; backwardError: number } {
  const { matrix, kind } = factor;
  const b = Float64Array.from({ length: matrix.rows }, seededRandom(1));
  const options = {
    tolerance: 1e-12,
    maxIterations: 200,
    preconditioner: (x: Float64Array) => factor.solve(x),
  };
  const { x, iterations } = (kind === "cholesky" ? cg : gmres)(matrix, b, options);
  return { iterations, backwardError: backwardError(matrix, x, b) };
}
