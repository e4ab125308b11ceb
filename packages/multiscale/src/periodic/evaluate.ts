/** Values of an expansion, on the whole grid or at any points. */
import { allocate, cubeOffsets, type Field } from "./storage/fields.js";
import { coarseMask, type Expansion } from "./storage/mask.js";
import type { Problem } from "./problem.js";
import { averageScale, Pyramid } from "./operators/pyramid.js";
import { axesOf, TileSet } from "./storage/tiles.js";

/** The nodes of the interpolation along each axis. */
const NODES = 16;

export function gridValues(problem: Problem, u: Expansion): Float64Array {
  const { dim, side } = problem;
  const grid = allocate(side ** dim);
  const averages = new Pyramid(problem.bank, coarseMask(problem, side)).synthesize(u);
  const { tiles, values } = averages[averages.length - 1];
  const offsets = cubeOffsets(dim, tiles.tileSide, 1, side);
  const scale = averageScale(tiles);
  tiles.keys.forEach((key, slot) => {
    const corner = axesOf(tiles).reduce(
      (at, axis) => at * side + tiles.positionOf(key, axis) * tiles.tileSide,
      0,
    );
    for (let p = 0; p < offsets.length; p++)
      grid[corner + offsets[p]] = values[slot * tiles.volume + p] / scale;
  });
  return grid;
}

/** A node along one axis: its Lagrange weight, and its terms in the key of its tile and in its offset there. */
interface Node {
  readonly weight: number;
  readonly key: number;
  readonly offset: number;
}

/** What stands for an axis past the dimension. */
const NO_AXIS: readonly Node[] = [{ weight: 1, key: 0, offset: 0 }];

function nodesAlong(tiles: TileSet, axis: number, fraction: number): Node[] {
  const position = fraction * tiles.side;
  const first = Math.floor(position) - NODES / 2 + 1;
  const nodes = Array.from({ length: NODES }, (_, n) => {
    let weight = 1;
    for (let m = 0; m < NODES; m++) if (m !== n) weight *= (position - (first + m)) / (n - m);
    const index = (first + n) & (tiles.side - 1);
    const key = Math.floor(index / tiles.tileSide) * tiles.keyStride(axis);
    return { weight, key, offset: (index % tiles.tileSide) * tiles.pointStride(axis) };
  });
  return nodes.filter(({ weight }) => weight !== 0);
}

function interpolate({ tiles, values }: Field, place: Float64Array): number {
  const [xs, ys = NO_AXIS, zs = NO_AXIS] = axesOf(tiles).map((axis) => nodesAlong(tiles, axis, place[axis]));
  let [sum, key, start] = [0, -1, 0];
  for (const x of xs) {
    for (const y of ys) {
      for (const z of zs) {
        if (x.key + y.key + z.key !== key) start = tiles.startOf((key = x.key + y.key + z.key));
        sum += x.weight * y.weight * z.weight * values[start + x.offset + y.offset + z.offset];
      }
    }
  }
  return sum / averageScale(tiles);
}

/** Each place is interpolated from the averages one level finer than the last details near it. */
export function pointValues(problem: Problem, u: Expansion, places: readonly Float64Array[]): Float64Array {
  const finest = u.mask.length - 1;
  const near = u.mask.map((tiles) => tiles.box(1));
  const levels = places.map((place) => {
    if (!problem.averagesAreSamples) return finest;
    return Math.min(finest, 1 + near.findLastIndex((tiles) => tiles.startOf(tiles.keyAt(place)) >= 0));
  });
  const wanted = u.mask.map((tiles, level) => {
    const keys = places.filter((_, p) => levels[p] === level).map((place) => tiles.keyAt(place));
    return new TileSet(tiles, keys).box(NODES / 2);
  });
  const averages = new Pyramid(problem.bank, wanted).synthesize(u);
  return Float64Array.from(places, (place, p) => interpolate(averages[levels[p]], place));
}
