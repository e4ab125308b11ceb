import { IntList } from "@farfield/core/internal";
import { findNeighbours, slotDirection, type Neighbours } from "./neighbours.js";
import type { Tree } from "./tree.js";

/** A list of boxes for each box: that of box b is `boxes[starts[b]]` up to `boxes[starts[b + 1]]`. */
export interface BoxLists {
  readonly starts: Int32Array;
  readonly boxes: Int32Array;
}

/** The lists of Carrier, Greengard and Rokhlin (1988), which between them cover each pair of points once. */
export interface InteractionLists {
  /** For a leaf: itself and the leaves that touch it. */
  readonly u: BoxLists;
  /** The children of its parent's colleagues that do not touch it. */
  readonly v: BoxLists;
  /** For a leaf: the descendants of its colleagues that do not touch it, though their parents do. */
  readonly w: BoxLists;
  /** The leaves that have it in their list W. */
  readonly x: BoxLists;
}

class ListBuilder {
  readonly boxes = new IntList();
  readonly #starts = [0];

  endList(): void {
    this.#starts.push(this.boxes.length);
  }

  finish(): BoxLists {
    return { starts: Int32Array.from(this.#starts), boxes: this.boxes.toArray() };
  }
}

/** For each slot, a bit for each octant of the box there that touches the box in the middle. */
function facingOctants(dim: number): Int32Array {
  const axes = Array.from({ length: dim }, (_, axis) => axis);
  return Int32Array.from({ length: 3 ** dim }, (_, slot) => {
    let facing = 0;
    for (let octant = 0; octant < 1 << dim; octant++) {
      const turnedAway = axes.some((axis) => slotDirection(slot, axis) === 2 * ((octant >> axis) & 1) - 1);
      if (!turnedAway) facing |= 1 << octant;
    }
    return facing;
  });
}

/** The lists U, W and X, by position in `neighbours.boxes`. */
export function nearLists(tree: Tree, neighbours: Neighbours): Omit<InteractionLists, "v"> {
  const { children, isLeaf } = tree;
  const { boxes, parents, slots } = neighbours;
  const fanOut = 1 << tree.dim;
  const slotCount = 3 ** tree.dim;
  const facing = facingOctants(tree.dim);
  const [u, w, x] = [new ListBuilder(), new ListBuilder(), new ListBuilder()];
  // A large leaf fills several slots, and must be listed once.
  const lastSeenBy = new Int32Array(isLeaf.length).fill(-1);

  function descend(branch: number, touching: number): void {
    for (let octant = 0; octant < fanOut; octant++) {
      const child = children[branch * fanOut + octant];
      if (child < 0) continue;
      if (!((touching >> octant) & 1)) w.boxes.push(child);
      else if (isLeaf[child]) u.boxes.push(child);
      else descend(child, touching);
    }
  }

  for (let i = 0; i < boxes.length; i++) {
    const leaf = isLeaf[boxes[i]];
    for (let slot = 0; slot < slotCount; slot++) {
      const other = slots[i * slotCount + slot];
      if (other < 0 || lastSeenBy[other] === i) continue;
      lastSeenBy[other] = i;
      if (leaf && isLeaf[other]) u.boxes.push(other);
      else if (leaf) descend(other, facing[slot]);
    }
    for (let slot = 0; i > 0 && slot < slotCount; slot++) {
      const other = slots[parents[i] * slotCount + slot];
      if (other < 0 || !isLeaf[other] || lastSeenBy[other] === i) continue;
      lastSeenBy[other] = i;
      x.boxes.push(other);
    }
    u.endList();
    w.endList();
    x.endList();
  }
  return { u: u.finish(), w: w.finish(), x: x.finish() };
}

function separatedLists(tree: Tree, { boxes, parents, slots }: Neighbours): BoxLists {
  const fanOut = 1 << tree.dim;
  const slotCount = 3 ** tree.dim;
  const slotsOf = (i: number): Int32Array => slots.subarray(i * slotCount, (i + 1) * slotCount);
  const v = new ListBuilder();
  v.endList();
  for (let i = 1; i < boxes.length; i++) {
    const touching = slotsOf(i);
    for (const uncle of slotsOf(parents[i])) {
      if (uncle < 0) continue;
      for (const cousin of tree.children.subarray(uncle * fanOut, (uncle + 1) * fanOut)) {
        if (cousin >= 0 && !touching.includes(cousin)) v.boxes.push(cousin);
      }
    }
    v.endList();
  }
  return v.finish();
}

/** The four lists of every box of a tree from `buildTree`. */
export function interactionLists(tree: Tree): InteractionLists {
  const neighbours = findNeighbours(tree);
  return { ...nearLists(tree, neighbours), v: separatedLists(tree, neighbours) };
}
