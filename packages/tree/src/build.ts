import {
  checkFinite,
  checkInteger,
  checkOptions,
  createContext,
  IntList,
  invalidArgument,
  toPoints,
  type Numbers,
  type TaskContext,
  type TypedArray,
  type TypedArrayType,
} from "@farfield/core/internal";
import { boundsOf, enclosingCube } from "./bounds.js";
import { KEY_LEVELS, MortonSorter } from "./morton.js";
import type { Cube, PointTree, Tree } from "./tree.js";

/** Cubes of distances and of their inverses stay finite for coordinates up to this size. */
export const LARGEST_COORDINATE = 1e100;

/** Refuses coordinates that no tree can hold. `offset` is the index of `points[0]` in the caller's array. */
export function checkCoordinates(name: string, points: Float64Array, offset = 0): void {
  for (let i = 0; i < points.length; i++) {
    if (Math.abs(points[i]) <= LARGEST_COORDINATE) continue;
    checkFinite(name, points.subarray(i, i + 1), offset + i);
    throw invalidArgument(`${name}[${offset + i}]`, points[i], `a size of at most ${LARGEST_COORDINATE}`);
  }
}

export interface Subdivision {
  readonly root: Cube;
  /** A box with more points than this is split. */
  readonly leafSize: number;
  /** A tree on the same root. Where it is split, so is this one. */
  readonly top?: Tree;
  /** Keeps children with no points, so that the leaves cover the root. */
  readonly keepEmpty?: boolean;
}

/** Whether the children of this box would have exact centres. Only a few thousand doubles fit one that fails. */
function canSplit(center: readonly number[], size: number): boolean {
  const step = size / 4;
  return step > 1e-300 && center.every((x) => x + step - x === step && x - (x - step) === step);
}

/**
 * The adaptive tree of Carrier, Greengard and Rokhlin (1988), with its boxes numbered level by level. A box
 * that has used up its points' keys gives them new ones, so depth has no limit but that of doubles. It costs
 * one radix sort for every KEY_LEVELS levels.
 */
export function subdivide(
  points: Float64Array,
  { root, leafSize, top, keepEmpty = false }: Subdivision,
  { allocate, scratch }: TaskContext = createContext(),
): PointTree {
  const dim = root.center.length;
  const fanOut = 1 << dim;
  const count = points.length / dim;
  const work = scratch("tree.sort", 2 * count);
  const sorter = new MortonSorter(points, dim, allocate(Int32Array, count), new Int32Array(work.buffer));

  const centers = [...root.center];
  const [level, parent, begin, end, boxInTop] = [[0], [-1], [0], [count], [top ? 0 : -1]];
  const children = new IntList();
  const isLeaf: number[] = [];
  const isHeap: number[] = [];

  for (let box = 0; box < level.length; box++) {
    const forced = top !== undefined && boxInTop[box] >= 0 && !top.isLeaf[boxInTop[box]];
    const overfull = end[box] - begin[box] > leafSize;
    const levelsLeft = KEY_LEVELS - (level[box] % KEY_LEVELS);
    const needsKeys = levelsLeft === KEY_LEVELS;
    const size = root.size * 0.5 ** level[box];
    const center = forced || overfull ? centers.slice(box * dim, (box + 1) * dim) : undefined;
    const splittable = center !== undefined && canSplit(center, size);
    const heap =
      overfull && !forced && (needsKeys || !splittable) && sorter.allCoincide(begin[box], end[box]);
    isHeap.push(Number(heap));
    isLeaf.push(Number(heap || !splittable));
    if (heap || !splittable) {
      for (let octant = 0; octant < fanOut; octant++) children.push(-1);
      continue;
    }

    if (needsKeys) sorter.sort(begin[box], end[box], center, size);
    for (let octant = 0, first = begin[box]; octant < fanOut; octant++) {
      const last = sorter.endOfOctant(first, end[box], levelsLeft, octant);
      const exists = last > first || keepEmpty;
      children.push(exists ? level.length : -1);
      if (!exists) continue;
      level.push(level[box] + 1);
      parent.push(box);
      begin.push(first);
      end.push(last);
      boxInTop.push(forced ? top.children[boxInTop[box] * fanOut + octant] : -1);
      for (let axis = 0; axis < dim; axis++)
        centers.push(center[axis] + (((octant >> axis) & 1) - 0.5) * (size / 2));
      first = last;
    }
  }

  function pack<T extends TypedArray>(type: TypedArrayType<T>, values: number[]): T {
    const array = allocate(type, values.length);
    array.set(values);
    return array;
  }
  return {
    dim,
    size: root.size,
    level: pack(Int32Array, level),
    parent: pack(Int32Array, parent),
    children: children.toArray(allocate),
    isLeaf: pack(Uint8Array, isLeaf),
    centers: pack(Float64Array, centers),
    order: sorter.order,
    begin: pack(Int32Array, begin),
    end: pack(Int32Array, end),
    isHeap: pack(Uint8Array, isHeap),
  };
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
  const coordinates = toPoints("points", points, dim);
  checkCoordinates("points", coordinates);
  return subdivide(coordinates, { root: enclosingCube(boundsOf(coordinates, dim)), leafSize });
}
