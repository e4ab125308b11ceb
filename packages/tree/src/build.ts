import {
  checkFinite,
  checkInteger,
  checkOptions,
  createContext,
  invalidArgument,
  toPoints,
  type Numbers,
  type TaskContext,
} from "@farfield/core/internal";
import { boundsOf, enclosingCube, firstBeyond } from "./bounds.js";
import { Splitter, type Subdivision } from "./splitter.js";
import type { PointTree } from "./tree.js";

/** Cubes of distances and of their inverses stay finite for coordinates up to this size. */
const LARGEST_COORDINATE = 1e100;

/** Refuses coordinates that no tree can hold. `offset` is the index of `points[0]` in the caller's array. */
export function checkCoordinates(name: string, points: Float64Array, offset = 0): void {
  const i = firstBeyond(points, LARGEST_COORDINATE);
  if (i < 0) return;
  checkFinite(name, points.subarray(i, i + 1), offset + i);
  throw invalidArgument(`${name}[${offset + i}]`, points[i], `a size of at most ${LARGEST_COORDINATE}`);
}

/** Points given row by row, as doubles that a tree can hold. The result must not be modified. */
export function toCoordinates(name: string, values: unknown, dim: number): Float64Array {
  const points = toPoints(name, values, dim);
  checkCoordinates(name, points);
  return points;
}

/**
 * The adaptive tree of Carrier, Greengard and Rokhlin (1988), with its boxes numbered level by level. A box
 * that has used up its points' keys gives them new ones, so depth has no limit but that of doubles. It costs
 * one radix sort for every ten levels.
 */
export function subdivide(
  points: Float64Array,
  rules: Subdivision,
  context: TaskContext = createContext(),
): PointTree {
  const splitter = new Splitter(points, rules, context);
  for (let box = 0; box < splitter.boxCount; box++) splitter.visit(box);
  return splitter.finish(context.allocate);
}

export interface TreeOptions {
  /** 1, 2 or 3; the default is 3. */
  readonly dim?: number;
  /** A box with more points than this is split; the default is 64. */
  readonly leafSize?: number;
}

/** The adaptive tree of the points, which are given row by row. Empty boxes are left out. */
export function buildTree(points: Numbers, options: TreeOptions = {}): PointTree {
  checkOptions("options", options, ["dim", "leafSize"]);
  const dim = checkInteger("dim", options.dim ?? 3, 1, 3);
  const leafSize = checkInteger("leafSize", options.leafSize ?? 64, 1);
  const coordinates = toCoordinates("points", points, dim);
  return subdivide(coordinates, { root: enclosingCube(boundsOf(coordinates, dim)), leafSize });
}
