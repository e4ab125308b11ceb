import { FarfieldError } from "@farfield/core";
import { checkNumber, checkOptions } from "@farfield/core/internal";
import { elementarySeries, loops, RADIAL_FORMS } from "@farfield/simd";
import { NO_BESSEL_SERIES } from "../independent/bessel-series.js";
import type { Kernel } from "../kernels.js";
import { pairArguments } from "../lists.js";
import type { KernelMathematics, PairList, Points, Shape } from "../operators.js";
import { gaussCosts, gaussCutoff, gaussOrder, LARGEST_GAUSS_ORDER } from "./tuning.js";

export interface GaussKernel extends Kernel {
  readonly dim: number;
  readonly delta: number;
}

/** Within this range, r²/δ and the gradient are never NaN for coordinates that a tree holds. */
const checkDelta = (delta: unknown): number => checkNumber("delta", delta, 1e-100, 1e100);

/**
 * exp(−r²/δ) in 1 to 3 dimensions, for a `delta` δ from 1e-100 to 1e100: 2h² for a normal density of deviation h, and 4t
 * for the heat kernel at time t. It is 1 at r = 0, so a source adds to its own potential.
 */
export function gauss(options: { readonly delta: number }): Kernel {
  checkOptions("options", options, ["delta"]);
  const record = { name: "gauss", delta: checkDelta(options.delta) };
  return record;
}

export const isGauss = (kernel: Kernel): kernel is GaussKernel =>
  kernel.name === "gauss" && "delta" in kernel;

/** Direct sums, each term to a relative `tolerance`. They keep the tails, down to 1e-299 of a charge. */
export function gaussPairs(
  { dim, delta }: GaussKernel,
  tolerance: number,
  shape: Shape,
  pairs: PairList,
  [sources, targets]: readonly [Points, Points],
): void {
  loops().radialSums({
    ...pairArguments(shape, pairs, sources, targets),
    ...elementarySeries(tolerance),
    ...NO_BESSEL_SERIES,
    form: RADIAL_FORMS.gauss,
    dim,
    parameter: 1 / delta,
  });
}

function gaussian(kernel: GaussKernel): KernelMathematics {
  const { dim, delta } = kernel;
  checkDelta(delta);
  return {
    dim,
    widths: { charge: 1, dipole: 0, fields: [1, dim] },
    farLists: "transfers",
    factor: 1,
    isSingular: false,
    largestOrder: LARGEST_GAUSS_ORDER,
    // For boxes of half the cutoff, the widest that the transform uses.
    orderFor: (eps) => gaussOrder(eps, gaussCutoff(eps) / 2),
    costs: (order) => gaussCosts(dim, order, 2),
    operators() {
      const message =
        "the kernel gauss has no multipole expansions; expected it alone, as the kernel of a sum";
      throw new FarfieldError("INVALID_ARGUMENT", message);
    },
    directSum: (shape, pairs, sources, targets) => gaussPairs(kernel, 0, shape, pairs, [sources, targets]),
  };
}

export const gaussFamily = { 1: gaussian, 2: gaussian, 3: gaussian };
