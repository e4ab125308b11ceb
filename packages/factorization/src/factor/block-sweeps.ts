// Each block is a pair of factors M N, which differ from the identity only on its own unknowns.
import {
  block as cut,
  dividePivots,
  divideTriangular,
  multiplyPivots,
  multiplyTriangular,
  product,
  type Dense,
} from "@farfield/linalg/internal";
import { mirrorOf, type Algebra } from "./algebra.js";
import type { Block, BlockType } from "./blocks.js";

export interface Sweep {
  /** M, which holds D, or N. */
  readonly half: "lower" | "upper";
  readonly inverse: boolean;
  /** Whether the halves are those of the transpose: Nᵀ and Mᵀ. Only for an unsymmetric matrix. */
  readonly transpose: boolean;
}

/** Whether a sweep works on the blocks' columns and `upper`, and not on their rows and `lower`. */
export function usesColumns({ half, transpose }: Sweep): boolean {
  return (half === "upper") !== transpose;
}

/** Applies one half of a block to `x`, which has a row for each of the block's unknowns. */
type BlockSweep = (block: Block, x: Dense, sweep: Sweep, algebra: Algebra) => void;

/** M = [L11 0; L21 I] D and N = [U11 U12; 0 I]. */
const sweepElimination: BlockSweep = (block, x, sweep, algebra) => {
  const { type, pivots } = block;
  const panel = usesColumns(sweep) ? block.upper : block.lower;
  const k = panel.columns;
  const triangle = cut(panel, 0, 0, k, k);
  const border = cut(panel, k, 0, x.rows - k, k);
  const p = cut(x, 0, 0, k, x.columns);
  const q = cut(x, k, 0, x.rows - k, x.columns);
  const unit = type === "ldl" || (type === "lu" && !usesColumns(sweep));
  const hermitian = algebra.symmetry === "hermitian";

  if (sweep.half === "upper") {
    const form = mirrorOf(algebra);
    if (!sweep.inverse) multiplyTriangular(triangle, p, { triangle: "lower", form, unit });
    product(p, border, q, { alpha: sweep.inverse ? -1 : 1, beta: 1, left: form });
    if (sweep.inverse) divideTriangular(triangle, p, { triangle: "lower", form, unit });
  } else if (sweep.inverse) {
    divideTriangular(triangle, p, { triangle: "lower", unit });
    product(q, border, p, { alpha: -1, beta: 1 });
    if (type === "ldl") dividePivots(pivots, p, { hermitian });
  } else {
    if (type === "ldl") multiplyPivots(pivots, p, { hermitian });
    product(q, border, p, { beta: 1 });
    multiplyTriangular(triangle, p, { triangle: "lower", unit });
  }
};

/** M = [I T*; 0 I] and N = [I 0; T I]. */
const sweepInterpolation: BlockSweep = (block, x, sweep, algebra) => {
  const t = usesColumns(sweep) ? block.upper : block.lower;
  const p = cut(x, 0, 0, t.columns, x.columns);
  const q = cut(x, t.columns, 0, t.rows, x.columns);
  const alpha = sweep.inverse ? -1 : 1;
  if (sweep.half === "lower") product(p, t, q, { alpha, beta: 1, left: mirrorOf(algebra) });
  else product(q, t, p, { alpha, beta: 1 });
};

export const blockSweeps: Record<BlockType, BlockSweep> = {
  cholesky: sweepElimination,
  ldl: sweepElimination,
  lu: sweepElimination,
  interpolation: sweepInterpolation,
};
