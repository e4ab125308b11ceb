// A front is never stored whole. It is cut into strips of columns, each from its diagonal down, and a strip is
// assembled and brought up to date only when its turn comes (left-looking). So each number is written where it stays.
//
// Without symmetry a strip has a second layer, the transpose of the rows that mirror its columns. The diagonal of that
// layer, and whatever lies above the diagonal of either, mean nothing.
import type { Allocate, TaskContext } from "@farfield/core/internal";
import {
  adviseHugePages,
  block,
  clear,
  placeOf,
  scatterAdd,
  view,
  type Dense,
} from "@farfield/linalg/internal";
import { sidesOf, type Algebra } from "../factor/algebra.js";
import type { Block } from "../factor/blocks.js";
import { scratchIndices } from "../indices.js";
import type { Entries } from "./entries.js";
import { subtractBlock, type Pivoting } from "./pivoting.js";

/** What all the tasks of one factorization share. */
export interface Setting {
  readonly size: number;
  readonly algebra: Algebra;
  readonly pivoting: Pivoting;
  /** The most columns in a strip. */
  readonly stripWidth: number;
}

/** The width of equal strips over `count` columns. The last may be narrower. */
export function widthOfStrips(count: number, widest: number): number {
  if (count <= widest) return count;
  return Math.min(widest, 8 * Math.ceil(count / Math.ceil(count / widest) / 8));
}

export function doublesPerEntry(algebra: Algebra): number {
  return sidesOf(algebra) * (algebra.complex ? 2 : 1);
}

/** The layers of a strip, one after the other from `offset` on. */
export function layersAt(
  data: Float64Array,
  offset: number,
  rows: number,
  columns: number,
  algebra: Algebra,
): Dense[] {
  const { complex } = algebra;
  const lower = view(data, offset, rows, columns, complex);
  if (sidesOf(algebra) === 1) return [lower];
  return [lower, view(data, offset + (complex ? 2 : 1) * rows * columns, rows, columns, complex)];
}

/** The same in an array of their own. */
export function newLayers(rows: number, columns: number, algebra: Algebra, allocate: Allocate): Dense[] {
  const data = allocate(Float64Array, doublesPerEntry(algebra) * rows * columns);
  return layersAt(adviseHugePages(data), 0, rows, columns, algebra);
}

export const NONE: readonly never[] = [];

/** Part of a Schur complement. Its rows are the unknowns from `ids[start]` on, and its columns the first of these. */
export interface Patch {
  readonly ids: Int32Array;
  readonly start: number;
  readonly layers: readonly Dense[];
}

/** Columns that found no stable pivot. Their rows are their own, and then `ids`. */
export interface Delayed {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly ids: Int32Array;
  readonly layers: readonly Dense[];
}

/** What passes from a front to its parent, or from a strip to the next. */
export interface Update {
  readonly patches: readonly Patch[];
  readonly delayed: readonly Delayed[];
}

/** What adds up to a front. */
export interface Sources {
  readonly updates: readonly Update[];
  /** The front's own strips that have been eliminated. The last rows of each are the front's last rows. */
  readonly blocks: readonly Block[];
}

export interface PivotSources extends Sources {
  /** The matrix's entries, in which the front's first column is `firstColumn`. */
  readonly entries: Entries;
  readonly firstColumn: number;
}

/** Assembles strips of one front at a time. */
export class Assembler {
  readonly #algebra: Algebra;
  /** For each unknown of the front, its row there. */
  readonly #places: Int32Array;
  readonly #map: Int32Array;

  constructor({ size, algebra }: Setting, context: TaskContext) {
    this.#algebra = algebra;
    this.#places = scratchIndices(context, "places in the front", size);
    this.#map = scratchIndices(context, "places of a patch", size);
  }

  /** Begins the front of the ascending unknowns `ids`. */
  enter(ids: Int32Array): void {
    const places = this.#places;
    for (let i = 0; i < ids.length; i++) places[ids[i]] = i;
  }

  /** Overwrites `layers` with the strip whose first column is `begin`. Delayed columns are not part of it. */
  assemble(layers: readonly Dense[], begin: number, { updates, blocks }: Sources, isZero = false): void {
    if (blocks.length === 0 && !isZero) layers.forEach(clear);
    for (let b = 0; b < blocks.length; b++) subtractBlock(layers, blocks[b], this.#algebra, b === 0 ? 0 : 1);
    for (const { patches } of updates) for (const patch of patches) this.#addPatch(layers, begin, patch);
  }

  /** Adds the matrix's own entries to a strip of pivots. */
  addEntries(layers: readonly Dense[], begin: number, { entries, firstColumn }: PivotSources): void {
    for (let side = 0; side < layers.length; side++) {
      this.#addTriangle(layers[side], begin, entries.layers[side], firstColumn + begin);
    }
  }

  /** Adds delayed columns, from column `at` on, to a strip that has `count` of them before column `begin`. */
  addDelayed(
    layers: readonly Dense[],
    delayed: Delayed,
    place: { at: number; count: number; begin: number },
  ): void {
    const { at, count, begin } = place;
    const { rows, ids } = delayed;
    const map = this.#map;
    for (let i = 0; i < rows.length; i++) map[i] = at + i;
    for (let i = 0; i < ids.length; i++) map[rows.length + i] = count + this.#places[ids[i]] - begin;
    layers.forEach((layer, side) => scatterAdd(layer, delayed.layers[side], map, map, { lower: true }));
  }

  /** The extend-add of Duff and Reid (1983), for the columns of the patch that fall in the strip. */
  #addPatch(layers: readonly Dense[], begin: number, { ids, start, layers: from }: Patch): void {
    const places = this.#places;
    const map = this.#map;
    const { rows, columns } = from[0];
    const end = begin + layers[0].columns;
    let first = 0;
    while (first < columns && places[ids[start + first]] < begin) first++;
    let last = first;
    while (last < columns && places[ids[start + last]] < end) last++;
    if (first === last) return;
    for (let i = first; i < rows; i++) map[i - first] = places[ids[start + i]] - begin;
    for (let side = 0; side < layers.length; side++) {
      const part = block(from[side], first, first, rows - first, last - first);
      scatterAdd(layers[side], part, map, map, { lower: true });
    }
  }

  #addTriangle(layer: Dense, begin: number, entries: Entries["layers"][number], firstColumn: number): void {
    const { starts, rows, values } = entries;
    const { data, complex } = layer;
    const places = this.#places;
    for (let j = 0, e = starts[firstColumn]; j < layer.columns; j++) {
      const top = placeOf(layer, -begin, j);
      for (const end = starts[firstColumn + j + 1]; e < end; e++) {
        const row = places[rows[e]];
        if (complex) {
          data[top + 2 * row] += values[2 * e];
          data[top + 2 * row + 1] += values[2 * e + 1];
        } else {
          data[top + row] += values[e];
        }
      }
    }
  }
}
