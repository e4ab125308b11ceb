/**
 * Runs a pyramid. A long signal goes through its first levels a tile at a time, so that their approximations stay in
 * the cache and take no fresh memory. A tile is transformed as a signal of its own, and what its false ends have
 * touched is thrown away. The first tile joins the two true ends, and so serves every boundary mode.
 */
import {
  allocate,
  allocateBands,
  bandsOf,
  splitsOf,
  type Bands,
  type Pyramid,
  type Step,
} from "./pyramid.js";
import { sizeOf } from "./shape.js";

const TILE_NUMBERS = 2 ** 15;
const MOST_TILED_LEVELS = 5;

/** Rows of the signal's first axis, from `start` on, that lie from `place` on in a tile. Level j divides them by 2^j. */
interface Run {
  readonly start: number;
  readonly place: number;
  readonly rows: number;
}

interface Tile {
  readonly read: readonly Run[];
  readonly kept: readonly Run[];
}

interface Tiling {
  /** That of every tile. */
  readonly pyramid: Pyramid;
  readonly tiles: readonly Tile[];
}

/** `cut` is the rows that a tile lacks. A false end spoils less than `halo` rows. */
function tilesOf(rows: number, cut: number, halo: number): Tile[] {
  const head = (count: number): Run => ({ start: 0, place: 0, rows: count });
  const tail = (place: number): Run => ({ start: cut + place, place, rows: Infinity });
  const tiles = [{ read: [head(2 * halo), tail(2 * halo)], kept: [head(halo), tail(3 * halo)] }];
  for (let next = 0; next < cut + 2 * halo; next += rows - 2 * halo) {
    const start = Math.min(next, cut);
    const kept = { start: start + halo, place: halo, rows: rows - 2 * halo };
    tiles.push({ read: [{ start, place: 0, rows: Infinity }], kept: [kept] });
  }
  return tiles;
}

function tilingOf({ axes, shapes, taps }: Pyramid): Tiling | undefined {
  const [length, ...others] = shapes[0];
  const room = TILE_NUMBERS / sizeOf(others);
  if (taps === undefined || !axes.includes(0) || length < 4 * room) return undefined;
  // The two halos take at most an eighth of a tile.
  const levels = Math.min(MOST_TILED_LEVELS, shapes.length - 1, Math.floor(Math.log2(room / (16 * taps))));
  if (levels < 1) return undefined;
  // Whole units keep a tile's coefficients in step with the signal's, and its levels as odd or even.
  const unit = 2 ** levels;
  const rows = unit * Math.floor(room / unit);
  const cut = length - rows - (length % unit);
  const tileShapes = shapes
    .slice(0, levels + 1)
    .map((shape, level) => shape.with(0, shape[0] - cut / 2 ** level));
  return { pyramid: { axes, shapes: tileShapes }, tiles: tilesOf(rows, cut, unit * taps) };
}

/** An array of the whole, and its counterpart in a tile. */
interface Pair {
  readonly whole: Float64Array;
  readonly part: Float64Array;
  /** Its numbers for each row of the signal. */
  readonly density: number;
}

function copyRuns(pairs: readonly Pair[], runs: readonly Run[], direction: "in" | "out"): void {
  for (const { whole, part, density } of pairs) {
    for (const run of runs) {
      const [start, place] = [run.start * density, run.place * density];
      const count = Math.min(run.rows * density, part.length - place);
      if (direction === "in") part.set(whole.subarray(start, start + count), place);
      else whole.set(part.subarray(place, place + count), start);
    }
  }
}

function runTiles(
  { pyramid, tiles }: Tiling,
  step: Step,
  signal: Float64Array,
  bands: Bands,
  merges: boolean,
): void {
  const [shape] = pyramid.shapes;
  const [part, parts] = [allocate(sizeOf(shape)), allocateBands(pyramid)];
  const ofSignal = [{ whole: signal, part, density: sizeOf(shape.slice(1)) }];
  const ofBands = bandsOf(pyramid).map(({ name, level, shape }) => {
    return { whole: bands[name], part: parts[name], density: sizeOf(shape.slice(1)) / 2 ** level };
  });
  const splits = splitsOf(pyramid, part, parts);
  if (merges) splits.reverse();
  for (const { read, kept } of tiles) {
    copyRuns(merges ? ofBands : ofSignal, read, "in");
    for (const split of splits) step(split);
    copyRuns(merges ? ofSignal : ofBands, kept, "out");
  }
}

/** The work of a transform, in the order that decomposes. */
function stagesOf(
  pyramid: Pyramid,
  step: Step,
  signal: Float64Array,
  bands: Bands,
  merges: boolean,
): (() => void)[] {
  const tiling = tilingOf(pyramid);
  if (tiling === undefined) return splitsOf(pyramid, signal, bands).map((split) => () => step(split));
  const { name, level } = bandsOf(tiling.pyramid)[0];
  const approximation = bands[name] ?? allocate(sizeOf(pyramid.shapes[level]));
  return [
    () => runTiles(tiling, step, signal, { ...bands, [name]: approximation }, merges),
    ...splitsOf(pyramid, approximation, bands, level).map((split) => () => step(split)),
  ];
}

export function decompose(pyramid: Pyramid, split: Step, signal: Float64Array): Bands {
  const bands = allocateBands(pyramid);
  for (const stage of stagesOf(pyramid, split, signal, bands, false)) stage();
  return bands;
}

/** `bands` has just the pyramid's bands. */
export function recompose(pyramid: Pyramid, merge: Step, bands: Bands): Float64Array {
  const signal = allocate(sizeOf(pyramid.shapes[0]));
  for (const stage of stagesOf(pyramid, merge, signal, bands, true).reverse()) stage();
  return signal;
}
