// The adaptive fast multipole method of Cheng, Greengard and Rokhlin (1999), section 4, for any kernel.
import type { Operators, Points } from "@farfield/expansions/internal";
import type { Interactions } from "../plan/interactions.js";

/** Forms the multipole of each leaf, and merges them up the tree. */
export function upwardPass(
  operators: Operators,
  lists: Interactions,
  sources: Points,
  multipoles: Float64Array,
): void {
  operators.p2m(lists.p2m, sources, multipoles);
  for (const lineage of lists.m2m) operators.m2m(lineage, multipoles);
}

/** The tables of a partition with its halo, and those that the downward pass fills. */
export interface Tables {
  readonly sources: Points;
  readonly multipoles: Float64Array;
  readonly locals: Float64Array;
  readonly targets: Points;
}

export function downwardPass(operators: Operators, lists: Interactions, tables: Tables): void {
  const { sources, multipoles, locals, targets } = tables;

  // Lists V and X give each box the field of what is far from it but near its parent.
  for (const list of lists.m2l) operators.m2l(list, multipoles, locals);
  operators.p2l(lists.p2l, sources, locals);

  // The rest of the far field comes down from the parent, and the leaves evaluate the whole.
  for (const lineage of lists.l2l) operators.l2l(lineage, locals);
  operators.l2p(lists.l2p, locals, targets);

  // Lists W and U are what is left.
  operators.m2p(lists.m2p, multipoles, targets);
  for (const pairs of lists.p2p) operators.p2p(pairs, sources, targets);
}
