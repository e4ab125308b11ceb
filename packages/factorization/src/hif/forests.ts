// Each part's share of a level's merging.
import type { Lists } from "@farfield/core/internal";
import type { DissectionTree } from "../ordering/dissection-tree.js";
import { firstBelow, isInsideCell } from "./cells.js";
import type { Entries, Forest } from "./merge.js";

/** The nodes from the cells at `from`, or from the leaves, up to the cells at `to`. */
export interface Ascent {
  readonly tree: DissectionTree;
  readonly from: number;
  readonly to: number;
  readonly pivots: Lists;
  readonly entries: Entries | null;
}

/** The starts of these nodes' runs, counted from the first. The nodes between them must have empty runs. */
function startsOf(starts: Int32Array, nodes: Int32Array): Int32Array {
  const result = new Int32Array(nodes.length + 1);
  for (let k = 0; k < nodes.length; k++) result[k + 1] = starts[nodes[k] + 1] - starts[nodes[0]];
  return result;
}

function entriesOf({ starts, rows, columns, values }: Entries, nodes: Int32Array): Entries {
  const [begin, end] = [starts[nodes[0]], starts[nodes[nodes.length - 1] + 1]];
  const width = values.length > rows.length ? 2 : 1;
  return {
    starts: startsOf(starts, nodes),
    rows: rows.subarray(begin, end),
    columns: columns.subarray(begin, end),
    values: values.subarray(width * begin, width * end),
  };
}

export function forestOf({ tree, from, to, pivots, entries }: Ascent, root: number): Forest {
  const listed: number[] = [];
  for (let node = firstBelow(tree, root); node <= root; node++) {
    if (tree.depths[node] <= from && isInsideCell(tree, node, to)) listed.push(node);
  }
  const nodes = Int32Array.from(listed);
  return {
    nodes,
    depths: nodes.map((node) => Math.max(0, tree.depths[node] - to)),
    pivotStarts: startsOf(pivots.starts, nodes),
    pivots: pivots.items.subarray(pivots.starts[nodes[0]], pivots.starts[nodes[nodes.length - 1] + 1]),
    entries: entries && entriesOf(entries, nodes),
  };
}
