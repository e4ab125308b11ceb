import { checkNumber, checkOptions } from "@farfield/core/internal";
import type { LineMathematics } from "./kernels.js";
import { checkLinePoints, LINE_POINT_KEYS, planOf, type LinePlan, type LinePoints } from "./line-sum.js";
import { compress, compressionFor } from "./operator.js";

export interface SincOptions extends LinePoints {
  /** a, in radians for each unit of length. */
  readonly bandwidth: number;
}

/**
 * Far from a box the kernel is a combination of its two phases, each over x − y. Two sums of 1/(x − y) would do as
 * well for evenly spaced points, but they cancel between close ones.
 */
function sincKernel(a: number): LineMathematics {
  return {
    evaluate: (x, y) => (Math.abs(a * (x - y)) < 1e-8 ? a : Math.sin(a * (x - y)) / (x - y)),
    parity: 1,
    spans: (center) => [
      (z, y) => Math.cos(a * (y - center)) / (z - y),
      (z, y) => Math.sin(a * (y - center)) / (z - y),
    ],
  };
}

/**
 * Plans u(x_i) = Σ_j q_j sin(a (x_i − y_j))/(x_i − y_j), where a term with x_i = y_j is a q_j (Martinsson and Rokhlin
 * 2007, eq. 6.3). For q = f Δy/π, that is f with its frequencies above a removed. The cost does not depend on a.
 */
export function sincFilter(options: SincOptions): LinePlan {
  checkOptions("options", options, ["bandwidth", ...LINE_POINT_KEYS]);
  const kernel = sincKernel(checkNumber("bandwidth", options.bandwidth, 0, 1e100));
  const { eps, ...points } = checkLinePoints(options);
  return planOf(compress(kernel, points, compressionFor(eps)), points.sources.length);
}
