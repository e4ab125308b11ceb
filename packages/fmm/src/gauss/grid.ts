// The Gauss transform has series on one level of the tree, whose boxes are a fraction of the Gaussian's cutoff.
import {
  gaussCosts,
  gaussCutoff,
  gaussOrder,
  type GaussBoxes,
  type GaussKernel,
} from "@farfield/expansions/internal";
import { enclosingCube, type Bounds, type Cube } from "@farfield/tree/internal";

/** The fractions that are tried. Smaller boxes need fewer terms, but there are more of them. */
const BOXES_IN_A_CUTOFF = [2, 3, 4];

export interface Grid extends GaussBoxes {
  readonly root: Cube;
  /** Of its boxes. No leaf is deeper. */
  readonly level: number;
  /** Sources farther than this from a target may be ignored. */
  readonly cutoff: number;
  /** The cutoff in whole sides, as far as the root has room. */
  readonly reach: number;
}

/** Its boxes are barely wider than `wanted`, unless the points are narrower: then one box fits around them. */
function gridOf({ dim, delta }: GaussKernel, eps: number, bounds: Bounds, wanted: number): Grid {
  const extent = Math.max(...bounds.high.map((most, axis) => most - bounds.low[axis]));
  const stretch = extent > wanted ? (wanted * 2 ** Math.ceil(Math.log2(extent / wanted))) / extent : 1;
  const root = enclosingCube(bounds, stretch);
  const level = Math.max(0, Math.floor(Math.log2(root.size / wanted)));
  const side = root.size * 0.5 ** level;
  const cutoff = gaussCutoff(eps) * Math.sqrt(delta);
  const reach = Math.min(Math.ceil(cutoff / side), 2 ** level - 1);
  return { dim, delta, root, level, side, cutoff, reach, order: gaussOrder(eps, side / Math.sqrt(delta)) };
}

/** The cheapest grid, were the `count` points spread evenly within their bounds, which is the worst case. */
export function chooseGrid(kernel: GaussKernel, eps: number, bounds: Bounds, count: number): Grid {
  const cutoff = gaussCutoff(eps) * Math.sqrt(kernel.delta);
  const candidates = BOXES_IN_A_CUTOFF.map((parts) => {
    const grid = gridOf(kernel, eps, bounds, cutoff / parts);
    const boxes = bounds.high.reduce(
      (all, most, axis) => all * (1 + (most - bounds.low[axis]) / grid.side),
      1,
    );
    const { point, box } = gaussCosts(grid.dim, grid.order, grid.reach);
    return { grid, cost: 2 * count * point + boxes * box };
  });
  return candidates.reduce((best, candidate) => (candidate.cost < best.cost ? candidate : best)).grid;
}
