// The operators of Carrier, Greengard and Rokhlin (1988) for the logarithm and for Cauchy's kernel, which share their
// series. A box's row holds one series for each vector; `simd` says what its terms stand for.
import { loops, type Series } from "@farfield/simd";
import { addProducts, type Rows } from "../chains/products.js";
import { planeLattice } from "../lattice/plane.js";
import { pairArguments, rowsOfVectors, runsOf } from "../lists.js";
import type {
  KernelMathematics,
  OperatorOptions,
  Operators,
  PairList,
  PointGroups,
  Points,
  Shape,
  TransferList,
  Widths,
} from "../operators.js";
import { farTranslation, quadrantTranslations, seriesSize } from "./translations.js";
import { costs, LARGEST_ORDER, orderForDerivative } from "./tuning.js";

function addPairs(isCauchy: boolean, shape: Shape, pairs: PairList, sources: Points, targets: Points): void {
  loops().planePairs({ ...pairArguments(shape, pairs, sources, targets), isCauchy });
}

/** Translations are made for boxes of side 1. For another side s they lack only −a₀ log s, in the constant term. */
function addLogarithmOfSide(
  { order, vectors, size }: OperatorOptions,
  { level, sources, targets }: TransferList,
  multipoles: Float64Array,
  locals: Float64Array,
): void {
  const logarithm = Math.log(size * 0.5 ** level);
  const width = seriesSize(order);
  const rowSize = vectors * width;
  for (let at = 0; at < rowSize; at += width) {
    for (let k = 0; k < sources.length; k++)
      locals[targets[k] * rowSize + at] -= logarithm * multipoles[sources[k] * rowSize + at];
  }
}

function planeOperators(isCauchy: boolean, options: OperatorOptions): Operators<TransferList> {
  const { order, vectors, strengthWidth, fieldWidth, shifts } = options;
  const rows = (table: Float64Array, boxes: Int32Array): Rows => ({
    table,
    rows: rowsOfVectors(boxes, vectors),
  });
  function series(
    { groups, frames }: PointGroups,
    { positions: points, values }: Points,
    coefficients: Float64Array,
    width: number,
    isOutside: boolean,
  ): Series {
    return { isCauchy, vectors, order, isOutside, groups, frames, points, values, width, coefficients };
  }

  function m2l(list: TransferList, multipoles: Float64Array, locals: Float64Array): void {
    for (const { offset, sources, targets } of runsOf(list)) {
      const [x, y] = shifts[offset];
      addProducts(farTranslation(order, x, y), rows(multipoles, sources), rows(locals, targets));
    }
    if (!isCauchy) addLogarithmOfSide(options, list, multipoles, locals);
  }

  return {
    rowSize: vectors * seriesSize(order),
    p2p: (pairs, sources, targets) => addPairs(isCauchy, options, pairs, sources, targets),
    p2m: (groups, sources, table) =>
      loops().seriesMoments(series(groups, sources, table, strengthWidth, false)),
    p2l: (groups, sources, table) =>
      loops().seriesMoments(series(groups, sources, table, strengthWidth, true)),
    m2m: ({ octant, children, parents }, table) =>
      addProducts(quadrantTranslations(order).toParent[octant], rows(table, children), rows(table, parents)),
    m2l,
    l2l: ({ octant, children, parents }, table) =>
      addProducts(quadrantTranslations(order).toChild[octant], rows(table, parents), rows(table, children)),
    m2p: (groups, table, targets) => loops().seriesValues(series(groups, targets, table, fieldWidth, true)),
    l2p: (groups, table, targets) => loops().seriesValues(series(groups, targets, table, fieldWidth, false)),
  };
}

function inPlane(isCauchy: boolean, widths: Widths, factor: number): KernelMathematics {
  function orderFor(eps: number, { strengthWidth, fieldWidth }: Shape): number {
    const [potential, gradient] = widths.fields;
    const ofSources = Number(isCauchy) + Number(strengthWidth > widths.charge);
    const order = orderForDerivative(eps, ofSources + Number(fieldWidth > potential));
    if (fieldWidth <= potential + gradient) return order;
    return Math.max(order, orderForDerivative(10 * eps, ofSources + 2));
  }
  return {
    dim: 2,
    widths,
    farLists: "transfers",
    factor,
    isSingular: true,
    largestOrder: LARGEST_ORDER,
    orderFor,
    costs,
    operators: (options) => planeOperators(isCauchy, options),
    directSum: (shape, pairs, sources, targets) => addPairs(isCauchy, shape, pairs, sources, targets),
  };
}

/** −`factor` log r in two dimensions. */
export function logarithm(factor: number): KernelMathematics {
  return { ...inPlane(false, { charge: 1, dipole: 2, fields: [1, 2, 3] }, factor), lattice: planeLattice };
}

/** 1/(z − y) for complex points, with complex strengths and fields. */
export function complexReciprocal(): KernelMathematics {
  return inPlane(true, { charge: 2, dipole: 2, fields: [2, 2, 2], isComplex: true }, 1);
}
