// Cuts the tree of fronts into tasks, and says which of them share a worker. It depends on the pattern alone.
import { listAt, positionsByKey } from "@farfield/core/internal";
import type { SymbolicFactor } from "../symbolic/analysis.js";
import { frontFlops } from "../symbolic/supernodes.js";

/** Costs are in flops of a large product. These are what a front, and each of its entries, cost beyond their own. */
const FRONT_COST = 1.5e5;
const ENTRY_COST = 40;
/** A partition does about this much, which pays for sending its Schur complement. */
const PARTITION_COST = 1e11;
const LEAST_PARTITIONS = 4;
const MOST_PARTITIONS = 256;
/** Below this cost, a problem is one task unless partitions are asked for. */
const WORTH_SPLITTING = 2e9;
/** Subtrees are at most the whole over this, so that a few threads balance. Smaller ones add copies. */
const LEAST_SUBTREES = 12;
/**
 * A front's tiles leave its worker if its subtree spans so many partitions that would wait for it. A few are enough
 * only if it has so many strips that its arithmetic outweighs the moving of its entries.
 */
const SPREAD = { partitions: 8, fewPartitions: 3, strips: 12 };

export const STRIP_WIDTH = 512;

/** Fronts that one task eliminates, or one front that is split into tiles. */
export interface Node {
  /** Ascending. */
  readonly fronts: Int32Array;
  /** Those whose parents are not in it. */
  readonly roots: readonly number[];
  readonly tiled: boolean;
  /** The front that its Schur complement goes to, and the node of that; -1 for a root. */
  readonly target: number;
  readonly parent: number;
  /** The fraction of all work that it is. */
  readonly share: number;
  /** Nodes with the same home run on one worker. */
  readonly home: number;
  /** Whether its tiles leave that home. */
  readonly spread: boolean;
}

export interface Layout {
  /** Each comes after its children. */
  readonly nodes: readonly Node[];
  readonly stripWidth: number;
}

export interface LayoutOptions {
  readonly partitions?: number;
  readonly stripWidth: number;
}

interface Costs {
  readonly own: Float64Array;
  /** Of each front's whole subtree. */
  readonly below: Float64Array;
  readonly total: number;
}

function costsOf({ frontCount, pivotStarts, borderStarts, parents }: SymbolicFactor): Costs {
  const own = new Float64Array(frontCount);
  const below = new Float64Array(frontCount);
  let total = 0;
  for (let f = 0; f < frontCount; f++) {
    const pivots = pivotStarts[f + 1] - pivotStarts[f];
    const border = borderStarts[f + 1] - borderStarts[f];
    own[f] = FRONT_COST + frontFlops(pivots, border) + (ENTRY_COST * (pivots + border) ** 2) / 2;
    below[f] += own[f];
    if (parents[f] >= 0) below[parents[f]] += below[f];
    total += own[f];
  }
  return { own, below, total };
}

function defaultPartitions(total: number): number {
  const wanted = 2 ** Math.round(Math.log2(total / PARTITION_COST));
  return Math.min(Math.max(wanted, LEAST_PARTITIONS), MOST_PARTITIONS);
}

/** A node while it is being found. */
interface Draft {
  readonly tiled: boolean;
  readonly target: number;
  /** Descending. */
  readonly roots: number[];
  /** The cost of their subtrees. */
  below: number;
}

/**
 * Goes down from the roots. A child starts a node where that lets it run beside its siblings. Light siblings are
 * bundled, and a chain stays in one node, so the nodes are few whatever the shape of the tree.
 */
function draftNodes(
  symbolic: SymbolicFactor,
  { own, below }: Costs,
  { grain, tiledCost }: { grain: number; tiledCost: number },
): { drafts: Draft[]; draftOf: Int32Array } {
  const { frontCount, parents, childStarts, children } = symbolic;
  const drafts: Draft[] = [];
  const draftOf = new Int32Array(frontCount);
  const light = grain / 8;

  function deal(target: number, siblings: Int32Array): void {
    const isClosed = target < 0 || drafts[draftOf[target]].tiled;
    const heaviest = siblings.reduce((most, f) => Math.max(most, below[f]), 0);
    const forks = isClosed || below[target] - own[target] - heaviest > light;
    let bundle = -1;
    for (const f of siblings.toReversed()) {
      const tiled = below[f] > grain && own[f] > tiledCost;
      const isAlone = tiled || (forks && below[f] > light);
      if (!isAlone && !forks) draftOf[f] = draftOf[target];
      else if (!isAlone && bundle >= 0 && drafts[bundle].below < grain) {
        draftOf[f] = bundle;
        drafts[bundle].roots.push(f);
        drafts[bundle].below += below[f];
      } else {
        draftOf[f] = drafts.push({ tiled, target, roots: [f], below: below[f] }) - 1;
        if (!isAlone) bundle = draftOf[f];
      }
    }
  }

  const roots: number[] = [];
  for (let f = 0; f < frontCount; f++) if (parents[f] < 0) roots.push(f);
  deal(-1, Int32Array.from(roots));
  for (let f = frontCount - 1; f >= 0; f--) {
    if (below[f] > grain) deal(f, children.subarray(childStarts[f], childStarts[f + 1]));
    else for (let c = childStarts[f]; c < childStarts[f + 1]; c++) draftOf[children[c]] = draftOf[f];
  }
  return { drafts, draftOf };
}

/**
 * The heaviest child stays in its parent's home, so the largest Schur complement never moves. Above the partitions,
 * each other child of some weight has a home of its own. Drafts come after their parents.
 */
function homesOf(drafts: readonly Draft[], parents: readonly number[], partition: number): number[] {
  const heirs = new Map<number, number>();
  drafts.forEach(({ below }, d) => {
    const heir = heirs.get(parents[d]);
    if (heir === undefined || below > drafts[heir].below) heirs.set(parents[d], d);
  });
  const homes: number[] = [];
  let count = 1;
  drafts.forEach(({ below }, d) => {
    const parent = parents[d];
    const isAbove = parent < 0 || drafts[parent].below > partition;
    const leaves = isAbove && heirs.get(parent) !== d && below > partition / 16;
    homes.push(leaves ? count++ : (homes[parent] ?? 0));
  });
  return homes;
}

export function layOut(symbolic: SymbolicFactor, options: LayoutOptions): Layout {
  const { stripWidth } = options;
  const costs = costsOf(symbolic);
  const { own, total } = costs;
  const isWhole = options.partitions === undefined && total < WORTH_SPLITTING;
  const partitions = options.partitions ?? defaultPartitions(total);
  const grain = isWhole ? Infinity : total / Math.max(LEAST_SUBTREES, 2 * partitions);
  const tiledCost = FRONT_COST + 8 * stripWidth ** 3;
  const { drafts, draftOf } = draftNodes(symbolic, costs, { grain, tiledCost });

  const parents = drafts.map(({ target }) => (target < 0 ? -1 : draftOf[target]));
  const homes = homesOf(drafts, parents, partitions === 1 ? Infinity : total / partitions);
  const frontsByDraft = positionsByKey(draftOf, drafts.length);
  const order = [...drafts.keys()].sort((a, b) => drafts[a].roots[0] - drafts[b].roots[0]);
  const position = new Map(order.map((d, node) => [d, node]));
  const nodes = order.map((d): Node => {
    const { roots, tiled, target, below } = drafts[d];
    const fronts = listAt(frontsByDraft, d);
    const spans = Math.round((partitions * below) / total);
    const strips = (symbolic.pivotStarts[roots[0] + 1] - symbolic.pivotStarts[roots[0]]) / stripWidth;
    return {
      fronts,
      roots,
      tiled,
      target,
      parent: position.get(parents[d]) ?? -1,
      share: fronts.reduce((cost, f) => cost + own[f], 0) / total,
      home: homes[d],
      spread:
        tiled && (spans >= SPREAD.partitions || (spans >= SPREAD.fewPartitions && strips >= SPREAD.strips)),
    };
  });
  return { nodes, stripWidth };
}
