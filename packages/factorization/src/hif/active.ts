// The job's picture of the active matrix: which unknowns are left, and which cells hold each. It has no values.
import { IntList, type Lists } from "@farfield/core/internal";
import { groupMembers, pick } from "../indices.js";
import { CellSets } from "./cell-sets.js";
import { cellAbove, commonAncestor, isInsideCell } from "./cells.js";
import type { Group } from "./coupling.js";
import { firstHolders, type Dissection } from "./holders.js";
import type { Outcome } from "./tasks.js";

const GONE = -1;
/** A line where three or more cells meet is an edge if it has this many unknowns. Shorter ones are corners. */
const LEAST_EDGE = 4;
const MOST_CELLS_AT_AN_EDGE = 4;

export class ActiveUnknowns {
  readonly sets = new CellSets();
  /** For each unknown, the set of the cells that hold it, or `GONE`. */
  readonly holders: Int32Array;
  /** The depth of those cells. */
  depth: number;
  readonly #dissection: Dissection;
  /** The holders as they would be with no skeletonization, which trace the faces and edges of the cells. */
  readonly #outline: Int32Array;

  constructor(dissection: Dissection, depth: number) {
    this.#dissection = dissection;
    this.depth = depth;
    this.holders = firstHolders(dissection, depth, this.sets);
    this.#outline = this.holders.slice();
  }

  get count(): number {
    return this.holders.reduce((count, set) => count + Number(set !== GONE), 0);
  }

  /** Merges the cells up to `depth`. Returns, node by node, the unknowns that come to lie within one cell there. */
  merge(depth: number): Lists {
    const { tree } = this.#dissection;
    const { holders, sets } = this;
    const outline = this.#outline;
    const merged: number[] = [];
    const mergedSet = (set: number): number =>
      (merged[set] ??= sets.of(sets.members[set].map((cell) => cellAbove(tree, cell, depth))));
    const due = new Int32Array(holders.length).fill(-1);
    for (let unknown = 0; unknown < holders.length; unknown++) {
      outline[unknown] = mergedSet(outline[unknown]);
      const set = holders[unknown];
      if (set === GONE) continue;
      holders[unknown] = mergedSet(set);
      if (sets.members[holders[unknown]].length > 1) continue;
      const node = tree.nodeOf[tree.order[unknown]];
      const isInner = depth === this.depth && isInsideCell(tree, node, depth);
      due[unknown] = isInner ? node : commonAncestor(tree, sets.members[set]);
      holders[unknown] = GONE;
    }
    this.depth = depth;
    return groupMembers(due, tree.nodeCount);
  }

  /** The unknowns that the same two cells hold. Those of the rim, which more cells hold, stay out (section 4.3). */
  faces(leastSize: number): Group[] {
    const { members } = this.sets;
    const labels = this.holders.map((set) => (set !== GONE && members[set].length === 2 ? set : -1));
    return this.#groups(labels, leastSize);
  }

  /** The unknowns nearest to each edge of the cells (section 4.5), by distance in the graph. Corners stay out. */
  edges(leastSize: number): Group[] {
    const { members } = this.sets;
    const sizes = new Int32Array(members.length);
    for (const set of this.#outline) sizes[set]++;
    const labels = this.#outline.map((set) =>
      members[set].length > 2 && sizes[set] >= LEAST_EDGE ? set : -1,
    );
    spread(labels, this.#dissection);
    this.holders.forEach((set, unknown) => {
      if (set === GONE || members[this.#outline[unknown]].length > MOST_CELLS_AT_AN_EDGE)
        labels[unknown] = -1;
    });
    return this.#groups(labels, leastSize);
  }

  record(group: Group, { redundant, host }: Outcome): void {
    const { holders, sets } = this;
    for (const unknown of redundant) holders[unknown] = GONE;
    if (host < 0) return;
    const hosted: number[] = [];
    for (const unknown of group.unknowns) {
      const set = holders[unknown];
      if (set !== GONE) holders[unknown] = hosted[set] ??= sets.of([...sets.members[set], host]);
    }
  }

  #groups(labels: Int32Array, leastSize: number): Group[] {
    const { starts, items } = groupMembers(labels, this.sets.members.length);
    const groups: Group[] = [];
    for (let label = 0; label + 1 < starts.length; label++) {
      if (starts[label + 1] - starts[label] < leastSize) continue;
      const unknowns = items.slice(starts[label], starts[label + 1]);
      const holders = this.sets.union(new Set(pick(this.holders, unknowns)));
      groups.push({ unknowns, cells: this.sets.members[holders] });
    }
    return groups;
  }
}

/** Gives each unlabelled unknown the label nearest to it, breadth first. */
function spread(labels: Int32Array, { graph, tree, position }: Dissection): void {
  const queue = new IntList();
  labels.forEach((label, unknown) => {
    if (label >= 0) queue.push(unknown);
  });
  for (let head = 0; head < queue.length; head++) {
    const unknown = queue.items[head];
    const vertex = tree.order[unknown];
    for (let p = graph.starts[vertex]; p < graph.starts[vertex + 1]; p++) {
      const other = position[graph.neighbours[p]];
      if (labels[other] >= 0) continue;
      labels[other] = labels[unknown];
      queue.push(other);
    }
  }
}
