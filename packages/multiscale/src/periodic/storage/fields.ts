/**
 * Numbers on a set of tiles. One level of a wavelet transform is stored in place: along each axis, averages take the
 * even points and details the odd ones. So the points that are even along every axis hold the next coarser grid.
 */
import { FarfieldError } from "@farfield/core";
import { memoize } from "@farfield/core/internal";
import { axesOf, type TileSet } from "./tiles.js";

export interface Field {
  readonly tiles: TileSet;
  /** Tile after tile. */
  readonly values: Float64Array;
}

/** A function of three indices into the finest grid, which need not be whole. Those past the dimension are 0. */
export type GridFunction = (i: number, j: number, k: number) => number;

/** The band of the averages. Any other band is named by the one axis along which it holds details. */
export const AVERAGES = -1;

/** A solve holds about ten arrays as long as its mask. */
const MOST_VALUES = 2 ** 27;

export function allocate(length: number): Float64Array {
  if (length <= MOST_VALUES) return new Float64Array(length);
  const message = `this needs an array of ${length} values; expected at most ${MOST_VALUES}`;
  throw new FarfieldError("TOO_LARGE", `${message}. Use a smaller size or a larger eps`);
}

export function zeroField(tiles: TileSet): Field {
  return { tiles, values: allocate(tiles.length) };
}

/** The offsets of a cube of count^dim points, `step` apart, in a table whose axes have the length `side`. */
export const cubeOffsets = memoize(64, (dim: number, count: number, step: number, side: number) => {
  let offsets = [0];
  for (let axis = 0; axis < dim; axis++) {
    offsets = offsets.flatMap((offset) => Array.from({ length: count }, (_, i) => offset * side + i * step));
  }
  return Int32Array.from(offsets);
});

/** The index along an axis of each point in a tile. */
export function indicesAlong(tiles: TileSet, axis: number): Int32Array {
  const indices = new Int32Array(tiles.volume);
  if (axis >= tiles.dim) return indices;
  return indices.map((_, point) => Math.floor(point / tiles.pointStride(axis)) % tiles.tileSide);
}

/** The function on these tiles of a grid that is `size` at its finest, or half a step further along `staggered`. */
export function sampleField(tiles: TileSet, size: number, at: GridFunction, staggered?: number): Field {
  const field = zeroField(tiles);
  const step = size / tiles.side;
  const [i, j, k] = [0, 1, 2].map((axis) => indicesAlong(tiles, axis));
  tiles.keys.forEach((key, slot) => {
    const [i0, j0 = 0, k0 = 0] = axesOf(tiles).map(
      (axis) => tiles.positionOf(key, axis) * tiles.tileSide + (axis === staggered ? 0.5 : 0),
    );
    for (let p = 0, to = slot * tiles.volume; p < tiles.volume; p++, to++) {
      field.values[to] = at(step * (i0 + i[p]), step * (j0 + j[p]), step * (k0 + k[p]));
    }
  });
  return field;
}

/** to += from, on the tiles that they share. */
export function addField(to: Field, from: Field): void {
  const { keys, volume } = from.tiles;
  keys.forEach((key, slot) => {
    const start = to.tiles.startOf(key);
    if (start < 0) return;
    for (let p = 0; p < volume; p++) to.values[start + p] += from.values[slot * volume + p];
  });
}

type BandVisitor = (fineStart: number, fine: Int32Array, coarseStart: number, coarse: Int32Array) => void;

/** Pairs the band's points in each tile of `within` with their places on the coarser grid, as starts and offsets. */
function visitBand(fine: TileSet, band: number, coarse: TileSet, within: TileSet, visit: BandVisitor): void {
  const { dim, tileSide } = fine;
  const half = tileSide / 2;
  const fineOffsets = cubeOffsets(dim, half, 2, tileSide);
  const coarseOffsets = cubeOffsets(dim, half, 1, coarse.tileSide);
  const bandStart = band === AVERAGES ? 0 : fine.pointStride(band);
  for (const key of within.keys) {
    let coarseStart = coarse.startOf(fine.parentOf(key));
    for (let axis = 0; axis < dim; axis++) {
      coarseStart += (fine.positionOf(key, axis) % 2) * half * coarse.pointStride(axis);
    }
    visit(fine.startOf(key) + bandStart, fineOffsets, coarseStart, coarseOffsets);
  }
}

/** Adds a coarser field, which has all the parents of the fine one's tiles, to a band. */
export function addToBand(fine: Field, band: number, coarse: Field): void {
  visitBand(fine.tiles, band, coarse.tiles, fine.tiles, (to, toOffsets, from, fromOffsets) => {
    for (let p = 0; p < toOffsets.length; p++) {
      fine.values[to + toOffsets[p]] += coarse.values[from + fromOffsets[p]];
    }
  });
}

/** Overwrites the parents of the tiles `within` with a band, and leaves the rest of the coarser field. */
export function copyBand(fine: Field, band: number, coarse: Field, within = fine.tiles): void {
  visitBand(fine.tiles, band, coarse.tiles, within, (from, fromOffsets, to, toOffsets) => {
    for (let p = 0; p < toOffsets.length; p++) {
      coarse.values[to + toOffsets[p]] = fine.values[from + fromOffsets[p]];
    }
  });
}

export function clearAverages({ tiles, values }: Field): void {
  const offsets = cubeOffsets(tiles.dim, tiles.tileSide / 2, 2, tiles.tileSide);
  for (let start = 0; start < values.length; start += tiles.volume) {
    for (let p = 0; p < offsets.length; p++) values[start + offsets[p]] = 0;
  }
}
