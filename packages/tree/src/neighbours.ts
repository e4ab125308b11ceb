import { IntList, memoize } from "@farfield/core/internal";
import type { Tree } from "./tree.js";

/** What surrounds some of a tree's boxes. */
export interface Neighbours {
  /** Those boxes, level by level. */
  readonly boxes: Int32Array;
  /** For each of them, the position of its parent in `boxes`. */
  readonly parents: Int32Array;
  /**
   * For each of them, 3^dim slots. The slot Σ (d_k + 1) 3^k holds the box of the same size that lies d sides
   * away (a colleague), or else the larger leaf that covers its place, or else -1.
   */
  readonly slots: Int32Array;
}

/** The component along `axis` of a slot's direction: -1, 0 or 1. */
export function slotDirection(slot: number, axis: number): number {
  return (Math.floor(slot / 3 ** axis) % 3) - 1;
}

/** For each octant and slot of a child: the slot of its parent, and the octant there, that this place is. */
const placesAroundChildren = memoize(3, (dim: number): { parentSlots: Int32Array; octants: Int32Array } => {
  const slotCount = 3 ** dim;
  const parentSlots = new Int32Array(slotCount << dim);
  const octants = new Int32Array(slotCount << dim);
  for (let place = 0; place < octants.length; place++) {
    const octant = Math.floor(place / slotCount);
    for (let axis = 0; axis < dim; axis++) {
      const position = ((octant >> axis) & 1) + slotDirection(place % slotCount, axis);
      parentSlots[place] += ((position >> 1) + 1) * 3 ** axis;
      octants[place] |= (position & 1) << axis;
    }
  }
  return { parentSlots, octants };
});

/** Lists the root and the wanted boxes below it, as triples: the box, its parent's position, its octant. */
function listWanted({ dim, children, isLeaf }: Tree, isWanted: Uint8Array | undefined, found: IntList): void {
  found.pushPair(0, -1);
  found.push(0);
  for (let i = 0; 3 * i < found.length; i++) {
    const box = found.items[3 * i];
    for (let octant = 0; octant < 1 << dim && !isLeaf[box]; octant++) {
      const child = children[(box << dim) + octant];
      if (child < 0 || (isWanted && !isWanted[child])) continue;
      found.pushPair(child, i);
      found.push(octant);
    }
  }
}

function fillNeighbours(
  { dim, children, isLeaf }: Tree,
  found: Int32Array,
  { boxes, parents, slots }: Neighbours,
): void {
  const { parentSlots, octants } = placesAroundChildren(dim);
  const slotCount = octants.length >> dim;
  for (let i = 1; i < boxes.length; i++) {
    boxes[i] = found[3 * i];
    parents[i] = found[3 * i + 1];
    const aroundParent = parents[i] * slotCount;
    for (let slot = 0, place = found[3 * i + 2] * slotCount; slot < slotCount; slot++, place++) {
      const above = slots[aroundParent + parentSlots[place]];
      slots[i * slotCount + slot] =
        above < 0 || isLeaf[above] ? above : children[(above << dim) + octants[place]];
    }
  }
}

/**
 * The neighbours of the root and of each wanted box below it; by default, of all. They follow from the parent's
 * with no arithmetic on coordinates, so they are right at any depth, and boxes far from the wanted cost nothing.
 * `around` gives the root's own, where other trees in the same arrays surround it.
 */
export function findNeighbours(tree: Tree, isWanted?: Uint8Array, around?: Int32Array): Neighbours {
  const found = new IntList();
  listWanted(tree, isWanted, found);
  const count = found.length / 3;
  const slotCount = 3 ** tree.dim;
  const slots = new Int32Array(count * slotCount).fill(-1, 0, slotCount);
  if (around) slots.set(around);
  slots[slotCount >> 1] = 0;
  const neighbours = { boxes: new Int32Array(count), parents: new Int32Array(count).fill(-1), slots };
  fillNeighbours(tree, found.items, neighbours);
  return neighbours;
}
