// The step that HIF and recursive skeletonization share: Lemma 2.4 of Ho and Ying (2016), for a group c with redundant
// unknowns r and skeleton s.
import { block, clear, gather, product, type Dense, type Interpolation } from "@farfield/linalg/internal";
import type { NewBlock } from "../factor/blocks.js";
import { eliminate } from "./eliminate.js";
import type { Update } from "./update.js";
import type { Workshop } from "./workshop.js";

/** A group that would lose less than this share of its unknowns is not worth the blocks that it would store. */
const LEAST_GAIN = 0.1;

export function isWorthwhile({ order, coefficients }: Interpolation): boolean {
  return coefficients.columns >= LEAST_GAIN * order.length;
}

/** B = Q* A[c, c] Q of (2.3), in the order (r, s), but with zero for A[s, s]: what is left there is the change. */
function shear(inner: Dense, order: Int32Array, t: Dense, shop: Workshop): Dense {
  const [n, k, r] = [order.length, t.rows, t.columns];
  const b = shop.workspace("compression.sheared", n, n);
  gather(b, inner, order, order);
  product(block(b, 0, 0, n, r), block(b, 0, r, n, k), t, { alpha: -1, beta: 1 });
  product(block(b, 0, 0, r, n), t, block(b, r, 0, k, n), { alpha: -1, beta: 1, left: shop.star });
  clear(block(b, r, r, k, k));
  return b;
}

/** Its matrices live in the workspace. */
export interface Skeletonized {
  /** r, and then s. */
  readonly unknowns: Int32Array;
  readonly factor: NewBlock;
  /** The change to A[s, s]. */
  readonly update: Update;
}

/**
 * Decouples r from all but s, eliminates it and writes both blocks. `inner` is A[c, c]. If some of r have no safe
 * pivot, nothing is written and the update has them as delayed.
 */
export function eliminateRedundant(
  group: Int32Array,
  inner: Dense,
  { order: skeletonFirst, coefficients: t }: Interpolation,
  shop: Workshop,
): Skeletonized {
  const [n, rank] = [group.length, t.rows];
  const order = skeletonFirst.map((_, k) => skeletonFirst[(k + rank) % n]);
  const unknowns = order.map((place) => group[place]);

  const b = shear(inner, order, t, shop);
  const assemble = (wanted: Int32Array): Dense => {
    const places = shop.numbering.reset(unknowns).placesOf(wanted);
    const front = shop.workspace("compression.group", n, n);
    gather(front, b, places, places);
    return front;
  };
  const { block: factor, update } = eliminate(unknowns, t.columns, assemble, shop);
  if (update.delayed === 0) {
    if (rank > 0) shop.writer.add({ type: "interpolation", rows: unknowns, lower: t });
    shop.writer.add(factor);
  }
  return { unknowns, factor, update };
}
