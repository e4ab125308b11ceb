// Where the root is a periodic cell, the 3^dim − 1 cells around it are copies of its tree. Image k of partition p is
// known as owner k × partitions + p, and is a neighbour like any other. Image 0 is the root itself.
import { join } from "@farfield/core/internal";
import { slotDirection, type Tree } from "@farfield/tree/internal";

/** The slot of each image among the root's neighbours. */
export function imageSlots(dim: number, hasImages: boolean): number[] {
  const own = (3 ** dim) >> 1;
  const others = Array.from({ length: hasImages ? 3 ** dim : 0 }, (_, slot) => slot).filter(
    (slot) => slot !== own,
  );
  return [own, ...others];
}

/** Moves points, in place, from the root to the image in a slot. */
export function moveToSlot(points: Float64Array, { dim, size }: Tree, slot: number): Float64Array {
  for (let axis = 0; axis < dim; axis++) {
    const shift = size * slotDirection(slot, axis);
    for (let k = axis; k < points.length && shift !== 0; k += dim) points[k] += shift;
  }
  return points;
}

function renumber(boxes: Int32Array, offset: number): void {
  for (let k = 0; k < boxes.length; k++) if (boxes[k] >= 0) boxes[k] += offset;
}

/** Trees side by side in one set of arrays, each moved to its slot. `offsets` says where each starts and the last ends. */
export function joinTrees(
  trees: readonly Tree[],
  slots: readonly number[],
): { tree: Tree; offsets: number[] } {
  const { dim, size } = trees[0];
  const tree = {
    dim,
    size,
    level: join(trees.map(({ level }) => level)),
    parent: join(trees.map(({ parent }) => parent)),
    children: join(trees.map(({ children }) => children)),
    isLeaf: join(trees.map(({ isLeaf }) => isLeaf)),
    centers: join(trees.map(({ centers }) => centers)),
  };
  const offsets = [0];
  trees.forEach(({ level }, part) => {
    const [first, last] = [offsets[part], offsets[part] + level.length];
    offsets.push(last);
    if (part === 0) return;
    renumber(tree.children.subarray(first << dim, last << dim), first);
    renumber(tree.parent.subarray(first, last), first);
    moveToSlot(tree.centers.subarray(first * dim, last * dim), tree, slots[part]);
  });
  return { tree, offsets };
}

/** The root's neighbours, by slot, from the box that stands for the root of each image. */
export function rootNeighbours(
  dim: number,
  slots: readonly number[],
  rootOf: (image: number) => number,
): Int32Array {
  const around = new Int32Array(3 ** dim).fill(-1);
  slots.forEach((slot, image) => (around[slot] = rootOf(image)));
  return around;
}
