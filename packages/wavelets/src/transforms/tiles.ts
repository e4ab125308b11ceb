/**
 * Runs a pyramid. A long signal goes through its first levels a tile at a time, so that their approximations stay in
 * the cache and take no fresh memory. A tile is transformed as a signal of its own, and what its false ends have
 * touched is thrown away. The last tile joins the two true ends, and so serves every boundary mode.
 */
import { sizeOfShape } from "@farfield/core/internal";
import { allocate } from "../memory.js";
import {
  allocateBands,
  bandsOf,
  splitsOf,
  type Bands,
  type Pyramid,
  type Split,
  type Step,
} from "./pyramid.js";

/** A longer signal gets larger tiles, since each call of an inner loop costs as much as 10,000 samples do. */
const LEAST_TILE = 2 ** 15;
const MOST_TILE = 2 ** 17;
const MOST_TILED_LEVELS = 6;

/** Lengths count rows of the signal's first axis. Level j divides them by 2^j. */
interface Tiling {
  /** That of every tile. */
  readonly pyramid: Pyramid;
  /** Where the inner tiles start. */
  readonly starts: readonly number[];
  /** The rows that a tile lacks. */
  readonly cut: number;
  /** A false end spoils fewer rows than this. */
  readonly halo: number;
}

function tilingOf({ axes, shapes, taps }: Pyramid): Tiling | undefined {
  const [length, ...others] = shapes[0];
  const room = Math.max(LEAST_TILE, Math.min(MOST_TILE, sizeOfShape(shapes[0]) / 32)) / sizeOfShape(others);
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
  const halo = unit * taps;
  const starts = [];
  for (let next = 0; next < cut + 2 * halo; next += rows - 2 * halo) starts.push(Math.min(next, cut));
  return { pyramid: { axes, shapes: tileShapes }, starts, cut, halo };
}

/** An array of the whole, and its counterpart in a tile. */
interface Pair {
  readonly whole: Float64Array;
  readonly part: Float64Array;
  /** Its numbers for each row of the signal. */
  readonly density: number;
}

/** The splits of a tile, and the arrays that they read and write. */
interface TileWork {
  readonly step: Step;
  readonly splits: readonly Split[];
  readonly inputs: readonly Pair[];
  readonly outputs: readonly Pair[];
}

/** Works where the whole lies. What its first end spoils is put back; the next tile mends the other end. */
function runInnerTile({ step, splits, inputs, outputs }: TileWork, start: number, halo: number): void {
  const views = new Map<Float64Array, Float64Array>();
  for (const { whole, part, density } of [...inputs, ...outputs]) {
    views.set(part, whole.subarray(start * density, start * density + part.length));
  }
  const placed = (part: Float64Array): Float64Array => views.get(part) ?? part;
  const saved = outputs.map(({ part, density }) => placed(part).slice(0, halo * density));
  for (const { signal, smooth, detail, view, level } of splits) {
    step({ signal: placed(signal), smooth: placed(smooth), detail: placed(detail), view, level });
  }
  outputs.forEach(({ part }, k) => placed(part).set(saved[k]));
}

/** Works on a copy of the head and the tail, joined. */
function runOuterTile({ step, splits, inputs, outputs }: TileWork, { cut, halo }: Tiling): void {
  for (const { whole, part, density } of inputs) {
    const joint = 2 * halo * density;
    part.set(whole.subarray(0, joint));
    part.set(whole.subarray(cut * density + joint), joint);
  }
  for (const split of splits) step(split);
  for (const { whole, part, density } of outputs) {
    whole.set(part.subarray(0, halo * density));
    whole.set(part.subarray(3 * halo * density), (cut + 3 * halo) * density);
  }
}

function runTiles(tiling: Tiling, step: Step, signal: Float64Array, bands: Bands, merges: boolean): void {
  const { pyramid, starts, halo } = tiling;
  const [shape] = pyramid.shapes;
  const [part, parts] = [allocate(sizeOfShape(shape)), allocateBands(pyramid)];
  const ofSignal = [{ whole: signal, part, density: sizeOfShape(shape.slice(1)) }];
  const ofBands = bandsOf(pyramid).map(({ name, level, shape }) => {
    return { whole: bands[name], part: parts[name], density: sizeOfShape(shape.slice(1)) / 2 ** level };
  });
  const splits = splitsOf(pyramid, part, parts);
  const work = merges
    ? { step, splits: splits.reverse(), inputs: ofBands, outputs: ofSignal }
    : { step, splits, inputs: ofSignal, outputs: ofBands };
  for (const start of starts) runInnerTile(work, start, halo);
  runOuterTile(work, tiling);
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
  const approximation = bands[name] ?? allocate(sizeOfShape(pyramid.shapes[level]));
  return [
    () => runTiles(tiling, step, signal, { ...bands, [name]: approximation }, merges),
    ...splitsOf(pyramid, approximation, bands, level).map((split) => () => step(split)),
  ];
}

export function decompose(
  pyramid: Pyramid,
  split: Step,
  signal: Float64Array,
  bands = allocateBands(pyramid),
): Bands {
  for (const stage of stagesOf(pyramid, split, signal, bands, false)) stage();
  return bands;
}

/** `bands` has just the pyramid's bands. */
export function recompose(
  pyramid: Pyramid,
  merge: Step,
  bands: Bands,
  signal = allocate(sizeOfShape(pyramid.shapes[0])),
): Float64Array {
  for (const stage of stagesOf(pyramid, merge, signal, bands, true).reverse()) stage();
  return signal;
}
