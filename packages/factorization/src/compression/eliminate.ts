// Sparse elimination on one dense front: Lemma 2.1 of Ho and Ying (2016).
import {
  block,
  copyInto,
  partialCholesky,
  partialLdl,
  partialLu,
  type Dense,
} from "@farfield/linalg/internal";
import type { NewBlock } from "../factor/blocks.js";
import { looksDefinite } from "../scaling/kind.js";
import type { Update } from "./update.js";
import type { Workshop } from "./workshop.js";

/** No multiplier exceeds the inverse of this. */
const PIVOT_THRESHOLD = 0.01;
/** The matrix is scaled to entries near 1, so a pivot this small is only rounding. */
const TINY_PIVOT = 1e-15;

export interface Eliminated {
  /** The pivots' columns of the factor. It lives in the workspace, like the update. */
  readonly block: NewBlock;
  /** The Schur complement, in which the candidates that were not eliminated come first. */
  readonly update: Update;
}

/** Builds the front afresh, with its rows and columns in the order of `unknowns`. */
export type Assemble = (unknowns: Int32Array) => Dense;

function split(front: Dense, candidates: number, factor: NewBlock): Eliminated {
  const count = factor.lower.columns;
  const matrix = block(front, count, count, front.rows - count, front.rows - count);
  const unknowns = factor.rows.subarray(count);
  return {
    block: factor,
    update: { unknowns, delayed: candidates - count, matrix, whole: factor.type === "lu" },
  };
}

/** The unknowns with the first `order.length` of them in that order. */
function reordered(unknowns: Int32Array, order: Int32Array): Int32Array {
  const result = unknowns.slice();
  for (let k = 0; k < order.length; k++) result[k] = unknowns[order[k]];
  return result;
}

function eliminateLdl(unknowns: Int32Array, candidates: number, front: Dense, shop: Workshop): Eliminated {
  const order = new Int32Array(candidates);
  const pivots = shop.workspace("compression.pivots", candidates, 2);
  const settings = { order, pivots, hermitian: shop.hermitian, threshold: PIVOT_THRESHOLD, tiny: TINY_PIVOT };
  const count = partialLdl(front, candidates, settings);
  return split(front, candidates, {
    type: "ldl",
    rows: reordered(unknowns, order),
    lower: block(front, 0, 0, front.rows, count),
    pivots: block(pivots, 0, 0, count, 2),
  });
}

/** An element has one list for its rows and its columns, so an unknown is delayed if either of its own is. */
function eliminateLu(given: Int32Array, candidates: number, assemble: Assemble, shop: Workshop): Eliminated {
  for (let unknowns = given, k = candidates; ;) {
    const front = assemble(unknowns);
    const [rowOrder, columnOrder] = [new Int32Array(k), new Int32Array(k)];
    const count = partialLu(front, k, {
      rowOrder,
      columnOrder,
      threshold: PIVOT_THRESHOLD,
      tiny: TINY_PIVOT,
    });
    if (count === k) {
      const upper = shop.workspace("compression.upper", front.rows, k);
      copyInto(upper, block(front, 0, 0, k, front.rows), "transpose");
      const [rows, columns] = [reordered(unknowns, rowOrder), reordered(unknowns, columnOrder)];
      return split(front, candidates, {
        type: "lu",
        rows,
        columns,
        lower: block(front, 0, 0, front.rows, k),
        upper,
      });
    }
    const failed = new Set([...rowOrder.subarray(count), ...columnOrder.subarray(count)]);
    unknowns = reordered(
      unknowns,
      Int32Array.of(...rowOrder.filter((place) => !failed.has(place)), ...failed),
    );
    k -= failed.size;
  }
}

/** Eliminates those of the first `candidates` unknowns that have a safe pivot. */
export function eliminate(
  unknowns: Int32Array,
  candidates: number,
  assemble: Assemble,
  shop: Workshop,
): Eliminated {
  if (shop.pivoting === "lu") return eliminateLu(unknowns, candidates, assemble, shop);
  if (shop.pivoting === "cholesky") {
    const front = assemble(unknowns);
    const count = partialCholesky(front, candidates);
    const lower = block(front, 0, 0, front.rows, count);
    if (count < candidates) shop.notPositive = unknowns[count];
    else if (!shop.rules.fallsBack || looksDefinite(block(lower, count, 0, lower.rows - count, count))) {
      return split(front, candidates, { type: "cholesky", rows: unknowns, lower });
    }
    shop.pivoting = "ldl";
  }
  return eliminateLdl(unknowns, candidates, assemble(unknowns), shop);
}
