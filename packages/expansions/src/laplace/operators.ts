// The kernel 1/r in space, by the method of Cheng, Greengard and Rokhlin (1999).
import { memoize, type TaskContext } from "@farfield/core/internal";
import { loops, rsqrtPolynomial, type Chain } from "@farfield/simd";
import { addProducts } from "../chains/products.js";
import { spaceLattice } from "../lattice/space.js";
import { pairArguments, rowsOfVectors } from "../lists.js";
import type {
  KernelMathematics,
  OperatorOptions,
  Operators,
  PairList,
  Points,
  Shape,
  WaveList,
} from "../operators.js";
import { PointOperators } from "./points.js";
import { octantTranslations } from "./rotation-translations.js";
import { termCount } from "./solid-harmonics.js";
import {
  closestSinglePair,
  costs,
  LARGEST_ORDER,
  orderFor,
  pairTolerance,
  translationError,
} from "./tuning.js";
import { translateByWaves } from "./wave-translations.js";

const translationsOf = memoize(3, octantTranslations);

/** Direct sums of 1/r, each term to a relative `tolerance`. */
function laplacePairs(
  tolerance: number,
  shape: Shape,
  pairs: PairList,
  sources: Points,
  targets: Points,
): void {
  loops().pairSums({
    ...pairArguments(shape, pairs, sources, targets),
    rsqrt: rsqrtPolynomial(tolerance),
    closest: closestSinglePair(tolerance),
  });
}

/** The operators for 1/r in three dimensions: rotations between levels, and plane waves within one. */
export function laplaceOperators(options: OperatorOptions, context: TaskContext): Operators<WaveList> {
  const { order, vectors, strengthWidth, fieldWidth } = options;
  const shape = { vectors, strengthWidth, fieldWidth };
  const points = new PointOperators(order, shape, context);
  function translate(chain: Chain, from: Int32Array, to: Int32Array, table: Float64Array): void {
    addProducts(
      chain,
      { table, rows: rowsOfVectors(from, vectors) },
      { table, rows: rowsOfVectors(to, vectors) },
    );
  }
  return {
    rowSize: vectors * termCount(order),
    p2p: (pairs, sources, targets) => laplacePairs(pairTolerance(order), shape, pairs, sources, targets),
    p2m: (groups, sources, multipoles) => points.form(groups, false, sources, multipoles),
    p2l: (groups, sources, locals) => points.form(groups, true, sources, locals),
    m2m: ({ octant, children, parents }, table) =>
      translate(translationsOf(order).toParent[octant], children, parents, table),
    m2l: (list, multipoles, locals) => translateByWaves(options, context, list, multipoles, locals),
    l2l: ({ octant, children, parents }, table) =>
      translate(translationsOf(order).toChild[octant], parents, children, table),
    m2p: (groups, multipoles, targets) => points.evaluate(groups, true, multipoles, targets),
    l2p: (groups, locals, targets) => points.evaluate(groups, false, locals, targets),
  };
}

/** `factor`/r in three dimensions. */
export function inverseDistance(factor: number): KernelMathematics {
  return {
    dim: 3,
    widths: { charge: 1, dipole: 3, fields: [1, 3, 6] },
    farLists: "waves",
    factor,
    isSingular: true,
    largestOrder: LARGEST_ORDER,
    orderFor,
    translationError,
    lattice: spaceLattice,
    costs,
    operators: laplaceOperators,
    directSum: (shape, pairs, sources, targets) => laplacePairs(0, shape, pairs, sources, targets),
  };
}
