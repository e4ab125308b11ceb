// The list V of a box has up to 189 members. Cheng, Greengard and Rokhlin (1999) sort them into six
// directions, along which plane waves travel. Waves of siblings can then be summed before they travel, and
// parted after they arrive (Greengard and Rokhlin 1997), which leaves about 40 shifts a box.
//
// The last axis takes every pair that is separated along it, and each earlier axis takes what is left. So
// for waves along one axis, the earlier axes are "wide": all siblings along them share their partners, and
// merge. The later axes are "narrow": partners lie within one box, and siblings stay apart. Along the
// waves a family has a rear and a front layer. The rear layer of targets hears the rear layer of the family
// behind it, and the front layer hears both.
import { IntList, type Allocate } from "@farfield/core/internal";
import type { Neighbours } from "./neighbours.js";
import type { Tree } from "./tree.js";

/**
 * The interactions in one direction for some boxes of one level, as sums of shifted rows. The first rows
 * are the waves of `sources`, and each sum adds a row.
 */
export interface MergedList {
  readonly level: number;
  /** Twice the axis, plus 1 if the waves travel down it. */
  readonly direction: number;
  readonly sources: Int32Array;
  /** Sum s has the terms `starts[s]` up to `starts[s + 1]`. */
  readonly starts: Int32Array;
  /** For each term: a row, and its shift as an index into `waveShifts`. */
  readonly terms: Int32Array;
  readonly targets: Int32Array;
  /** The row that each target receives. */
  readonly results: Int32Array;
}

/** Each shift in sides of a box: along the axes that follow the waves' own, cyclically, then along the waves. */
export function waveShifts(dim: number): number[][] {
  return Array.from({ length: 3 * 5 ** (dim - 1) }, (_, shift) =>
    Array.from({ length: dim }, (_, k) => (Math.floor(shift / 5 ** k) % 5) - (k < dim - 1 ? 2 : 0)),
  );
}

/** A list is closed once it has this many families, so that its waves stay in the cache. */
const FAMILIES_IN_A_LIST = 24;
const NONE = 2 ** 30;

/** Siblings that merge. The group is centred on, and named after, the octant with no wide bit set. */
interface Group {
  readonly members: readonly { readonly octant: number; readonly offset: number }[];
  /** For a group in the front layer, the one behind it; otherwise -1. */
  readonly rear: number;
  /** The groups that it hears, each in the family at a slot around its own. */
  readonly partners: readonly { readonly slot: number; readonly group: number; readonly offset: number }[];
}

/** The groups of a family by octant. Their offsets are what they add to the index of a shift. */
function groupsFor(dim: number, direction: number): (Group | undefined)[] {
  const axis = direction >> 1;
  const wide = (1 << axis) - 1;
  const octants = Array.from({ length: 1 << dim }, (_, octant) => octant);
  const stride = (other: number): number => 5 ** ((other - axis - 1 + dim) % dim);

  return octants.map((name) => {
    if (name & wide) return undefined;
    let members = [{ octant: name, offset: 0 }];
    let partners = [
      { slot: (direction & 1) * 2 * 3 ** axis, group: name & (1 << axis), offset: 2 * stride(axis) },
    ];
    for (let k = 0; k < dim; k++) {
      if (k === axis) continue;
      if (k < axis) {
        members = members.flatMap((m) => [m, { octant: m.octant | (1 << k), offset: m.offset + stride(k) }]);
      }
      const own = (name >> k) & 1;
      const positions = k < axis ? [-2, 0, 2] : [own - 1, own, own + 1];
      partners = partners.flatMap(({ slot, group, offset }) =>
        positions.map((position) => ({
          slot: slot + ((position >> 1) + 1) * 3 ** k,
          group: group | ((position & 1) << k),
          offset: offset + (own - position) * stride(k),
        })),
      );
    }
    const isFront = ((name >> axis) & 1) !== (direction & 1);
    return { members, partners, rear: isFront ? name ^ (1 << axis) : -1 };
  });
}

/** Which boxes take part. */
export interface Roles {
  readonly isSource: Uint8Array;
  readonly isTarget: Uint8Array;
}

/** Writes one list after another. Until a list is closed, sum s is known as row ~s. */
class ListWriter {
  readonly #sources = new IntList();
  readonly #starts = new IntList();
  readonly #terms = new IntList();
  readonly #targets = new IntList();
  readonly #results = new IntList();
  readonly #still: number;

  /** `still` is the shift that moves nothing. */
  constructor(still: number) {
    this.#still = still;
    this.#starts.push(0);
  }

  source(box: number): number {
    this.#sources.push(box);
    return this.#sources.length - 1;
  }

  term(row: number, offset: number): void {
    if (row !== NONE) this.#terms.pushPair(row, this.#still + offset);
  }

  /** The row for the terms written since the last sum. */
  sum(): number {
    const terms = this.#terms;
    const first = 2 * this.#starts.items[this.#starts.length - 1];
    if (terms.length === first) return NONE;
    if (terms.length === first + 2 && terms.items[first + 1] === this.#still) {
      terms.length = first;
      return terms.items[first];
    }
    this.#starts.push(terms.length / 2);
    return ~(this.#starts.length - 2);
  }

  target(box: number, row: number): void {
    this.#targets.push(box);
    this.#results.push(row);
  }

  close(level: number, direction: number, allocate: Allocate): MergedList | undefined {
    if (this.#targets.length === 0) return undefined;
    const parts = [this.#sources, this.#starts, this.#terms, this.#targets, this.#results];
    // One array serves all five, since each shared array costs a system call.
    const whole = allocate(
      Int32Array,
      parts.reduce((length, part) => length + part.length, 0),
    );
    let end = 0;
    const [sources, starts, terms, targets, results] = parts.map((part) => {
      whole.set(part.items.subarray(0, part.length), end);
      return whole.subarray(end, (end += part.length));
    });
    for (let t = 0; t < terms.length; t += 2) if (terms[t] < 0) terms[t] = sources.length + ~terms[t];
    for (let r = 0; r < results.length; r++) if (results[r] < 0) results[r] = sources.length + ~results[r];
    for (const part of parts) part.length = 0;
    this.#starts.push(0);
    return { level, direction, sources, starts, terms, targets, results };
  }
}

/**
 * The families, as positions in `neighbours.boxes`, in batches of whole planes across the axis. A plane of
 * sources feeds one plane of targets, so no box's waves are made twice.
 */
function planesAcross(tree: Tree, { boxes }: Neighbours, axis: number): number[][] {
  const levelOf = (i: number): number => tree.level[boxes[i]];
  const heightOf = (i: number): number => tree.centers[boxes[i] * tree.dim + axis];
  const families: number[] = [];
  for (let i = 1; i < boxes.length; i++) if (!tree.isLeaf[boxes[i]]) families.push(i);
  families.sort((i, j) => levelOf(i) - levelOf(j) || heightOf(i) - heightOf(j));

  const batches: number[][] = [];
  for (const family of families) {
    const batch = batches.at(-1) ?? [];
    const last = batch.at(-1) ?? 0;
    const isFull = batch.length >= FAMILIES_IN_A_LIST && heightOf(family) !== heightOf(last);
    if (isFull || levelOf(family) !== levelOf(last)) batches.push([family]);
    else batch.push(family);
  }
  return batches;
}

/** Every interaction of the lists V between a source and a target whose parent is in `neighbours`, once. */
export function mergedLists(
  tree: Tree,
  neighbours: Neighbours,
  roles: Roles,
  allocate: Allocate,
): MergedList[] {
  const { dim, children, isLeaf } = tree;
  const { boxes, slots } = neighbours;
  const { isSource, isTarget } = roles;
  const slotCount = 3 ** dim;
  const forward = 5 ** (dim - 1);
  const writer = new ListWriter((forward - 1) / 2);
  const lists: MergedList[] = [];
  // For each family and group: the number of the last list that summed its waves, and the row there.
  const summed = new Int32Array(2 * children.length);
  let listNumber = 0;
  let groups: (Group | undefined)[] = [];

  function outgoing(family: number, name: number): number {
    const entry = 2 * ((family << dim) + name);
    if (summed[entry] === listNumber) return summed[entry + 1];
    const { members, rear } = groups[name] as Group;
    if (rear >= 0) writer.term(outgoing(family, rear), forward);
    for (const { octant, offset } of members) {
      const child = children[(family << dim) + octant];
      if (child >= 0 && isSource[child]) writer.term(writer.source(child), -offset);
    }
    summed[entry] = listNumber;
    return (summed[entry + 1] = writer.sum());
  }

  const heard = new Int32Array(slotCount);
  function deliver(i: number, { members, partners }: Group): void {
    const firstChild = boxes[i] << dim;
    let isWanted = false;
    for (const { octant } of members)
      isWanted ||= children[firstChild + octant] >= 0 && isTarget[children[firstChild + octant]] === 1;
    if (!isWanted) return;

    // The partners' own sums must be complete before this one starts.
    for (let k = 0; k < partners.length; k++) {
      const family = slots[i * slotCount + partners[k].slot];
      heard[k] = family < 0 || isLeaf[family] ? NONE : outgoing(family, partners[k].group);
    }
    for (let k = 0; k < partners.length; k++) writer.term(heard[k], partners[k].offset);
    const incoming = writer.sum();
    if (incoming === NONE) return;

    for (const { octant, offset } of members) {
      const child = children[firstChild + octant];
      if (child < 0 || !isTarget[child]) continue;
      writer.term(incoming, offset);
      writer.target(child, writer.sum());
    }
  }

  for (let axis = 0; axis < dim; axis++) {
    const batches = planesAcross(tree, neighbours, axis);
    for (const direction of [2 * axis, 2 * axis + 1]) {
      groups = groupsFor(dim, direction);
      for (const batch of batches) {
        listNumber++;
        for (const i of batch) for (const group of groups) if (group) deliver(i, group);
        const list = writer.close(tree.level[boxes[batch[0]]] + 1, direction, allocate);
        if (list) lists.push(list);
      }
    }
  }
  return lists;
}
