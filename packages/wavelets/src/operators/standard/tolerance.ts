/** From a tolerance on the 2-norm of a matrix to a threshold on its entries, and estimates of that norm. */
import { checkEps } from "@farfield/core/internal";
import { estimateNorm, type SparseMatrix } from "@farfield/linalg";
import { addScaled, multiplyInto } from "@farfield/linalg/internal";

export const MIN_EPS = 1e-14;

export function checkOperatorEps(eps: unknown = 1e-6): number {
  return checkEps(eps, MIN_EPS);
}

/**
 * The threshold for a matrix of norm 1. In a wavelet basis only a few entries of a row lie just under it, so it need
 * not fall as 1/n, like the safe bound of Alpert et al. (1990), eq. 31. Their own tables fit this one.
 */
export function thresholdFor(eps: number): number {
  return Math.max(eps / 40, Number.EPSILON);
}

/** ‖A₁ A₂ ⋯ - shift · I‖₂ from below, by the power method. */
export function productNorm(factors: readonly SparseMatrix[], { shift = 0, iterations = 16 } = {}): number {
  const { columns } = factors[0];
  function times(matrices: readonly SparseMatrix[], transpose: boolean): (x: Float64Array) => Float64Array {
    const images = matrices.map(() => new Float64Array(columns));
    return (x) => {
      matrices.forEach((matrix, i) =>
        multiplyInto(matrix, i === 0 ? x : images[i - 1], images[i], { transpose }),
      );
      const image = images[images.length - 1];
      if (shift !== 0) addScaled(image, -shift, x);
      return image;
    };
  }
  const operator = {
    columns,
    apply: times([...factors].reverse(), false),
    applyAdjoint: times(factors, true),
  };
  // There is no early stop: one large singular value among very many equal ones takes several steps to show.
  return estimateNorm(operator, { iterations });
}
