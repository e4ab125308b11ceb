// The dense steps, which are all that sets one kind of factorization apart from another.
import {
  block as cut,
  copyInto,
  copyOf,
  divideTriangular,
  partialCholesky,
  partialLdl,
  partialLu,
  placeOf,
  product,
  subtractLdl,
  type Dense,
} from "@farfield/linalg/internal";
import { mirrorOf, type Algebra } from "../factor/algebra.js";
import type { Block, Panels } from "../factor/blocks.js";
import type { FactorKind } from "../options.js";
import { looksDefinite } from "../scaling/kind.js";

export interface Pivoting {
  /** What a strip is factored by. */
  readonly kind: FactorKind;
  /** Whether a strip that Cholesky cannot factor stably is factored as L D Lᴴ. */
  readonly fallsBack: boolean;
  /** No multiplier is larger than its inverse. */
  readonly threshold: number;
}

/** The scaled matrix has entries of about 1, so a pivot this small is far below their rounding errors. */
const TINY = 2 ** -70;

/** Strip = beta · strip - L D U over its rows and columns, which are the last rows of the block and the first of those. */
export function subtractBlock(layers: readonly Dense[], block: Block, algebra: Algebra, beta: number): void {
  for (let side = 0; side < layers.length; side++) {
    const strip = layers[side];
    const left = side === 0 ? block.lower : block.upper;
    const right = side === 0 ? block.upper : block.lower;
    const first = left.rows - strip.rows;
    const a = cut(left, first, 0, strip.rows, left.columns);
    const b = cut(right, first, 0, strip.columns, left.columns);
    if (block.type === "ldl") {
      subtractLdl(strip, a, block.pivots, b, {
        hermitian: algebra.symmetry === "hermitian",
        lower: true,
        beta,
      });
    } else {
      product(strip, a, b, { alpha: -1, beta, right: mirrorOf(algebra), lower: true });
    }
  }
}

export interface Choice {
  readonly algebra: Algebra;
  readonly pivoting: Pivoting;
  /** Receive what is now at each of the strip's first places, unless the kind is Cholesky. */
  readonly rowOrder: Int32Array;
  readonly columnOrder: Int32Array;
}

/** Eliminates as many of a strip's columns as it stably can, and returns how many. */
type FactorStrip = (panels: Panels, choice: Choice) => number;

/** It spoils the strip unless it eliminates all of it. */
const factorCholesky: FactorStrip = ({ lower }, { pivoting }) => {
  const count = partialCholesky(lower);
  return !pivoting.fallsBack || count < lower.columns || looksDefinite(lower) ? count : 0;
};

const factorLdl: FactorStrip = ({ lower, pivots }, { algebra, pivoting: { threshold }, rowOrder }) => {
  const hermitian = algebra.symmetry === "hermitian";
  return partialLdl(lower, lower.columns, { order: rowOrder, pivots, hermitian, threshold, tiny: TINY });
};

/** Copies the top square of `from` to that of `to`, transposed: the entries above the diagonal of `to`, or all. */
function mirrorSquare(to: Dense, from: Dense, onlyAbove: boolean): void {
  for (let j = 0; j < to.columns; j++) {
    for (let i = 0; i < (onlyAbove ? j : to.columns); i++) {
      const target = placeOf(to, i, j);
      const source = placeOf(from, j, i);
      to.data[target] = from.data[source];
      if (to.complex) to.data[target + 1] = from.data[source + 1];
    }
  }
}

function permuteColumns(a: Dense, order: Int32Array): void {
  const column = (j: number): Dense => cut(a, 0, j, a.rows, 1);
  const moved = new Map<number, Dense>();
  for (let j = 0; j < a.columns; j++) if (order[j] !== j) moved.set(j, copyOf(column(order[j])));
  for (const [j, values] of moved) copyInto(column(j), values);
}

/** The columns are factored first. The rows beside the top square then follow, as U12ᵀ = F12ᵀ L11⁻ᵀ. */
const factorLu: FactorStrip = ({ lower, upper }, { pivoting: { threshold }, rowOrder, columnOrder }) => {
  const { rows, columns: width } = lower;
  mirrorSquare(lower, upper, true);
  const count = partialLu(lower, width, { rowOrder, columnOrder, threshold, tiny: TINY });
  mirrorSquare(upper, lower, false);

  permuteColumns(cut(upper, width, 0, rows - width, width), rowOrder);
  const solved = cut(upper, width, 0, rows - width, count);
  const triangle = cut(lower, 0, 0, count, count);
  divideTriangular(triangle, solved, { triangle: "lower", side: "right", form: "transpose", unit: true });
  if (count === width) return count;
  const delayed = cut(upper, width, count, rows - width, width - count);
  product(delayed, solved, cut(lower, count, 0, width - count, count), {
    alpha: -1,
    beta: 1,
    right: "transpose",
  });
  return count;
};

export const factorStrip: Record<FactorKind, FactorStrip> = {
  cholesky: factorCholesky,
  ldl: factorLdl,
  lu: factorLu,
};
