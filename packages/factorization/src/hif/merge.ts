// The multifrontal part of a level: cells merge in pairs up the tree, and what lies between them is eliminated.
import { clear, placeOf, scatterAdd, type Dense } from "@farfield/linalg/internal";
import { eliminate } from "../compression/eliminate.js";
import { mirror, type Update } from "../compression/update.js";
import type { Workshop } from "../compression/workshop.js";
import { withoutIdleRows } from "./idle-rows.js";

/** Entries of the matrix, by the node whose front takes them. A symmetric matrix gives one of each pair. */
export interface Entries {
  readonly starts: Int32Array;
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

/** Some nodes of the dissection tree, in postorder, from the cells of one level up to those of the next. */
export interface Forest {
  readonly nodes: Int32Array;
  /** How far each node lies below its new cell. */
  readonly depths: Int32Array;
  /** The unknowns that no cell outside each node holds any more. */
  readonly pivotStarts: Int32Array;
  readonly pivots: Int32Array;
  /** Only the first level has them. */
  readonly entries: Entries | null;
}

/** Delayed unknowns, then the node's own, and then the rest, ascending. Returns how many are of the first kinds. */
function listUnknowns(
  forest: Forest,
  k: number,
  updates: readonly Update[],
  { numbering }: Workshop,
): number {
  numbering.count = 0;
  for (const { unknowns, delayed } of updates) numbering.add(unknowns, 0, delayed);
  numbering.add(forest.pivots, forest.pivotStarts[k], forest.pivotStarts[k + 1]);
  const candidates = numbering.count;
  for (const { unknowns } of updates) numbering.add(unknowns);
  const { entries } = forest;
  if (entries !== null) {
    numbering.add(entries.rows, entries.starts[k], entries.starts[k + 1]);
    numbering.add(entries.columns, entries.starts[k], entries.starts[k + 1]);
  }
  return candidates;
}

function addEntries(front: Dense, entries: Entries, k: number, shop: Workshop): void {
  const { starts, rows, columns, values } = entries;
  const { numbering, general, hermitian } = shop;
  for (let p = starts[k]; p < starts[k + 1]; p++) {
    const i = numbering.placeOf(rows[p]);
    const j = numbering.placeOf(columns[p]);
    const mirrored = !general && i < j;
    const place = mirrored ? placeOf(front, j, i) : placeOf(front, i, j);
    if (front.complex) {
      front.data[place] += values[2 * p];
      front.data[place + 1] += mirrored && hermitian ? -values[2 * p + 1] : values[2 * p + 1];
    } else front.data[place] += values[p];
  }
}

function isAscending(places: Int32Array, count: number): boolean {
  for (let k = 1; k < count; k++) if (places[k] < places[k - 1]) return false;
  return true;
}

function addUpdate(front: Dense, { unknowns, matrix, whole }: Update, shop: Workshop): void {
  const places = shop.numbering.placesOf(unknowns);
  const lower = !shop.general && isAscending(places, unknowns.length);
  if (!lower && !whole) mirror(matrix, shop);
  scatterAdd(front, matrix, places, places, { lower });
}

/** Names for workspaces: at most two fronts of one depth are alive at once. */
const slots: string[] = [];

/**
 * Eliminates up the forest, writing the factor's blocks, and hands each new cell's Schur complement to `receive`.
 * `updatesOf` gives what an old cell brings, in the workspace that it is told to use.
 */
export function mergeForest(
  forest: Forest,
  shop: Workshop,
  updatesOf: (cell: number, slot: string) => Update[],
  receive: (cell: number, update: Update) => void,
): void {
  const { nodes, depths, entries } = forest;
  /** For each depth, the updates that wait for their parent, and how many nodes have been there. */
  const waiting: Update[][] = [];
  const visits: number[] = [];
  nodes.forEach((node, k) => {
    const depth = depths[k];
    const turn = 2 * depth + ((visits[depth] = (visits[depth] ?? 0) + 1) % 2);
    const slot = (slots[turn] ??= `hif.front${turn}`);
    const hasChildren = k > 0 && depths[k - 1] > depth;
    if (!hasChildren && depth > 0 && entries === null) {
      (waiting[depth] ??= []).push(...updatesOf(node, slot));
      return;
    }
    const updates = hasChildren ? waiting[depth + 1].splice(0) : updatesOf(node, "hif.cell");
    const candidates = listUnknowns(forest, k, updates, shop);
    const unknowns = shop.numbering.list();
    unknowns.subarray(candidates).sort();
    const assemble = (order: Int32Array): Dense => {
      shop.numbering.reset(order);
      const front = shop.workspace(slot, order.length, order.length);
      clear(front);
      for (const update of updates) addUpdate(front, update, shop);
      if (entries !== null) addEntries(front, entries, k, shop);
      return front;
    };
    const { block, update } = eliminate(unknowns, candidates, assemble, shop);
    if (block.lower.columns > 0) shop.writer.add(withoutIdleRows(block, shop));
    if (depth === 0) receive(node, update);
    else (waiting[depth] ??= []).push(update);
  });
}
