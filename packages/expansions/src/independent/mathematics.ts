// The kernel-independent method as the engine sees it. Its order counts thirds of a digit.
import { memoize } from "@farfield/core/internal";
import type { Costs, KernelMathematics } from "../operators.js";
import type { Compression, LevelTable } from "./basis.js";
import { IndependentOperators } from "./operators.js";
import type { PointKernel } from "./point-kernel.js";
import { Sampler } from "./sampler.js";
import { rescaleTable, tabulateLevel } from "./tables.js";

/** Beyond 1e-13 a decomposition would follow the kernel's rounding. */
const LARGEST_ORDER = 39;
/** The tolerance over `eps`. Scattered points then give about a fifth of `eps`, and seldom need a second try. */
const SLACK = 0.5;
/** A kernel with a degree has one table, whose proxies reach as far as a tree of doubles can. */
const OCTAVES_OF_ANY_TREE = 50;
/** Those of the latest sums, since set-up grows as the cube of the rank and is paid for each level. */
const TABLES_KEPT = 64;

const toleranceOf = (order: number): number => 10 ** (-order / 3);

function orderFor(eps: number): number {
  return Math.max(5, Math.min(Math.ceil(-3 * Math.log10(SLACK * eps) - 1e-6), LARGEST_ORDER));
}

/** Measured with AVX2. Set-up is that of three levels. */
function costsOf({ dim, pairCost }: PointKernel, rank: number): Costs {
  const transfers = 6 ** dim - 3 ** dim;
  return {
    pair: pairCost,
    point: 20 + 0.8 * rank * pairCost,
    box: 8000 + transfers * (30 + 1.2 * rank + 0.03 * rank ** 2),
    setUp: 2e7 + 3 * (25 * rank ** 3 + (20 + transfers) * rank ** 2 * pairCost),
  };
}

/** `factor` times a kernel that is smooth away from 0. */
export function kernelIndependent(
  kernel: PointKernel,
  compression: Compression,
  factor = 1,
): KernelMathematics {
  const { dim, widths, isSingular, decayLength, degree } = kernel;
  const tableOf = memoize(
    TABLES_KEPT,
    (order: number, fieldWidth: number, side: number, above: number, below: number): LevelTable =>
      tabulateLevel(compression, new Sampler(kernel, fieldWidth, toleranceOf(order), { side, above, below })),
  );
  return {
    dim,
    widths,
    farLists: "transfers",
    factor,
    isSingular,
    decayLength,
    largestOrder: LARGEST_ORDER,
    orderFor,
    costs: (order) => costsOf(kernel, compression.rankFor(kernel, toleranceOf(order))),
    tabulate({ order, fieldWidth, size, level, depth }) {
      const side = size * 0.5 ** level;
      if (degree === undefined) return tableOf(order, fieldWidth, side, level, depth - level);
      return rescaleTable(tableOf(order, fieldWidth, 1, OCTAVES_OF_ANY_TREE, 0), side, degree);
    },
    operators(options, context) {
      const pairTolerance = toleranceOf(options.order) / 8;
      return new IndependentOperators({ kernel, compression, pairTolerance }, options, context);
    },
    directSum: (shape, pairs, sources, targets) => kernel.addPairs(0, shape, pairs, sources, targets),
  };
}
