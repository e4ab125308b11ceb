import { checkNumber, checkOptions } from "@farfield/core/internal";
import { LARGEST_PARAMETER } from "./kernels.js";
import { LINE_POINT_KEYS, planLineSum, type LinePlan, type LinePoints } from "./line-sum.js";

export interface SincOptions extends LinePoints {
  /** a, in radians for each unit of length. */
  readonly bandwidth: number;
}

/**
 * Plans u(x_i) = Σ_j q_j sin(a (x_i − y_j))/(x_i − y_j), where a term with x_i = y_j is a q_j (Martinsson and Rokhlin
 * 2007, eq. 6.3). For q = f Δy/π, that is f with its frequencies above a removed. The cost does not depend on a.
 */
export function sincFilter(options: SincOptions): LinePlan {
  checkOptions("options", options, ["bandwidth", ...LINE_POINT_KEYS]);
  const { bandwidth, ...points } = options;
  return planLineSum({
    ...points,
    kernel: { sinc: checkNumber("bandwidth", bandwidth, 0, LARGEST_PARAMETER) },
  });
}
