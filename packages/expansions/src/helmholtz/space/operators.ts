// exp(ikr)/(4πr) at every ratio of size to wavelength, after Cheng et al. (2006): spherical waves in every box,
// translated by rotations where it is small, and through their far-field signatures where it is large.
import { memoize, type TaskContext } from "@farfield/core/internal";
import { loops, phaseSeries } from "@farfield/simd";
import type { Complex } from "@farfield/special";
import { complex } from "@farfield/special/internal";
import { termCount } from "../../laplace/solid-harmonics.js";
import { groupsByLevel, pairArguments } from "../../lists.js";
import type {
  Costs,
  KernelMathematics,
  Lineage,
  OperatorOptions,
  Operators,
  PairList,
  PointGroups,
  Points,
  RowLayout,
  Shape,
  TransferList,
} from "../../operators.js";
import { helmholtzTraits, LARGEST_ORDER, toleranceOf } from "../kernel.js";
import { pairCost, pointCost, rotationCost } from "./costs.js";
import { WaveLevel } from "./level.js";
import { WavePoints, type WaveGroups } from "./points.js";
import { Translator } from "./translations.js";
import { degreeFor, hasDecayed, orderFor } from "./tuning.js";

/**
 * The largest |k| times a side that has expansions: 32 wavelengths. The tables of such a level take 700 MB. So in a
 * domain of more than about 128 wavelengths, the coarsest levels meet pair by pair.
 */
const LARGEST_KAPPA = 200;
/** Near terms may cancel, so they get this much of the tolerance. */
const PAIR_SHARE = 0.05;

/** The levels of the last few trees, each made when first needed. A solver applies one plan many times. */
const levelsOf = memoize(3, (re: number, im: number, size: number, order: number) => {
  const levels: WaveLevel[] = [];
  return (level: number) =>
    (levels[level] ??= new WaveLevel(order, complex.times({ re, im }, size * 0.5 ** level)));
});

function addPairs(
  k: Complex,
  tolerance: number,
  shape: Shape,
  pairs: PairList,
  from: Points,
  to: Points,
): void {
  loops().sphericalPairs({ ...pairArguments(shape, pairs, from, to), ...k, ...phaseSeries(tolerance) });
}

function waveOperators(k: Complex, options: OperatorOptions, context: TaskContext): Operators<TransferList> {
  const { order, size, vectors, shifts } = options;
  const { spans, starts } = options.layout as RowLayout;
  const levelAt = levelsOf(k.re, k.im, size, order);
  const points = new WavePoints(k, options, context);
  const translator = new Translator({ vectors, starts, shifts }, context);

  function atLevels(groups: PointGroups, table: Float64Array, visit: (own: WaveGroups) => void): void {
    for (const { level, ...own } of groupsByLevel(groups, 3, size)) {
      const span = spans[level];
      const expansionAt = (row: number, vector: number): Float64Array => {
        const start = 2 * (starts[row] * vectors + vector * span);
        return table.subarray(start, start + 2 * span);
      };
      if (span > 0) visit({ ...own, degree: levelAt(level).degree, expansionAt });
    }
  }
  function betweenLevels(way: "up" | "down", lineage: Lineage, table: Float64Array): void {
    const { level } = lineage;
    if (spans[level - 1] > 0)
      translator.betweenLevels(way, lineage, levelAt(level - 1), levelAt(level), table);
  }
  return {
    rowSize: 2 * vectors,
    p2p: (pairs, from, to) => addPairs(k, PAIR_SHARE * toleranceOf(order), options, pairs, from, to),
    p2m: (groups, sources, table) => atLevels(groups, table, (own) => points.form(own, false, sources)),
    p2l: (groups, sources, table) => atLevels(groups, table, (own) => points.form(own, true, sources)),
    m2m: (lineage, multipoles) => betweenLevels("up", lineage, multipoles),
    m2l(list, multipoles, locals) {
      if (spans[list.level] > 0) translator.across(list, levelAt(list.level), multipoles, locals);
    },
    l2l: (lineage, locals) => betweenLevels("down", lineage, locals),
    m2p: (groups, table, targets) => atLevels(groups, table, (own) => points.evaluate(own, true, targets)),
    l2p: (groups, table, targets) => atLevels(groups, table, (own) => points.evaluate(own, false, targets)),
  };
}

/** The plan asks for these often, for a few sizes. */
const costsOf = memoize(256, (order: number, re: number, im: number): Costs => {
  const kappa = { re, im };
  const pair = pairCost(order);
  // A higher order may be tried on the same plan.
  if (complex.abs(kappa) > LARGEST_KAPPA && !hasDecayed(LARGEST_ORDER, kappa))
    return { pair, point: Infinity, box: Infinity, setUp: Infinity };
  if (hasDecayed(order, kappa)) return { pair, point: pointCost(0), box: rotationCost(0), setUp: 0 };
  const degree = degreeFor(order, kappa);
  return {
    pair,
    point: pointCost(degree),
    box: 4000 + 30 * rotationCost(degree),
    setUp: 5e6 + 300 * rotationCost(degree),
  };
});

/** exp(ikr)/(4πr) in three dimensions, for Im k ≥ 0. */
export function spaceHelmholtz(k: Complex): KernelMathematics {
  return {
    ...helmholtzTraits(k, 3),
    factor: 1 / (4 * Math.PI),
    orderFor,
    costs: (order) => costsOf(order, 0, 0),
    wideband: {
      wavelength: (2 * Math.PI) / complex.abs(k),
      span(order, side) {
        const kappa = complex.times(k, side);
        return hasDecayed(order, kappa) ? 0 : termCount(degreeFor(order, kappa));
      },
      costs: (order, side) => costsOf(order, k.re * side, k.im * side),
    },
    operators: (options, context) => waveOperators(k, options, context),
    directSum: (shape, pairs, sources, targets) => addPairs(k, 0, shape, pairs, sources, targets),
  };
}
