// Moving values between scattered points and a periodic grid of one or two axes.
import { FarfieldError } from "@farfield/core";
import { countsToStarts, sizeOfShape } from "@farfield/core/internal";
import { adviseHugePages, loops } from "@farfield/simd";
import { dd, type DoubleDouble } from "@farfield/special/internal";
import { complexZeros } from "../vectors.js";
import { smoothLength } from "./lengths.js";
import type { Window } from "./window.js";

const LARGEST_GRID = 2 ** 27;

/** In two dimensions, points are visited in tiles of 2^4 × 2^6 cells, so that their windows meet in the cache. */
const TILE_BITS = [4, 6];

/** An axis of `size` cells, on which the coordinate x lies at (x - center) scale + shift. */
export interface Axis {
  readonly size: number;
  readonly center: number;
  readonly scale: DoubleDouble;
  readonly shift: number;
}

/** Points on a grid. `cells` and `offsets` are those of the gridding loops. */
export interface Grid {
  readonly window: Window;
  readonly shape: readonly number[];
  readonly cells: Int32Array;
  readonly offsets: Float64Array;
  /** The place of each of the caller's points among these, if they are sorted. */
  readonly places?: Int32Array;
}

export function checkGridSize(cells: number, cause: string): void {
  if (cells <= LARGEST_GRID) return;
  throw new FarfieldError(
    "TOO_LARGE",
    `${cause} need a grid of ${cells} cells; expected at most ${LARGEST_GRID}`,
  );
}

export function gridSize(modes: number, window: Window): number {
  return smoothLength(2 * Math.max(modes, window.width));
}

/** Positions are found in extended precision, or a large grid would leave few digits for the offsets. */
function locateAlong(
  { window, shape, cells, offsets }: Grid,
  points: Float64Array,
  first: number,
  axis: Axis,
): void {
  const { size, center, scale, shift } = axis;
  const radius = window.width / 2;
  for (let i = first; i < points.length; i += shape.length) {
    const x = dd.sum(points[i], -center);
    const position = x.hi * scale.hi;
    const whole = Math.floor(position);
    const rest =
      position - whole + (dd.productError(x.hi, scale.hi, position) + x.hi * scale.lo + x.lo * scale.hi);
    const start = Math.ceil(rest - radius);
    const cell = (Math.abs(whole) < size ? whole : whole % size) + shift + start;
    cells[i] = cell - size * Math.floor(cell / size);
    offsets[i] = 2 * (start - rest + radius) - 1;
  }
}

/** A counting sort of points with two coordinates. */
function placesByTile({ shape, cells }: Grid): Int32Array {
  const [down, across] = shape.map((size, axis) => (size >> TILE_BITS[axis]) + 1);
  const places = new Int32Array(cells.length / 2);
  const starts = new Int32Array(down * across);
  for (let j = 0; j < places.length; j++) {
    places[j] = (cells[2 * j] >> TILE_BITS[0]) * across + (cells[2 * j + 1] >> TILE_BITS[1]);
    starts[places[j]]++;
  }
  countsToStarts(starts);
  for (let j = 0; j < places.length; j++) places[j] = starts[places[j]]++;
  return places;
}

function sortPairs<Pairs extends Int32Array | Float64Array>(
  from: Pairs,
  places: Int32Array,
  to: Pairs,
): Pairs {
  for (let j = 0; j < places.length; j++) {
    to[2 * places[j]] = from[2 * j];
    to[2 * places[j] + 1] = from[2 * j + 1];
  }
  return to;
}

function unsortPairs(from: Float64Array, places: Int32Array): Float64Array {
  const to = complexZeros(places.length);
  for (let j = 0; j < places.length; j++) {
    to[2 * j] = from[2 * places[j]];
    to[2 * j + 1] = from[2 * places[j] + 1];
  }
  return to;
}

/** `points` has a coordinate for each axis, row by row. */
export function locate(points: Float64Array, axes: readonly Axis[], window: Window): Grid {
  const newCells = (): Int32Array => adviseHugePages(new Int32Array(points.length));
  const newOffsets = (): Float64Array => adviseHugePages(new Float64Array(points.length));
  const grid = { window, shape: axes.map(({ size }) => size), cells: newCells(), offsets: newOffsets() };
  axes.forEach((axis, first) => locateAlong(grid, points, first, axis));
  if (axes.length === 1) return grid;
  const places = placesByTile(grid);
  const cells = sortPairs(grid.cells, places, newCells());
  return { ...grid, cells, offsets: sortPairs(grid.offsets, places, newOffsets()), places };
}

function runLoop(
  name: "spreadPoints" | "interpolatePoints",
  { window, shape, cells, offsets }: Grid,
  grid: Float64Array,
  values: Float64Array,
): void {
  const columns = shape[shape.length - 1];
  loops()[name]({ grid, columns, values, cells, offsets, width: window.width, window: window.polynomials });
}

/** The sum of the points' windows, each times its strength. */
export function spread(grid: Grid, strengths: Float64Array): Float64Array {
  const { places, shape } = grid;
  const table = complexZeros(sizeOfShape(shape));
  runLoop(
    "spreadPoints",
    grid,
    table,
    places ? sortPairs(strengths, places, complexZeros(places.length)) : strengths,
  );
  return table;
}

/** The transpose of {@link spread}. */
export function interpolate(grid: Grid, table: Float64Array): Float64Array {
  const values = complexZeros(grid.cells.length / grid.shape.length);
  runLoop("interpolatePoints", grid, table, values);
  return grid.places ? unsortPairs(values, grid.places) : values;
}
