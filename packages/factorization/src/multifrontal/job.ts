// The factorization as a graph of tasks.
import { call, gather, supply, type Call, type Ref, type Steps } from "@farfield/core/internal";
import type { Blocks } from "../factor/blocks.js";
import type { Part } from "../factor/method.js";
import type { SymbolicFactor } from "../symbolic/analysis.js";
import { entriesOf, type Arranged } from "./entries.js";
import type { Layout, Node } from "./layout.js";
import { jointBorder, pivotsOf, subtreeOf } from "./shape.js";
import { widthOfStrips, type Setting, type Update } from "./strips.js";
import { eliminate, factorTile, settle, updateTile, type Stored, type Updates } from "./tasks.js";

/** An update on its way up. */
interface Passing {
  readonly update: Ref<Update>;
  /** The front that it goes to. */
  readonly target: number;
  /** The unknown of its first column. Delayed columns go to the first strip, and have -1. */
  readonly firstId: number;
}

/** What the calls of one node are built from. */
interface Site {
  readonly symbolic: SymbolicFactor;
  readonly arranged: Arranged;
  readonly setting: Setting;
  readonly node: Node;
  readonly home: Ref<number> | null;
  readonly incoming: readonly Passing[];
  /** Whether its parent is in another home. */
  readonly send: boolean;
  /** The first unknown of each of the parent's tiles. */
  readonly parentEdges: readonly number[];
}

interface Built {
  /** In the order of their elimination. */
  readonly parts: readonly Call<Stored>[];
  readonly outgoing: readonly Passing[];
}

function updateOf(source: Call<Updates>, index: number, send: boolean): Ref<Update> {
  return source.item(send ? "away" : "here", index);
}

/** Where the strips over `count` columns begin. */
function edgesOf(count: number, widest: number): number[] {
  const width = widthOfStrips(count, widest);
  return Array.from({ length: count && Math.ceil(count / width) }, (_, strip) => strip * width);
}

/** The unknowns of a tiled front, and where its tiles begin among them. */
function tilingOf(symbolic: SymbolicFactor, { fronts }: Node, widest: number): Tiling {
  const { ids, pivotCounts } = subtreeOf(symbolic, fronts);
  const [pivots] = pivotCounts;
  const pivotEdges = edgesOf(pivots, widest);
  const borderEdges = edgesOf(ids.length - pivots, widest).map((edge) => pivots + edge);
  return { ids, edges: [...pivotEdges, ...borderEdges], pivotTiles: pivotEdges.length };
}

interface Tiling {
  readonly ids: Int32Array;
  readonly edges: readonly number[];
  readonly pivotTiles: number;
}

/** Cuts columns at `edges`, and also wherever the parent's tiles do, so that each piece has one reader. */
function cutsOf(
  columns: Int32Array,
  edges: number[],
  parentEdges: readonly number[],
): { begins: number[]; widths: number[] } {
  const crossings = parentEdges.map((edge) => columns.findIndex((id) => id >= edge)).filter((at) => at >= 0);
  const begins = [...new Set([...edges, ...crossings])].sort((a, b) => a - b);
  return { begins, widths: begins.map((begin, k) => (begins[k + 1] ?? columns.length) - begin) };
}

function buildSubtree({ symbolic, arranged, setting, node, home, incoming, send, parentEdges }: Site): Built {
  const { fronts, roots, target, share } = node;
  const border = jointBorder(symbolic, roots);
  const { begins, widths } = cutsOf(border, edgesOf(border.length, setting.stripWidth), parentEdges);
  const imports = incoming.toSorted((a, b) => a.target - b.target);
  const input = {
    setting,
    home,
    send,
    widths,
    subtree: supply(() => subtreeOf(symbolic, fronts)),
    entries: supply(() => entriesOf(arranged, pivotsOf(symbolic, fronts))),
    imports: imports.map(({ update }) => update),
    importers: Int32Array.from(imports, (passing) => fronts.indexOf(passing.target)),
  };
  const task = call(eliminate, input, share);
  const firstIds = [...begins.map((begin) => border[begin]), -1];
  return {
    parts: [task],
    outgoing: firstIds.map((firstId, k) => ({ update: updateOf(task, k, send), target, firstId })),
  };
}

/**
 * A tile subtracts the panels before it in a few batches, the older in larger ones, which start as soon as their
 * panels exist. So only the last panel is subtracted on the critical path, while each tile is copied only a few times.
 */
function batchEnds(panelCount: number, lastBatch: number): number[] {
  const ends: number[] = [];
  for (let back = lastBatch; back < panelCount; back *= 4) ends.unshift(panelCount - back);
  return ends;
}

function buildTiles({ symbolic, arranged, setting, node, home, incoming, send, parentEdges }: Site): Built {
  const { target, spread } = node;
  const tiling = tilingOf(symbolic, node, setting.stripWidth);
  const { edges, pivotTiles } = tiling;
  const size = tiling.ids.length;
  const areas = edges.map((begin, t) => (size - begin) * ((edges[t + 1] ?? size) - begin));
  const work = areas.reduce((sum, area, t) => sum + area * Math.min(t + 0.5, pivotTiles), 0);
  const parts: Call<Stored>[] = [];
  const panels: Ref<Blocks>[] = [];
  const outgoing: Passing[] = [];
  let delayed = incoming.filter(({ firstId }) => firstId < 0).map(({ update }) => update);

  for (const [t, begin] of edges.entries()) {
    const ids = tiling.ids.slice(begin);
    const width = (edges[t + 1] ?? size) - begin;
    const columns = ids.subarray(0, width);
    const tile = { setting, home, ids, width };
    const sharePerPanel = (node.share * areas[t]) / work;
    let updates = incoming.filter(({ firstId }) => columns.includes(firstId)).map(({ update }) => update);
    let done = 0;
    for (const end of batchEnds(panels.length, t < pivotTiles ? 1 : 4)) {
      const input = { ...tile, updates, panels: panels.slice(done, end), widths: [width], send: false };
      updates = [updateOf(call(updateTile, input, sharePerPanel * (end - done)), 0, false)];
      done = end;
    }
    const last = { ...tile, updates, panels: panels.slice(done) };
    const share = sharePerPanel * last.panels.length;

    if (t < pivotTiles) {
      const sends = t === pivotTiles - 1 ? send : spread;
      const publish = spread && t < edges.length - 1;
      const entries = supply(() => entriesOf(arranged, columns));
      const input = { ...last, updates: [...updates, ...delayed], entries, publish, send: sends };
      const task = call(factorTile, input, share + sharePerPanel / 2);
      parts.push(task);
      panels.push(task.output(spread ? "panel" : "blocks") as Ref<Blocks>);
      delayed = [updateOf(task, 0, sends)];
    } else {
      const { begins, widths } = cutsOf(columns, [0], parentEdges);
      const task = call(updateTile, { ...last, widths, send }, share);
      outgoing.push(
        ...begins.map((at, k) => ({ update: updateOf(task, k, send), target, firstId: ids[at] })),
      );
    }
  }
  return { parts, outgoing: [...outgoing, { update: delayed[0], target, firstId: -1 }] };
}

/**
 * Homes are dealt to workers, and started, heaviest first. Each weighs its own work and the chain of fronts that wait
 * for it, so the critical path goes first (Hu 1961). The weights are scaled down so as not to count as progress.
 */
function settleHomes(nodes: readonly Node[]): Ref<number>[] {
  const serialShare = ({ share, spread }: Node): number => (spread ? 0 : share);
  const chainFrom = (index: number): number =>
    index < 0 ? 0 : serialShare(nodes[index]) + chainFrom(nodes[index].parent);
  const weights: number[] = [];
  for (const node of nodes) {
    const isLast = node.parent >= 0 && nodes[node.parent].home !== node.home;
    weights[node.home] =
      (weights[node.home] ?? 0) + serialShare(node) + (isLast ? chainFrom(node.parent) : 0);
  }
  return weights.map((weight) => call(settle, {}, 1e-9 * weight).output("home"));
}

export interface Plan {
  readonly symbolic: SymbolicFactor;
  readonly layout: Layout;
}

/** Eliminates every front, and returns the parts by the stage in which a forward sweep can reach them. */
export function* eliminationSteps(
  { symbolic, layout }: Plan,
  arranged: Arranged,
  setting: Setting,
): Steps<Part[][]> {
  const { nodes, stripWidth } = layout;
  const homes = settleHomes(nodes);
  const inboxes = nodes.map(() => ({ incoming: [] as Passing[], stage: 0 }));
  const made: { task: Call<Stored>; stage: number }[] = [];

  for (const [index, node] of nodes.entries()) {
    const { incoming, stage } = inboxes[index];
    const parent = node.parent < 0 ? undefined : nodes[node.parent];
    const send = parent !== undefined && (node.spread || parent.spread || node.home !== parent.home);
    const tiling = parent?.tiled ? tilingOf(symbolic, parent, stripWidth) : undefined;
    const parentEdges = tiling?.edges.map((edge) => tiling.ids[edge]) ?? [];
    const home = node.spread ? null : homes[node.home];
    const site = { symbolic, arranged, setting, node, home, incoming, send, parentEdges };
    const { parts, outgoing } = node.tiled ? buildTiles(site) : buildSubtree(site);
    made.push(...parts.map((task, k) => ({ task, stage: stage + k })));
    if (parent === undefined) continue;
    const inbox = inboxes[node.parent];
    inbox.incoming.push(...outgoing);
    inbox.stage = Math.max(inbox.stage, stage + parts.length);
  }

  const summaries = yield* gather(made.map(({ task }) => task.output("summary")));
  const stages: Part[][] = [];
  made.forEach(({ task, stage }, p) => {
    (stages[stage] ??= []).push({ blocks: task.output("blocks"), summary: summaries[p] });
  });
  return stages;
}
