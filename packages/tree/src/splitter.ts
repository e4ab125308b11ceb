import { IntList, type Allocate, type TaskContext } from "@farfield/core/internal";
import { KEY_LEVELS, MortonSorter } from "./morton.js";
import type { Cube, PointTree, Tree } from "./tree.js";

export interface Subdivision {
  readonly root: Cube;
  /** A box with more points than this is split. */
  readonly leafSize: number;
  /** For the first levels, a limit in place of `leafSize`. */
  readonly leafSizes?: readonly number[];
  /** No box is split into children smaller than this. */
  readonly smallestSide?: number;
  /** Follows coincident points down to `smallestSide` too, for a method that works on that level. */
  readonly splitsHeaps?: boolean;
  /** A tree on the same root. Where it is split, so is this one. */
  readonly top?: Tree;
  /** Keeps children with no points, so that the leaves cover the root. */
  readonly keepEmpty?: boolean;
}

/** Whether the children of this box would have exact centres. Only a few thousand doubles fit one that fails. */
function canSplit(center: readonly number[], size: number): boolean {
  const step = size / 4;
  for (const x of center) if (x + step - x !== step || x - (x - step) !== step) return false;
  return step > 1e-300;
}

/** A tree under construction. Boxes are visited in the order in which they are made. */
export class Splitter {
  readonly #rules: Subdivision;
  readonly #dim: number;
  readonly #sorter: MortonSorter;
  readonly #centers: number[];
  readonly #level = new IntList();
  readonly #parent = new IntList();
  readonly #begin = new IntList();
  readonly #end = new IntList();
  /** The same box in the top tree, or -1. */
  readonly #inTop = new IntList();
  readonly #children = new IntList();
  readonly #isLeaf = new IntList();
  readonly #isHeap = new IntList();

  constructor(points: Float64Array, rules: Subdivision, context: TaskContext) {
    const { root, leafSize, leafSizes = [], smallestSide = 0, splitsHeaps, top, keepEmpty } = rules;
    // Every caller's rules get one shape, so that V8 compiles `visit` once.
    this.#rules = { root, leafSize, leafSizes, smallestSide, splitsHeaps, top, keepEmpty };
    this.#dim = root.center.length;
    const count = points.length / this.#dim;
    const work = new Int32Array(context.scratch("tree.sort", 2 * count).buffer);
    this.#sorter = new MortonSorter(points, this.#dim, context.allocate(Int32Array, count), work);
    this.#centers = [...root.center];
    this.#add(0, -1, 0, count, top ? 0 : -1);
  }

  get boxCount(): number {
    return this.#level.length;
  }

  #add(level: number, parent: number, begin: number, end: number, inTop: number): void {
    this.#level.push(level);
    this.#parent.push(parent);
    this.#begin.push(begin);
    this.#end.push(end);
    this.#inTop.push(inTop);
  }

  #keepAsLeaf(isHeap: boolean): void {
    this.#isLeaf.push(1);
    this.#isHeap.push(isHeap ? 1 : 0);
    for (let octant = 0; octant < 1 << this.#dim; octant++) this.#children.push(-1);
  }

  visit(box: number): void {
    const { root, leafSize, leafSizes, smallestSide = 0, splitsHeaps, top } = this.#rules;
    const begin = this.#begin.items[box];
    const end = this.#end.items[box];
    const inTop = this.#inTop.items[box];
    const isForced = inTop >= 0 && !top?.isLeaf[inTop];
    const level = this.#level.items[box];
    const limit = leafSizes && level < leafSizes.length ? leafSizes[level] : leafSize;
    if (!isForced && end - begin <= limit) return this.#keepAsLeaf(false);

    const size = root.size * 0.5 ** level;
    const center = this.#centers.slice(box * this.#dim, (box + 1) * this.#dim);
    const needsKeys = level % KEY_LEVELS === 0;
    if (size / 2 < smallestSide || !canSplit(center, size))
      return this.#keepAsLeaf(this.#sorter.allCoincide(begin, end));
    if (needsKeys && !isForced && !splitsHeaps && this.#sorter.allCoincide(begin, end))
      return this.#keepAsLeaf(true);
    if (needsKeys) this.#sorter.sort(begin, end, center, size);
    this.#split(box, center, size, isForced ? inTop : -1);
  }

  #split(box: number, center: readonly number[], size: number, inTop: number): void {
    const { top, keepEmpty } = this.#rules;
    const dim = this.#dim;
    const level = this.#level.items[box];
    const end = this.#end.items[box];
    this.#isLeaf.push(0);
    this.#isHeap.push(0);
    for (let octant = 0, first = this.#begin.items[box]; octant < 1 << dim; octant++) {
      const last = this.#sorter.endOfOctant(first, end, KEY_LEVELS - (level % KEY_LEVELS), octant);
      const exists = last > first || keepEmpty;
      this.#children.push(exists ? this.boxCount : -1);
      if (!exists) continue;
      this.#add(level + 1, box, first, last, top && inTop >= 0 ? top.children[(inTop << dim) + octant] : -1);
      for (let axis = 0; axis < dim; axis++) {
        this.#centers.push(center[axis] + (((octant >> axis) & 1) - 0.5) * (size / 2));
      }
      first = last;
    }
  }

  finish(allocate: Allocate): PointTree {
    const centers = allocate(Float64Array, this.#centers.length);
    const [isLeaf, isHeap] = [allocate(Uint8Array, this.boxCount), allocate(Uint8Array, this.boxCount)];
    centers.set(this.#centers);
    isLeaf.set(this.#isLeaf.items.subarray(0, this.boxCount));
    isHeap.set(this.#isHeap.items.subarray(0, this.boxCount));
    return {
      dim: this.#dim,
      size: this.#rules.root.size,
      level: this.#level.toArray(allocate),
      parent: this.#parent.toArray(allocate),
      children: this.#children.toArray(allocate),
      isLeaf,
      centers,
      order: this.#sorter.order,
      begin: this.#begin.toArray(allocate),
      end: this.#end.toArray(allocate),
      isHeap,
    };
  }
}
