/** Mallat's pyramid (1989) in any number of dimensions, for any way of splitting one axis in two. */
import { sizeOfShape } from "@farfield/core/internal";
import { allocate, allocateWithMargins } from "../memory.js";
import { viewAlong, type AxisView, type Shape } from "./shape.js";

/** One level along one axis. */
export interface Split {
  readonly signal: Float64Array;
  readonly smooth: Float64Array;
  readonly detail: Float64Array;
  /** That of the signal. */
  readonly view: AxisView;
  readonly level: number;
}

/** Writes a split's bands from its signal, or merges them into its signal. */
export type Step = (split: Split) => void;

export interface Pyramid {
  readonly axes: readonly number[];
  /** That of the signal, and then that of the bands of each level. */
  readonly shapes: readonly Shape[];
  /** The length of the filters, if the levels are decimated. */
  readonly taps?: number;
}

/** Coefficients by the name of their band. */
export type Bands = Record<string, Float64Array>;

export interface Band {
  readonly name: string;
  /** A letter for each axis: "a" for the low-pass filter, and "d" for the high-pass. */
  readonly key: string;
  readonly level: number;
  readonly shape: Shape;
}

/** The bands in PyWavelets' order: the approximation, and then the details from coarse to fine. */
export function bandsOf({ axes, shapes }: Pyramid): Band[] {
  const keys = axes.reduce((found) => found.flatMap((key) => [`${key}a`, `${key}d`]), [""]);
  const bands: Band[] = [];
  for (let level = shapes.length - 1; level >= 1; level--) {
    for (const key of keys.slice(bands.length === 0 ? 0 : 1)) {
      bands.push({ name: key + level, key, level, shape: shapes[level] });
    }
  }
  return bands;
}

export function bandShapesOf(pyramid: Pyramid): Record<string, Shape> {
  return Object.fromEntries(bandsOf(pyramid).map(({ name, shape }) => [name, shape]));
}

/** Every band is a view of one buffer, which is cheaper to map than many. */
export function allocateBands(pyramid: Pyramid): Bands {
  const list = bandsOf(pyramid);
  const all = allocateWithMargins(list.reduce((total, { shape }) => total + sizeOfShape(shape), 0));
  const bands: Bands = {};
  let start = 0;
  for (const { name, shape } of list) {
    bands[name] = all.subarray(start, start + sizeOfShape(shape));
    start += sizeOfShape(shape);
  }
  return bands;
}

/** The shape of an array that has been split along the first `depth` axes at this level. */
function shapeAt({ axes, shapes }: Pyramid, level: number, depth: number): Shape {
  const split = axes.slice(0, depth);
  return shapes[level - 1].map((length, axis) => (split.includes(axis) ? shapes[level][axis] : length));
}

/**
 * Gives the array of each node of a level's tree, by its key. What is not among `known` is scratch, which later nodes
 * reuse, since fresh memory costs more than the arithmetic.
 */
function nodeFinder(
  pyramid: Pyramid,
  known: Bands,
  levels: number[],
): (key: string, level: number) => Float64Array {
  const scratch = new Map<string, Float64Array>();
  return (key, level) => {
    if (key + level in known) return known[key + level];
    const sizeAt = (other: number): number => sizeOfShape(shapeAt(pyramid, other, key.length));
    // An approximation is read while the next one is written, so they take turns.
    const turns = key.length === pyramid.axes.length ? 2 : 1;
    const slot = [key.length, key.at(-1), level % turns].join();
    const users = levels.filter((other) => (other - level) % turns === 0);
    const room = scratch.get(slot) ?? allocate(Math.max(...users.map(sizeAt)));
    scratch.set(slot, room);
    return room.subarray(0, sizeAt(level));
  };
}

/** The splits that take the approximation of level `done` to the bands. Their merges run in the reverse order. */
export function splitsOf(pyramid: Pyramid, approximation: Float64Array, bands: Bands, done = 0): Split[] {
  const { axes, shapes } = pyramid;
  const levels = [...shapes.keys()].slice(done + 1);
  const nodeOf = nodeFinder(pyramid, bands, levels);
  function splitsBelow(signal: Float64Array, key: string, level: number): Split[] {
    if (key.length === axes.length) return [];
    const [smooth, detail] = [nodeOf(`${key}a`, level), nodeOf(`${key}d`, level)];
    const view = viewAlong(shapeAt(pyramid, level, key.length), axes[key.length]);
    const own = { signal, smooth, detail, view, level };
    return [own, ...splitsBelow(smooth, `${key}a`, level), ...splitsBelow(detail, `${key}d`, level)];
  }
  return levels.flatMap((level) =>
    splitsBelow(level === done + 1 ? approximation : nodeOf("a".repeat(axes.length), level - 1), "", level),
  );
}
