/** Masks of significant coefficients, and the vectors that live on them. */
import { dot } from "@farfield/linalg/internal";
import { addField, allocate, type Field } from "./fields.js";
import { TileSet, type Grid } from "./tiles.js";

/** The tiles that are kept on each level. Level l has the side 2^(l + 1), and the last is the whole problem's grid. */
export type Mask = readonly TileSet[];

/**
 * A function's orthonormal coefficients, scaled so that their norm is its root mean square. The first is its mean. The
 * places of all other averages hold 0.
 */
export interface Expansion {
  readonly mask: Mask;
  /** Level after level. */
  readonly values: Float64Array;
  /** Views of the values. */
  readonly levels: readonly Field[];
}

/** Every coefficient of the grids up to `fullSide`, and none of the finer ones. */
export function coarseMask({ dim, side }: Grid, fullSide: number): Mask {
  return Array.from({ length: Math.log2(side) }, (_, level) => {
    const grid = { dim, side: 2 << level };
    return grid.side <= fullSide ? TileSet.full(grid) : new TileSet(grid);
  });
}

export function unionOf(first: Mask, ...others: readonly Mask[]): Mask {
  return first.map((tiles, level) => tiles.union(...others.map((mask) => mask[level])));
}

/** The tiles one level finer, as far as the grid goes. */
export function childrenOf(mask: Mask): Mask {
  return mask.map((tiles, level) => (level === 0 ? tiles : mask[level - 1].children()));
}

/** Builds a mask from its finest level up. `cover` is given the parents of the level before. */
export function closedUpward(mask: Mask, cover: (own: TileSet, parents: TileSet) => TileSet): Mask {
  const closed = [...mask];
  for (let level = mask.length - 1; level >= 0; level--) {
    closed[level] = cover(mask[level], closed[level + 1]?.parents() ?? new TileSet(mask[level]));
  }
  return closed;
}

/** With every coarser tile above its own. Those of a narrow solution hold little of its energy, but more of its values. */
export function withAncestors(mask: Mask): Mask {
  return closedUpward(mask, (own, parents) => own.union(parents));
}

export function lengthOf(mask: Mask): number {
  return mask.reduce((length, tiles) => length + tiles.length, 0);
}

/** The details, and the mean. */
export function coefficientsIn(mask: Mask): number {
  return lengthOf(mask) * (1 - 2 ** -mask[0].dim) + 1;
}

export function expansionOn(mask: Mask, values = allocate(lengthOf(mask))): Expansion {
  let end = 0;
  const levels = mask.map((tiles) => ({ tiles, values: values.subarray(end, (end += tiles.length)) }));
  return { mask, values, levels };
}

/** to += from, on the tiles that they share. */
export function addExpansion(to: Expansion, from: Expansion): Expansion {
  to.levels.forEach((field, level) => addField(field, from.levels[level]));
  return to;
}

export function copyOnto(mask: Mask, from: Expansion): Expansion {
  return addExpansion(expansionOn(mask), from);
}

/** The sum of squares in each tile, level by level. */
export function tileEnergies({ levels }: Expansion): Float64Array[] {
  return levels.map(({ tiles: { keys, volume }, values }) =>
    keys.map((_, slot) => {
      const tile = values.subarray(slot * volume, (slot + 1) * volume);
      return dot(tile, tile);
    }),
  );
}

/** The tiles whose energy exceeds their level's threshold. */
export function tilesAbove(
  mask: Mask,
  energies: readonly Float64Array[],
  threshold: (tiles: TileSet) => number,
): Mask {
  return mask.map((tiles, level) => {
    const least = threshold(tiles);
    const keys = tiles.keys.filter((_, slot) => energies[level][slot] > least);
    return new TileSet(tiles, keys);
  });
}

/** The fewest tiles that leave out a norm of at most `allowed`. */
export function significantTiles(mask: Mask, energies: readonly Float64Array[], allowed: number): Mask {
  let [dropped, threshold] = [0, Infinity];
  for (const energy of Float64Array.from(energies.flatMap((level) => [...level])).sort()) {
    dropped += energy;
    if (dropped <= allowed ** 2) continue;
    // Just under it, so that tiles which are equal by symmetry are all kept.
    threshold = 0.999 * energy;
    break;
  }
  return tilesAbove(mask, energies, () => threshold);
}
