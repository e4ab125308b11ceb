import { invalidArgument } from "@farfield/core/internal";

/** A cube whose subdivisions have exact centres; see `enclosingCube`. */
export interface Cube {
  readonly center: readonly number[];
  readonly size: number;
}

/**
 * A binary tree, quadtree or octree in flat arrays with one entry for each box. Box 0 is the root, and a
 * box comes after its parent. Bit k of a child's octant is set if it is the upper half along axis k.
 */
export interface Tree {
  readonly dim: number;
  /** The side of the root. A box's side is this over 2^level. */
  readonly size: number;
  readonly level: Int32Array;
  /** -1 for the root. */
  readonly parent: Int32Array;
  /** 2^dim for each box, by octant; -1 where there is no child. */
  readonly children: Int32Array;
  readonly isLeaf: Uint8Array;
  /** `dim` for each box. */
  readonly centers: Float64Array;
}

/** A tree with its points, which Morton order makes contiguous in every box. */
export interface PointTree extends Tree {
  /** The index of each point in the caller's array, in Morton order. */
  readonly order: Int32Array;
  /** A box holds the points `order[begin]` up to `order[end]`. */
  readonly begin: Int32Array;
  readonly end: Int32Array;
  /** Set for an overfull leaf whose points all coincide, so that no split could part them. @internal */
  readonly isHeap: Uint8Array;
}

export function checkTree(tree: Tree): void {
  const isTree = tree?.level instanceof Int32Array && tree.children?.length === tree.level.length << tree.dim;
  if (!isTree) throw invalidArgument("tree", tree, "the result of buildTree");
}

/** The tree without its points. */
export function boxesOf({ dim, size, level, parent, children, isLeaf, centers }: Tree): Tree {
  return { dim, size, level, parent, children, isLeaf, centers };
}

export function boxSize(tree: Tree, box: number): number {
  return tree.size * 0.5 ** tree.level[box];
}

/** In the order of their octants. */
export function childrenOf({ dim, children }: Tree, box: number): number[] {
  return [...children.subarray(box << dim, (box + 1) << dim)].filter((child) => child >= 0);
}

/** The leaf that would hold a point of the root, or -1 where the tree has no box. */
export function leafAt({ dim, children, centers, isLeaf }: Tree, point: Float64Array): number {
  let box = 0;
  while (box >= 0 && !isLeaf[box]) {
    const octant = point.reduce(
      (bits, x, axis) => bits | (Number(x >= centers[box * dim + axis]) << axis),
      0,
    );
    box = children[(box << dim) + octant];
  }
  return box;
}

/** The leaves in Morton order. */
export function leavesOf(tree: Tree): number[] {
  const fanOut = 1 << tree.dim;
  const leaves: number[] = [];
  const stack = [0];
  for (let box = stack.pop(); box !== undefined; box = stack.pop()) {
    if (tree.isLeaf[box]) leaves.push(box);
    for (let octant = fanOut - 1; octant >= 0; octant--) {
      const child = tree.children[box * fanOut + octant];
      if (child >= 0) stack.push(child);
    }
  }
  return leaves;
}

/** For each box of `top`, the same box in `tree`, which has the same root; -1 where it has none. */
export function matchBoxes(top: Tree, tree: Tree): Int32Array {
  const matches = new Int32Array(top.level.length).fill(-1);
  const fanOut = 1 << top.dim;
  matches[0] = 0;
  for (let box = 0; box < matches.length; box++) {
    if (matches[box] < 0) continue;
    for (let octant = 0; octant < fanOut; octant++) {
      const child = top.children[box * fanOut + octant];
      if (child >= 0) matches[child] = tree.children[matches[box] * fanOut + octant];
    }
  }
  return matches;
}
