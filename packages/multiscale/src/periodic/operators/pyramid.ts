/** Wavelet transforms that touch only some tiles of each level. Both cost O(dim · L) for each point that they touch. */
import { addField, addToBand, AVERAGES, copyBand, zeroField, type Field } from "../storage/fields.js";
import type { FilterBank } from "./filter-bank.js";
import { closedUpward, type Expansion, type Mask } from "../storage/mask.js";
import { axesOf, type Grid } from "../storage/tiles.js";

/** A smooth function's orthonormal averages on a grid, over its values there. */
export function averageScale({ dim, side }: Grid): number {
  return side ** (-dim / 2);
}

/** The map from an expansion to its averages on each level, and its adjoint. */
export class Pyramid {
  /** They extend past the tiles that were wanted, with values that mean nothing. */
  readonly averages: readonly Field[];
  readonly #bank: FilterBank;

  constructor(bank: FilterBank, wanted: Mask) {
    this.#bank = bank;
    const needed = closedUpward(wanted, (own, parents) => own.union(parents).box(bank.synthesis.reach));
    this.averages = needed.map(zeroField);
  }

  clear(): void {
    for (const { values } of this.averages) values.fill(0);
  }

  synthesize(from: Expansion): readonly Field[] {
    this.clear();
    this.averages.forEach((field, level) => {
      addField(field, from.levels[level]);
      if (level > 0) addToBand(field, AVERAGES, this.averages[level - 1]);
      for (const axis of axesOf(field.tiles)) this.#bank.synthesis.apply(field, field, axis);
    });
    return this.averages;
  }

  /** Adds the adjoint's image to `to`. `addTerms` adds what a level holds on the wanted tiles, from the finest up. */
  addAdjoint(to: Expansion, addTerms: (field: Field, level: number) => void): void {
    this.clear();
    for (let level = this.averages.length - 1; level >= 0; level--) {
      const field = this.averages[level];
      addTerms(field, level);
      for (const axis of axesOf(field.tiles)) this.#bank.analysis.apply(field, field, axis);
      addField(to.levels[level], field);
      if (level > 0) copyBand(field, AVERAGES, this.averages[level - 1]);
    }
  }
}

/**
 * Adds to `to` the coefficients of a function that every level has sampled for itself. Within `zones`, the averages of
 * a finer level replace the samples of the next, as in Brandt's full approximation scheme (1977). So a coarse sample
 * counts only where nothing finer is known. Each field covers the filter's reach around its zone, and is overwritten.
 */
export function analyzeComposite(
  bank: FilterBank,
  zones: Mask,
  fields: readonly Field[],
  to: Expansion,
): void {
  for (let level = fields.length - 1; level >= 0; level--) {
    const field = fields[level];
    for (const axis of axesOf(field.tiles)) bank.analysis.apply(field, field, axis);
    addField(to.levels[level], field);
    if (level > 0) copyBand(field, AVERAGES, fields[level - 1], zones[level]);
  }
}
