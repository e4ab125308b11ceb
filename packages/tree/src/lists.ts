import { IntList, memoize, type Lists } from "@farfield/core/internal";
import { findNeighbours, slotDirection, type Neighbours } from "./neighbours.js";
import { checkTree, type Tree } from "./tree.js";

/**
 * For each box, the four lists of boxes of Carrier, Greengard and Rokhlin (1988), which between them cover each pair of
 * points once. Colleagues are boxes of one size that touch.
 */
export interface InteractionLists {
  /** For a leaf: itself and the leaves that touch it. */
  readonly u: Lists;
  /** The children of its parent's colleagues that do not touch it. */
  readonly v: Lists;
  /** For a leaf: the descendants of its colleagues that do not touch it, though their parents do. */
  readonly w: Lists;
  /** The leaves that have it in their list W. */
  readonly x: Lists;
}

class ListBuilder {
  readonly boxes = new IntList();
  readonly #starts = [0];

  endList(): void {
    this.#starts.push(this.boxes.length);
  }

  addList({ items, length }: IntList): void {
    for (let k = 0; k < length; k++) this.boxes.push(items[k]);
    this.endList();
  }

  finish(): Lists {
    return { starts: Int32Array.from(this.#starts), items: this.boxes.toArray() };
  }
}

/** For each slot, a bit for each octant of the box there that touches the box in the middle. */
const facingOctants = memoize(3, (dim: number): Int32Array => {
  const axes = Array.from({ length: dim }, (_, axis) => axis);
  return Int32Array.from({ length: 3 ** dim }, (_, slot) => {
    let facing = 0;
    for (let octant = 0; octant < 1 << dim; octant++) {
      const turnedAway = axes.some((axis) => slotDirection(slot, axis) === 2 * ((octant >> axis) & 1) - 1);
      if (!turnedAway) facing |= 1 << octant;
    }
    return facing;
  });
});

/** Finds the lists U, W and X of one box after another, so that a caller need not store them all. */
export class NearLists {
  readonly u = new IntList();
  readonly w = new IntList();
  readonly x = new IntList();
  readonly #dim: number;
  readonly #children: Int32Array;
  readonly #isLeaf: Uint8Array;
  readonly #neighbours: Neighbours;
  readonly #facing: Int32Array;
  /** A large leaf fills several slots, and must be listed once. This holds the last visit that met each box. */
  readonly #lastMet: Int32Array;
  #visits = 0;

  constructor({ dim, children, isLeaf }: Tree, neighbours: Neighbours) {
    this.#dim = dim;
    this.#children = children;
    this.#isLeaf = isLeaf;
    this.#neighbours = neighbours;
    this.#facing = facingOctants(dim);
    this.#lastMet = new Int32Array(isLeaf.length);
  }

  /** Makes them the lists of the box at position i of `neighbours.boxes`. */
  visit(i: number): void {
    const { boxes, parents, slots } = this.#neighbours;
    const isLeaf = this.#isLeaf;
    const lastMet = this.#lastMet;
    const slotCount = this.#facing.length;
    const visit = ++this.#visits;
    this.u.length = this.w.length = this.x.length = 0;

    for (let slot = 0; slot < slotCount; slot++) {
      const other = slots[i * slotCount + slot];
      if (other < 0 || lastMet[other] === visit) continue;
      lastMet[other] = visit;
      if (isLeaf[boxes[i]]) this.#addTouching(other, this.#facing[slot]);
    }
    for (let slot = 0; i > 0 && slot < slotCount; slot++) {
      const other = slots[parents[i] * slotCount + slot];
      if (other < 0 || !isLeaf[other] || lastMet[other] === visit) continue;
      lastMet[other] = visit;
      this.x.push(other);
    }
  }

  #addTouching(box: number, facing: number): void {
    if (this.#isLeaf[box]) return this.u.push(box);
    for (let octant = 0; octant < 1 << this.#dim; octant++) {
      const child = this.#children[(box << this.#dim) + octant];
      if (child < 0) continue;
      if ((facing >> octant) & 1) this.#addTouching(child, facing);
      else this.w.push(child);
    }
  }
}

/** The lists U, W and X of every box of a tree that is numbered level by level. */
export function nearLists(
  tree: Tree,
  neighbours: Neighbours = findNeighbours(tree),
): Omit<InteractionLists, "v"> {
  const near = new NearLists(tree, neighbours);
  const [u, w, x] = [new ListBuilder(), new ListBuilder(), new ListBuilder()];
  neighbours.boxes.forEach((_, i) => {
    near.visit(i);
    u.addList(near.u);
    w.addList(near.w);
    x.addList(near.x);
  });
  return { u: u.finish(), w: w.finish(), x: x.finish() };
}

function separatedLists(tree: Tree, { boxes, parents, slots }: Neighbours): Lists {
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
  checkTree(tree);
  const neighbours = findNeighbours(tree);
  return { ...nearLists(tree, neighbours), v: separatedLists(tree, neighbours) };
}
