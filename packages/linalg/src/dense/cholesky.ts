import { BASE_ORDER, denseLoops } from "@farfield/simd";
import { product } from "./loops.js";
import { splitPoint } from "./triangular.js";
import { block, type Dense } from "./view.js";

function factorPanel(panel: Dense): number {
  const { rows, columns } = panel;
  if (columns <= BASE_ORDER) return denseLoops().choleskyPanel(panel);
  const h = splitPoint(columns);
  const done = partialCholesky(panel, h);
  return done < h ? done : h + factorPanel(block(panel, h, h, rows - h, columns - h));
}

/**
 * Eliminates the first k variables of a Hermitian matrix, given the first columns of its lower triangle. Those k
 * columns become L, and the others the Schur complement. The recursion is Gustavson's (1997).
 *
 * Returns k, or the index of the first pivot that is not positive, and then the front is spoilt.
 */
export function partialCholesky(front: Dense, k = front.columns): number {
  const { rows, columns } = front;
  if (k === columns) return factorPanel(front);
  const done = factorPanel(block(front, 0, 0, rows, k));
  if (done < k) return done;
  const schur = block(front, k, k, rows - k, columns - k);
  const options = { alpha: -1, beta: 1, right: "adjoint", lower: true } as const;
  product(schur, block(front, k, 0, rows - k, k), block(front, k, 0, columns - k, k), options);
  return k;
}
