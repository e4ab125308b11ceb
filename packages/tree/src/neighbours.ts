import { IntList } from "@farfield/core/internal";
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
function placesAroundChildren(dim: number): { parentSlots: Int32Array; octants: Int32Array } {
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
}

/**
 * The neighbours of the root and of each wanted box below it. They follow from the parent's with no
 * arithmetic on coordinates, so they are right at any depth, and boxes far from the wanted ones cost nothing.
 */
export function findNeighbours(tree: Tree, isWanted: (box: number) => boolean = () => true): Neighbours {
  const { dim, children, isLeaf } = tree;
  const fanOut = 1 << dim;
  const slotCount = 3 ** dim;
  const boxes = new IntList();
  const parents = new IntList();
  const octantOf = new IntList();
  const add = (box: number, parent: number, octant: number): void => {
    boxes.push(box);
    parents.push(parent);
    octantOf.push(octant);
  };
  add(0, -1, 0);
  for (let i = 0; i < boxes.length; i++) {
    if (isLeaf[boxes.items[i]]) continue;
    for (let octant = 0; octant < fanOut; octant++) {
      const child = children[boxes.items[i] * fanOut + octant];
      if (child >= 0 && isWanted(child)) add(child, i, octant);
    }
  }

  const { parentSlots, octants } = placesAroundChildren(dim);
  const slots = new Int32Array(boxes.length * slotCount).fill(-1, 0, slotCount);
  slots[slotCount >> 1] = 0;
  for (let i = 1; i < boxes.length; i++) {
    const aroundParent = parents.items[i] * slotCount;
    for (let slot = 0, place = octantOf.items[i] * slotCount; slot < slotCount; slot++, place++) {
      const above = slots[aroundParent + parentSlots[place]];
      slots[i * slotCount + slot] =
        above < 0 || isLeaf[above] ? above : children[above * fanOut + octants[place]];
    }
  }
  return { boxes: boxes.toArray(), parents: parents.toArray(), slots };
}
