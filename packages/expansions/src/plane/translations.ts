// The translations of Greengard (1987), lemmas 2.2.1 to 2.2.3, for the series that `simd` defines. Each is a real matrix
// of binomials between two complex diagonals, which is half the work of one complex matrix.
import { memoize } from "@farfield/core/internal";
import type { Chain } from "@farfield/simd";
import { SparseMatrix } from "../chains/sparse-matrix.js";
import { inTurn, tile } from "../chains/tiling.js";
import { pascalsTriangle } from "../combinatorics.js";
import { LARGEST_ORDER, orderAtOffset } from "./tuning.js";

/** Doubles in one series. */
export const seriesSize = (order: number): number => 2 * (order + 1);

/** Multiplies term k by (re + i im)^k up to `terms`, from a series of one order to one of another. */
function powers(re: number, im: number, terms: number, from: number, to: number): Chain {
  const matrix = new SparseMatrix(seriesSize(to), seriesSize(from));
  for (let k = 0, x = 1, y = 0; k <= terms; k++, [x, y] = [x * re - y * im, x * im + y * re]) {
    matrix.add(2 * k, 2 * k, x);
    matrix.add(2 * k, 2 * k + 1, -y);
    matrix.add(2 * k + 1, 2 * k, y);
    matrix.add(2 * k + 1, 2 * k + 1, x);
  }
  return tile(matrix);
}

/** Adds entry(l, k) times term k to term l. */
function realMatrix(
  order: number,
  entry: (l: number, k: number, binomials: Float64Array[]) => number,
): Chain {
  const binomials = pascalsTriangle(2 * LARGEST_ORDER);
  const matrix = new SparseMatrix(seriesSize(order));
  for (let l = 0; l <= order; l++) {
    for (let k = 0; k <= order; k++) {
      const value = entry(l, k, binomials);
      matrix.add(2 * l, 2 * k, value);
      matrix.add(2 * l + 1, 2 * k + 1, value);
    }
  }
  return tile(matrix);
}

/**
 * For each quadrant, whose centre lies at t in sides of its parent:
 *
 *     to the parent   a_l = t^l (a₀/l + Σ_k C(l − 1, k − 1) a_k/(2t)^k)
 *     to the child    b_l = Σ_k C(k, l) t^k b_k / (2t)^l
 */
export const quadrantTranslations = memoize(3, (order: number): Record<"toParent" | "toChild", Chain[]> => {
  const upward = realMatrix(order, (l, k, C) => (k > l ? 0 : k > 0 ? C[l - 1][k - 1] : 1 / Math.max(l, 1)));
  const downward = realMatrix(order, (l, k, C) => (k < l ? 0 : C[k][l]));
  const diagonals = [0, 1, 2, 3].map((quadrant) => {
    const [x, y] = [quadrant & 1 ? 1 : -1, quadrant & 2 ? 1 : -1];
    return { parent: powers(x / 4, y / 4, order, order, order), child: powers(x, -y, order, order, order) };
  });
  return {
    toParent: diagonals.map(({ parent, child }) => inTurn(child, upward, parent)),
    toChild: diagonals.map(({ parent, child }) => inTurn(parent, downward, child)),
  };
});

const farBinomials = memoize(24, (terms: number, distance: number): Chain =>
  realMatrix(terms, (l, k, C) => (k > 0 ? C[k + l - 1][l] : l > 0 ? 1 / l : -Math.log(distance))),
);

/**
 * From a multipole to the local series of a box whose centre lies at t = x + iy from its own, both of side 1:
 *
 *     b_l = (−t)^−l (a₀/l + Σ_k C(k + l − 1, l) a_k/t^k),   with −a₀ log |t| for a₀/0
 */
export const farTranslation = memoize(3 * 40, (order: number, x: number, y: number): Chain => {
  const terms = orderAtOffset(order, x, y);
  const squared = x * x + y * y;
  return inTurn(
    powers(x / squared, -y / squared, terms, order, terms),
    farBinomials(terms, Math.sqrt(squared)),
    powers(-x / squared, y / squared, terms, terms, order),
  );
});
