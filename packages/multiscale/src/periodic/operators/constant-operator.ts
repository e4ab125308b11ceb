import { addScaled } from "@farfield/linalg/internal";
import { addToBand, copyBand, zeroField } from "../storage/fields.js";
import type { Expansion, Mask } from "../storage/mask.js";
import { spacingOf, type Problem } from "../problem.js";
import { Pyramid } from "./pyramid.js";
import { axesOf, TileSet } from "../storage/tiles.js";

/** Adds Au to `image`, where both are on the operator's mask. It may leave anything in the places of averages. */
export type MaskedOperator = (u: Expansion, image: Expansion) => void;

/**
 * -aΔ + V for constants a and V, in non-standard form and one axis at a time (Averbuch, Beylkin, Coifman, Fischer and
 * Israeli 2008, section 4.2). It is exactly the finest grid's matrix, restricted to the mask. Details meet details only
 * within their level. They meet all coarser ones through that level's averages, which only the bands with one odd axis see.
 */
export function constantOperator(problem: Problem, mask: Mask, a: number, V: number): MaskedOperator {
  const { formFilter, beta, gamma } = problem.bank;
  const axes = axesOf(problem);
  const scaleOf = (level: number, axis: number): number => a / spacingOf(problem, mask[level], axis) ** 2;
  // Entry l has room for one band of level l + 1.
  const bands = mask.map((tiles, level) => zeroField(mask[level + 1]?.parents() ?? new TileSet(tiles)));
  const wanted = bands.map(({ tiles }) => tiles.cross(beta.reach));
  const pyramid = new Pyramid(problem.bank, wanted);

  return (u, image) => {
    addScaled(image.values, V, u.values);
    const averages = pyramid.synthesize(u);
    image.levels.forEach((details, level) => {
      for (const axis of axes) {
        const scale = scaleOf(level, axis);
        formFilter.apply(u.levels[level], details, axis, { scale, accumulate: true });
        if (level === 0) continue;
        beta.apply(averages[level - 1], bands[level - 1], axis, { scale });
        addToBand(details, axis, bands[level - 1]);
      }
    });
    pyramid.addAdjoint(image, (field, level) => {
      if (level === mask.length - 1) return;
      bands[level].values.fill(0);
      for (const axis of axes) {
        copyBand(u.levels[level + 1], axis, bands[level]);
        gamma.apply(bands[level], field, axis, { scale: scaleOf(level + 1, axis), accumulate: true });
      }
    });
  };
}
