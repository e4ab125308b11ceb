// The lists V as programs of plane-wave shifts; wave-groups.ts explains how siblings merge.
import type { Allocate } from "@farfield/core/internal";
import type { Neighbours } from "./neighbours.js";
import { NO_ROW, ProgramWriter, type ShiftProgram } from "./shift-program.js";
import type { Tree } from "./tree.js";
import { groupsFor, type Group } from "./wave-groups.js";

/** The interactions in one direction for some boxes of one level. */
export interface MergedList extends ShiftProgram {
  readonly level: number;
  /** Twice the axis, plus 1 if the waves travel down it. */
  readonly direction: number;
}

/** Which boxes take part. */
export interface Roles {
  readonly isSource: Uint8Array;
  readonly isTarget: Uint8Array;
}

/** A list is closed once it has this many families, so that its waves stay in the cache. */
const FAMILIES_IN_A_LIST = 16;

export class Merger {
  readonly #dim: number;
  readonly #children: Int32Array;
  readonly #isSource: Uint8Array;
  readonly #isTarget: Uint8Array;
  readonly #neighbours: Neighbours;
  readonly #slotCount: number;
  /** The offset of one box along the waves. */
  readonly #forward: number;
  readonly #writer: ProgramWriter;
  /** For each family and group: the number of the last list that summed its waves, and the row there. */
  readonly #summed: Int32Array;
  readonly #heard: Int32Array;
  #listNumber = 0;

  constructor({ dim, children }: Tree, neighbours: Neighbours, { isSource, isTarget }: Roles) {
    this.#dim = dim;
    this.#children = children;
    this.#isSource = isSource;
    this.#isTarget = isTarget;
    this.#neighbours = neighbours;
    this.#slotCount = (3 ** dim) | 0;
    this.#forward = (5 ** (dim - 1)) | 0;
    this.#writer = new ProgramWriter(dim);
    this.#summed = new Int32Array(2 * children.length);
    this.#heard = new Int32Array(this.#slotCount);
  }

  /** The program for these families, which are positions in `neighbours.boxes`. */
  merge(families: readonly number[], direction: number, allocate: Allocate): ShiftProgram {
    const groups = groupsFor(this.#dim, direction);
    const distinct = groups.filter(({ name }, octant) => name === octant);
    this.#listNumber++;
    families.forEach((i) => distinct.forEach((group) => this.#deliver(i, group, groups)));
    return this.#writer.close(allocate);
  }

  /** Sums the waves that leave a group and the one behind it. */
  #send(family: number, name: number, groups: readonly Group[]): void {
    const { members, rear } = groups[name];
    const writer = this.#writer;
    const first = family << this.#dim;
    if (rear >= 0) {
      if (this.#summed[2 * (first + rear)] !== this.#listNumber) this.#send(family, rear, groups);
      writer.term(this.#summed[2 * (first + rear) + 1], this.#forward);
    }
    for (let m = 0; m < members.length; m += 2) {
      const child = this.#children[first + members[m]];
      if (child >= 0 && this.#isSource[child]) writer.term(writer.source(child), 0 - members[m + 1]);
    }
    this.#summed[2 * (first + name)] = this.#listNumber;
    this.#summed[2 * (first + name) + 1] = writer.sum();
  }

  /** The row for the waves that arrive at a group of the family at position i. */
  #receive(i: number, { partners }: Group, groups: readonly Group[]): number {
    const { slots } = this.#neighbours;
    const summed = this.#summed;
    const heard = this.#heard;
    // The partners' own sums must be complete before this one starts.
    for (let p = 0; p < partners.length; p += 3) {
      const family = slots[i * this.#slotCount + partners[p]];
      heard[p] = NO_ROW;
      if (family < 0) continue;
      const entry = 2 * ((family << this.#dim) + partners[p + 1]);
      if (summed[entry] !== this.#listNumber) this.#send(family, partners[p + 1], groups);
      heard[p] = summed[entry + 1];
    }
    for (let p = 0; p < partners.length; p += 3) this.#writer.term(heard[p], partners[p + 2]);
    return this.#writer.sum();
  }

  #deliver(i: number, group: Group, groups: readonly Group[]): void {
    const { members } = group;
    const first = this.#neighbours.boxes[i] << this.#dim;
    let incoming = NO_ROW;
    for (let m = 0; m < members.length; m += 2) {
      const child = this.#children[first + members[m]];
      if (child < 0 || !this.#isTarget[child]) continue;
      if (incoming === NO_ROW) incoming = this.#receive(i, group, groups);
      if (incoming === NO_ROW) return;
      this.#writer.term(incoming, members[m + 1]);
      this.#writer.target(child, this.#writer.sum());
    }
  }
}

/**
 * The families in batches of whole planes across the axis. A plane of sources feeds one plane of targets, so
 * no box's waves are made twice.
 */
function planesAcross(tree: Tree, boxes: Int32Array, families: readonly number[], axis: number): number[][] {
  const { dim, level, centers } = tree;
  const levels = new Map<number, Map<number, number[]>>();
  families.forEach((i) => {
    const planes = levels.get(level[boxes[i]]) ?? new Map<number, number[]>();
    const height = centers[boxes[i] * dim + axis];
    const plane = planes.get(height) ?? [];
    plane.push(i);
    levels.set(level[boxes[i]], planes.set(height, plane));
  });
  return [...levels.values()].flatMap((planes) => {
    const batches: number[][] = [];
    for (const plane of planes.values()) {
      const last = batches.at(-1);
      if (last && last.length < FAMILIES_IN_A_LIST) batches[batches.length - 1] = last.concat(plane);
      else batches.push(plane);
    }
    return batches;
  });
}

/** The positions in `boxes` of those that have children. */
export function familiesIn({ isLeaf }: Tree, boxes: Int32Array): number[] {
  const families: number[] = [];
  for (let i = 0; i < boxes.length; i++) if (!isLeaf[boxes[i]]) families.push(i);
  return families;
}

/** Every interaction of the lists V between a source and a target whose parent is in `neighbours`, once. */
export function mergedLists(
  tree: Tree,
  neighbours: Neighbours,
  roles: Roles,
  allocate: Allocate,
): MergedList[] {
  const merger = new Merger(tree, neighbours, roles);
  const families = familiesIn(tree, neighbours.boxes);
  const lists: MergedList[] = [];
  for (let axis = 0; axis < tree.dim; axis++) {
    const batches = planesAcross(tree, neighbours.boxes, families, axis);
    for (const direction of [2 * axis, 2 * axis + 1]) {
      for (const batch of batches) {
        const level = tree.level[neighbours.boxes[batch[0]]] + 1;
        lists.push({ level, direction, ...merger.merge(batch, direction, allocate) });
      }
    }
  }
  return lists.filter(({ targets }) => targets.length > 0);
}
