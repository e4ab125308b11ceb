/** The significant coefficients of a function, from samples at those places alone. */
import { clearAverages, sampleField, type GridFunction } from "./storage/fields.js";
import { childrenOf, closedUpward, coarseMask, expansionOn, lengthOf, unionOf } from "./storage/mask.js";
import type { Expansion, Mask } from "./storage/mask.js";
import type { Problem } from "./problem.js";
import { analyzeComposite, averageScale } from "./operators/pyramid.js";
import { TileSet } from "./storage/tiles.js";

export interface Sampled {
  readonly expansion: Expansion;
  /** The mean of |f|, to within a small factor. */
  readonly magnitude: number;
}

function project({ bank, side }: Problem, at: GridFunction, mask: Mask): Sampled {
  const { reach } = bank.analysis;
  const zones = closedUpward(mask, (own, parents) => own.union(parents.box(reach)));
  const fields = zones.map((zone) => {
    const scale = averageScale(zone);
    return sampleField(zone.box(reach), side, (i, j, k) => scale * at(i, j, k));
  });
  const expansion = expansionOn(zones);
  analyzeComposite(bank, zones, fields, expansion);
  const magnitudes = expansion.levels.map(
    ({ tiles, values }) => averageScale(tiles) * sumOfMagnitudes(values),
  );
  expansion.levels.slice(1).forEach(clearAverages);
  return { expansion, magnitude: Math.max(...magnitudes) };
}

function sumOfMagnitudes(values: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += Math.abs(values[i]);
  return sum;
}

/** The whole grid of the scan, and the surroundings of each feature on every level. */
function firstMask(problem: Problem, scan: number): Mask {
  return coarseMask(problem, scan).map((tiles) => {
    const keys = problem.features.map((place) => tiles.keyAt(place));
    return tiles.union(new TileSet(tiles, keys).box(1));
  });
}

/**
 * Samples one level finer under every tile that `select` finds significant, until no more are. Each pass starts afresh:
 * a peak that a coarse grid happened to hit has too much weight there, and would hide weaker features.
 */
export function resolve(
  problem: Problem,
  at: GridFunction,
  scan: number,
  select: (sampled: Sampled) => Mask,
): Sampled & { readonly significant: Mask } {
  for (let mask = firstMask(problem, scan); ;) {
    const sampled = project(problem, at, mask);
    const significant = select(sampled);
    mask = unionOf(sampled.expansion.mask, childrenOf(significant));
    if (lengthOf(mask) === sampled.expansion.values.length) return { ...sampled, significant };
  }
}
