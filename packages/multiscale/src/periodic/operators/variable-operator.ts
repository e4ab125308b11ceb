import { multiplyBy } from "@farfield/linalg/internal";
import type { MaskedOperator } from "./constant-operator.js";
import { addField, sampleField, zeroField, type Field, type GridFunction } from "../storage/fields.js";
import { closedUpward, type Mask } from "../storage/mask.js";
import { spacingOf, type Problem } from "../problem.js";
import { analyzeComposite, Pyramid } from "./pyramid.js";
import { axesOf, type TileSet } from "../storage/tiles.js";

/** Σ_axes Gᵀ a G u + V u on some tiles of one grid. */
interface LevelOperator {
  /** Where it needs u. */
  readonly reads: TileSet;
  readonly apply: (u: Field) => Field;
}

function asFunction(coefficient: number | GridFunction): GridFunction {
  return typeof coefficient === "number" ? () => coefficient : coefficient;
}

function levelOperator(problem: Problem, tiles: TileSet): LevelOperator {
  const { gradient, gradientAdjoint } = problem.bank;
  const image = zeroField(tiles);
  const V = sampleField(tiles, problem.side, asFunction(problem.potential));
  const terms = axesOf(problem).map((axis) => {
    const flux = zeroField(tiles.widened(axis, gradient.reach));
    const a = sampleField(flux.tiles, problem.side, asFunction(problem.diffusion), axis);
    return { axis, flux, a, scale: 1 / spacingOf(problem, tiles, axis) };
  });
  return {
    reads: tiles.cross(2 * gradient.reach),
    apply(u) {
      image.values.fill(0);
      addField(image, u);
      multiplyBy(image.values, V.values);
      for (const { axis, flux, a, scale } of terms) {
        gradient.apply(u, flux, axis, { scale });
        multiplyBy(flux.values, a.values);
        gradientAdjoint.apply(flux, image, axis, { scale, accumulate: true });
      }
      return image;
    },
  };
}

/**
 * -∇·(a∇) + V for functions a and V. Each level applies it to its own averages around the mask, and the finest level at
 * a place has the say. So a and V are sampled no more finely than the mask is. Where one level gives way to the next, the
 * two differ slightly on rough vectors, and the operator is symmetric only to about a per cent.
 */
export function variableOperator(problem: Problem, mask: Mask): MaskedOperator {
  const { bank } = problem;
  // The images of a tile's wavelets extend past it.
  const zones = closedUpward(mask, (own, parents) => own.union(parents).box(1));
  const levels = zones.map((zone) => levelOperator(problem, zone.box(bank.analysis.reach)));
  const reads = levels.map((level) => level.reads);
  const pyramid = new Pyramid(bank, reads);
  return (u, image) => {
    const fields = pyramid.synthesize(u).map((averages, level) => levels[level].apply(averages));
    analyzeComposite(bank, zones, fields, image);
  };
}
