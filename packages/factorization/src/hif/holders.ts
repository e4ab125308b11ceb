// Which cells' elements hold each unknown at the first level, and which front takes each entry of the matrix.
import { countsToStarts } from "@farfield/core/internal";
import type { SparseMatrix } from "@farfield/linalg";
import type { DissectionTree } from "../ordering/dissection-tree.js";
import type { Graph } from "../ordering/graph.js";
import type { Scales } from "../scaling/scales.js";
import type { CellSets } from "./cell-sets.js";
import { cellAbove, firstBelow, isInsideCell } from "./cells.js";
import type { Entries } from "./merge.js";

/** A dissected matrix. Unknowns are numbered in the tree's order; the graph keeps the matrix's own numbering. */
export interface Dissection {
  readonly graph: Graph;
  readonly tree: DissectionTree;
  /** The inverse of the tree's order. */
  readonly position: Int32Array;
}

/** Gives each unknown of a separator the cells of all its neighbours further down the tree. */
function inherit(
  { graph, tree, position }: Dissection,
  node: number,
  holders: Int32Array,
  sets: CellSets,
): void {
  const first = tree.starts[node];
  const found: number[] = [];
  for (let unknown = first; unknown < tree.starts[node + 1]; unknown++) {
    const vertex = tree.order[unknown];
    found.length = 0;
    for (let p = graph.starts[vertex]; p < graph.starts[vertex + 1]; p++) {
      const other = position[graph.neighbours[p]];
      if (other < first && !found.includes(holders[other])) found.push(holders[other]);
    }
    holders[unknown] = sets.union(found);
  }
}

/** Sees to it that neighbours within a separator share a cell, so that their entry has an element to go to. */
function shareCells(
  dissection: Dissection,
  node: number,
  depth: number,
  holders: Int32Array,
  sets: CellSets,
): void {
  const { graph, tree, position } = dissection;
  const [first, end] = [tree.starts[node], tree.starts[node + 1]];
  let spare: number | undefined;
  for (let unknown = first; unknown < end; unknown++) {
    const vertex = tree.order[unknown];
    for (let p = graph.starts[vertex]; p < graph.starts[vertex + 1]; p++) {
      const other = position[graph.neighbours[p]];
      if (other < first || other >= end || sets.common(holders[unknown], holders[other]) !== undefined)
        continue;
      const cell = sets.members[holders[other]].at(0);
      if (cell !== undefined) holders[unknown] = sets.of([...sets.members[holders[unknown]], cell]);
    }
    if (sets.members[holders[unknown]].length > 0) continue;
    holders[unknown] = spare ??= sets.of([cellAbove(tree, firstBelow(tree, node), depth)]);
  }
}

/**
 * For each unknown, the set of the cells at `depth` whose closure it lies in. On a grid that is one cell for an
 * inner point, two for a face's, four for an edge's and eight for a corner.
 */
export function firstHolders(dissection: Dissection, depth: number, sets: CellSets): Int32Array {
  const { tree } = dissection;
  const holders = new Int32Array(tree.order.length);
  for (let node = 0, begin = 0; node < tree.nodeCount; node++) {
    if (tree.depths[node] > depth) continue;
    if (isInsideCell(tree, node, depth)) holders.fill(sets.of([node]), begin, tree.starts[node + 1]);
    else {
      inherit(dissection, node, holders, sets);
      shareCells(dissection, node, depth, holders, sets);
    }
    begin = tree.starts[node + 1];
  }
  return holders;
}

export interface ScaledMatrix {
  readonly matrix: SparseMatrix;
  /** For each entry, the vertex of the graph that its row is matched with. */
  readonly places: Int32Array;
  readonly scales: Scales;
  readonly general: boolean;
}

/**
 * Sorts the scaled entries by the front that takes them: that of the earlier unknown, or between separators the
 * first cell that holds both. Each cell also gets a zero for every separator's unknown that it is to hold.
 */
export function dealEntries(
  { matrix, places, scales, general }: ScaledMatrix,
  { tree, position }: Dissection,
  { depth, holders, sets }: { depth: number; holders: Int32Array; sets: CellSets },
): Entries {
  const { columnStarts, rowIndices } = matrix;
  const width = matrix.complex ? 2 : 1;
  const inside = tree.depths.map((_, node) => Number(isInsideCell(tree, node, depth)));
  const next = new Int32Array(tree.nodeCount + 1);

  /** `take` gets the node, the two unknowns, and the place of the entry, or -1 for a zero. */
  function visit(take: (node: number, i: number, j: number, p: number) => void): void {
    for (let j = 0; j < position.length; j++) {
      const column = tree.order[j];
      for (let p = columnStarts[column]; p < columnStarts[column + 1]; p++) {
        const i = position[places[p]];
        if (i < j && !general) continue;
        const node = tree.nodeOf[i < j ? places[p] : column];
        take(inside[node] ? node : (sets.common(holders[i], holders[j]) as number), i, j, p);
      }
      if (!inside[tree.nodeOf[column]]) for (const cell of sets.members[holders[j]]) take(cell, j, j, -1);
    }
  }

  visit((node) => next[node]++);
  const starts = countsToStarts(next).slice();
  const count = starts[tree.nodeCount];
  const rows = new Int32Array(count);
  const columns = new Int32Array(count);
  const values = new Float64Array(width * count);
  visit((node, i, j, p) => {
    const place = next[node]++;
    rows[place] = i;
    columns[place] = j;
    if (p < 0) return;
    const [left, right] = [scales.rows[rowIndices[p]], scales.columns[tree.order[j]]];
    for (let part = 0; part < width; part++)
      values[width * place + part] = left * matrix.values[width * p + part] * right;
  });
  return { starts, rows, columns, values };
}
