// From densities on curves to the strengths of fast sums.
import type { Samples } from "../curves/panel.js";
import { columnOf, scaleRows, sideBySide } from "../rows.js";
import { FINEST_SUM } from "../sum-options.js";

/** How a solver's sums are run. */
export interface SumSettings {
  readonly eps: number;
  readonly partitions?: number;
}

/** The options of a sum in the plane whose error is small beside `eps`. Sums do far better than their least. */
export function planeSum({ eps, partitions }: SumSettings): { dim: 2; eps: number; partitions?: number } {
  return { dim: 2, eps: Math.max(eps / 10, FINEST_SUM), partitions };
}

/** n ds at each sample: the dipoles of a double layer of density 1, and as complex numbers dz / i. */
export function unitDipoles({ velocities, steps }: Samples): Float64Array {
  return velocities.map(
    (_, at) => steps[at >> 1] * (at % 2 === 0 ? velocities[at + 1] : -velocities[at - 1]),
  );
}

/** Real vectors times complex numbers, as a complex kernel takes dipoles. */
export function complexDipoles(vectors: Float64Array, factors: Float64Array): Float64Array {
  return sideBySide(
    [0, 1].map((axis) => scaleRows(factors, columnOf(vectors, 2, axis))),
    [2, 2],
  );
}
